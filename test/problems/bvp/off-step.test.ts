import { describe, expect, test } from 'vitest';
import { ConvergenceError, InputError, LimitError, solveBvp } from '../../../src/index';
import { blockRadius } from '../../../src/methods/off-step/scheme';
import { convection, coupledPlate, discs, perturbed, polar, porous, reaction, stiffLinear } from './paper';

const offStep = (order, intervals, rest = {}) => ({ method: { type: 'off-step', order, intervals, ...rest } });
const errorOf = ({ problem, exact }, ...method) => solveBvp(problem, offStep(...method)).errorNorms(exact).max;
const expectNear = (value, expected, within) => expect(Math.abs(value / expected - 1)).toBeLessThan(within);

describe('the errors in the tables of Mohanty, Sarwer and Setia (2016)', () => {
  test.each([
    ['1', stiffLinear(1), 10, 4.35e-6, 1.7e-9],
    ['2', perturbed(1 / 16), 16, 5.7082e-7, 4.94e-9],
    ['3', reaction(100), 32, 3.27e-4, 5.27e-8],
    ['4', convection(10), 32, 8.19e-4, 1.33e-6],
    ['6', polar(), 64, 1.34e-5, 1.51e-8],
  ])('problem %s', (_, known, intervals, second, fourth) => {
    expectNear(errorOf(known, 2, intervals), second, 0.03);
    expectNear(errorOf(known, 4, intervals), fourth, 0.03);
  });

  test('problem 5', () => expectNear(errorOf(porous(10), 4, 32), 6.2e-8, 0.03));

  test('problem 7', () => {
    const [second, fourth] = [2, 4].map((order) => solveBvp(coupledPlate, offStep(order, 10)));
    expectNear(second.errorNorms('cos(x)').max, 7.14e-6, 0.03);
    expectNear(second.errorNorms('exp(x)', { order: 1, component: 1 }).max, 1.1264e-5, 0.03);
    expectNear(fourth.errorNorms('cos(x)').max, 1.52e-8, 0.03);
  });

  test('graded meshes', () => {
    expectNear(errorOf(convection(1e4), 2, 128, { grading: { type: 'geometric', ratio: 1e4 } }), 3.99e-7, 0.03);
    expectNear(errorOf(polar(), 2, 8, { grading: { type: 'geometric', ratio: 0.5 } }), 2.254e-3, 0.03);
    expectNear(errorOf(reaction(100), 2, 32, { grading: { type: 'two-sided', ratio: 100 } }), 2.5e-4, 0.03);
  });
});

test('the fourth-order scheme on graded meshes matches model-computed values', () => {
  expectNear(errorOf(reaction(1e8), 4, 256, { grading: { type: 'two-sided', ratio: 1e4 } }), 3.3e-9, 0.1);
  expectNear(errorOf(convection(1e4), 4, 128, { grading: { type: 'geometric', ratio: 1e4 } }), 3.3e-8, 0.1);
  expect(Math.abs(solveBvp(discs, offStep(4, 64)).value(0.5) - 0.4230200718)).toBeLessThan(1e-8);
});

test.each([2, 4])('order %i holds on a mesh clustered inside, and the estimate covers the error', (order) => {
  const { problem, exact } = porous(3);
  const grading = { type: 'interior', ratio: 4, at: 0.5 };
  const [coarse, fine] = [32, 64].map((intervals) => solveBvp(problem, offStep(order, intervals, { grading })));
  expect(fine.nodes[33] - fine.nodes[32]).toBeLessThan((fine.nodes[1] - fine.nodes[0]) / 3.5);
  const { max, rms } = fine.errorNorms(exact);
  expect(Math.log2(coarse.errorNorms(exact).max / max)).toBeGreaterThan(order - 0.2);
  expect(rms).toBeLessThan(max);
  expect(max / 1.26).toBeLessThan(fine.report.errorEstimate);
});

test('given nodes are used, and doubled to meet a tolerance', () => {
  const { problem, exact } = convection(10);
  const method = { type: 'off-step', nodes: [0, 0.05, 0.12, 0.2, 0.3, 0.45, 0.6, 0.8, 1] };
  expect([...solveBvp(problem, { method }).nodes]).toEqual(method.nodes);
  expect(solveBvp(problem, { method, tolerance: 1e-7 }).errorNorms(exact).max).toBeLessThan(1e-7);
});

test('fine meshes keep their digits', () => {
  expect(errorOf(convection(10), 4, 20_000)).toBeLessThan(1e-10);
  expect(solveBvp(coupledPlate, offStep(4, 3000)).errorNorms('cos(x)').max).toBeLessThan(1e-11);
});

test('a layer that the mesh misses is an error', () => {
  expect(() => errorOf(convection(1e4), 4, 64, { grading: { type: 'geometric', ratio: 1e4 } })).toThrow(
    ConvergenceError,
  );
  expect(() => errorOf(convection(1e4), 4, 64)).toThrow(ConvergenceError);
});

test('block SOR and point Jacobi reach the direct solution', () => {
  const problem = { ...discs, f: '100 * exp(x)' };
  const direct = solveBvp(problem, offStep(4, 16));
  for (const solver of ['block-sor', 'jacobi']) {
    expect(solveBvp(problem, offStep(4, 16, { solver })).errorNorms(direct.value).max).toBeLessThan(1e-11);
  }
  // Model-computed from the matrices of Theorem 1.
  expect(blockRadius(8)).toBeCloseTo(0.63060194, 7);
  expect(blockRadius(64)).toBeCloseTo(0.66613078, 7);
});

test('what the schemes cannot do is refused', () => {
  expect(() => solveBvp({ ...discs, left: { u: 0, d2u: 0 } }, offStep(4, 8))).toThrow(/needs u and du/);
  expect(() => solveBvp(discs, offStep(4, 8, { solver: 'jacobi' }))).toThrow(/depends on x alone/);
  expect(() => solveBvp(discs, { method: { type: 'off-step', nodes: [0, 0.6, 0.4, 1] } })).toThrow(InputError);
  expect(() => solveBvp(discs, offStep(4, 1e9))).toThrow(LimitError);
});
