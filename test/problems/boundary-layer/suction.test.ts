import { expect, test } from 'vitest';
import { ConvergenceError, InputError } from '../../../src/core/errors';
import { plotSvg } from '../../../src/plot/plot-svg';
import { optimizeSuction } from '../../../src/problems/boundary-layer/optimize-suction';
import { solveBoundaryLayer } from '../../../src/problems/boundary-layer/solve-boundary-layer';
import { expectWithin } from '../biharmonic/examples';

const layer = { x: [0, 1], viscosity: 1, outerVelocity: 1, start: '1 - exp(-y)' };
const sucked = { ...layer, wallVelocity: '-1 - sin(pi * x) / 2' };
const coarse = { type: 'theta', cells: 100, steps: 50, psiMax: 10, spacing: 'uniform' };

function expectDescent({ history, control }, [least, most]) {
  expect(history).toEqual(history.toSorted((a, b) => b - a));
  expect(control.every(([, value]) => value >= least && value <= most)).toBe(true);
}

/** The cost's derivative along a smooth change of the control: by the adjoint, and by central differences. */
function slopes(start, march) {
  const bump = (x) => Math.cos(4 * x) + x;
  const [result, ahead, behind] = [0, 1e-4, -1e-4].map((size) =>
    optimizeSuction(
      {
        ...layer,
        start,
        outerVelocity: '1 - x / 20',
        wallVelocity: (x) => (x < 0.01 ? -0.5 : -0.5 + 0.2 * Math.sin(9 * x) + size * bump(x)),
        target: '0.95 * tanh(y)',
        bounds: [-5, 5],
        penalties: { effort: 1e-3, smoothness: 1e-4 },
      },
      { method: { type: 'l-bfgs-b', iterations: 0, controls: 11, march } },
    ),
  );
  const adjoint = result.control.reduce(
    (sum, [x], k) => sum + (k && (result.gradient[k] * bump(x)) / (k < 10 ? 10 : 20)),
    0,
  );
  return [adjoint, (ahead.cost - behind.cost) / 2e-4];
}

test.each([
  [layer.start, { type: 'theta', theta: 0.7, cells: 40, steps: 20, psiMax: 8, spacing: 'uniform' }],
  [undefined, { type: 'theta', theta: 0.6, cells: 100, steps: 200 }],
  [layer.start, { type: 'collocation' }],
  [undefined, { type: 'collocation', steps: 40 }],
])('from the start %s, the discrete adjoint of %j gives the gradient', (start, march) => {
  expectWithin(...slopes(start, march), 1e-6);
});

test('the continuous adjoint tends to the gradient as the mesh is refined', () => {
  const [first, second] = [1, 4].map((k) => {
    const [adjoint, differences] = slopes(layer.start, {
      type: 'theta',
      adjoint: 'continuous',
      cells: 100 * k,
      steps: 200 * k,
    });
    return Math.abs(adjoint / differences - 1);
  });
  expect(second).toBeLessThan(Math.min(first / 3, 0.01));
});

test.each([
  ['projected-gradient', 'discrete', 1e-3],
  ['projected-gradient', 'continuous', 1e-3],
  ['l-bfgs-b', 'discrete', 1e-5],
])('%s with the %s adjoint nears a reachable target in 25 iterations', (type, adjoint, ratio) => {
  const target = { psi: solveBoundaryLayer(sucked, { method: coarse }).profile(1).atPsi };
  const result = optimizeSuction(
    { ...layer, target, bounds: [-2, 0] },
    { method: { type, iterations: 25, march: { ...coarse, adjoint } } },
  );
  expectWithin(result.history[0], 0.06954, 1e-3);
  expect(result.cost / result.history[0]).toBeLessThan(ratio);
  expectDescent(result, [-2, 0]);
});

test('by default a target by height is reached, as a fresh march of the control confirms', () => {
  const target = solveBoundaryLayer(sucked).profile(1);
  const result = optimizeSuction({ ...layer, target: target.atY, bounds: [-2, 0] });
  const { atY } = solveBoundaryLayer({ ...layer, wallVelocity: result.wallVelocity }).profile(1);
  expectWithin(Math.max(...target.y.map((y, i) => Math.abs(atY(y) - target.u[i]))), result.mismatch, 0.02);
  expect(result.mismatch).toBeLessThan(1e-3);
  expect(result.report.errorEstimate).toBeLessThan(1e-4);
  expect(result.report.warnings).toEqual([]);
  expect(result.profile.atY(1)).toBe(atY(1));
  expect(plotSvg(result, { chart: 'history' })).toContain('Iteration');
  expect(Object.keys(result.toJSON())).toEqual(['control', 'cost', 'history', 'gradient', 'mismatch', 'report']);
});

test('a target out of reach leaves the control on its bound, and says so', () => {
  const result = optimizeSuction({ ...layer, target: '1 - exp(-5 * y)', bounds: [-1, 0] });
  expect(result.control.map(([, value]) => value)).toEqual(result.control.map(() => expect.closeTo(-1, 12)));
  // The largest gap between 1 − exp(−y) and 1 − exp(−5y).
  expectWithin(result.mismatch, 0.8 * 5 ** -0.25, 1e-3);
  expect(result.report.warnings[0]).toMatch(/not reached/);
});

test('a first guess that separates gets more suction, and steps that separate are rejected', () => {
  const adverse = {
    x: [0, 0.3],
    viscosity: 1e-4,
    outerVelocity: '1 - x',
    target: '0.7 * tanh(y / 0.05)^3',
    bounds: [-0.08, 0.02],
  };
  const result = optimizeSuction(adverse, { method: { type: 'l-bfgs-b', iterations: 8, controls: 7 } });
  expect(result.layer.separation).toBeNull();
  expect(result.layer.end.shapeFactor).toBeGreaterThan(3);
  expectDescent(result, adverse.bounds);
  expect(() => optimizeSuction({ ...adverse, bounds: [-1e-4, 0] })).toThrow(/separates even with/);
});

test('bad bounds and targets are refused, and the time limit is kept', () => {
  const problem = { ...layer, target: 'tanh(y)', bounds: [-2, 0] };
  expect(() => optimizeSuction({ ...problem, bounds: [0, -2] })).toThrow(InputError);
  expect(() => optimizeSuction({ ...problem, target: 'tanh(y) / 2' })).toThrow(
    /target must rise to the outer velocity/,
  );
  expect(() => optimizeSuction(problem, { timeLimitMs: 1e-3 })).toThrow(ConvergenceError);
});
