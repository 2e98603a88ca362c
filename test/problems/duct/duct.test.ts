import { describe, expect, test } from 'vitest';
import { solveDuctFlow } from '../../../src/problems/duct/solve-duct-flow';
import { solveStreamBox } from '../../../src/problems/duct/solve-stream-box';
import { expectNear, expectWithin } from '../free-streamlines/cases';
import { channel, strut } from './cases';

describe('the fitted grid', () => {
  test('a strut under a lid has the plane flow, in any units', () => {
    for (const size of [1, 1e-4]) {
      const halfThickness = (x) => size * 0.3 * (1 - (x / (3.2 * size)) ** 2);
      const flow = solveDuctFlow({
        width: 10 * size,
        depth: 3 * size,
        speed: 7,
        top: 'lid',
        strut: { length: 6.4 * size, halfThickness },
      });
      expectNear(flow.maxSpeed, 7 * 1.137229, 5e-4);
      expectWithin(flow.strutDrag, 0, 1e-6 * size ** 2);
      expect(() => flow.velocity(0, size, 0.1 * size)).toThrow(/outside the fluid/);
    }
  });

  test('a thin strut trails the waves of linear theory, and none run ahead', () => {
    const flow = solveDuctFlow({ ...channel, strut: strut(0.03) });
    const meanAt = (x) =>
      [0.25, 0.75, 1.25, 1.75, 2.25, 2.75, 3.25, 3.75, 4.25, 4.75].reduce(
        (sum, z) => sum + flow.surfaceHeight(x, z) - 10,
        0,
      ) / 10;
    const xs = Array.from({ length: 600 }, (_, i) => 15 + i * 0.05);
    const levels = xs.map(meanAt);
    const rising = xs.filter((_, i) => levels[i - 1] < 0 && levels[i] >= 0);
    expectNear((rising.at(-1) - rising[0]) / (rising.length - 1), 2 * Math.PI, 0.01);
    expectNear((Math.max(...levels) - Math.min(...levels)) / 2, 0.014701, 0.08);
    expectNear(flow.strutDrag, 0.026568, 0.12);
    expectWithin(meanAt(-20), 0, 1e-5);
    expectWithin(flow.pressure(20, flow.surfaceHeight(20, 2), 2), 0, 0.05);
    expect(() => flow.surfaceHeight(500, 0)).toThrow(/wakeLength/);
  });

  test.each([
    [{ ...channel, width: '7 - 3*tanh(x)' }, /choked at x = /],
    [{ ...channel, strut: strut(6) }, /choked|closed/],
    [{ ...channel, strut: { length: 2, halfThickness: 0.1 } }, /must fall to 0/],
    [{ ...channel, width: '10 + sin(x)' }, /does not become constant/],
  ])('refuses %j', (problem, message) => {
    expect(() => solveDuctFlow(problem)).toThrow(message);
  });
});

describe('plane by plane', () => {
  test('a strut under a lid', () => {
    const flow = solveDuctFlow(
      { ...channel, speed: 1, top: 'lid', strut: strut(0.3) },
      { method: { type: 'plane-by-plane' } },
    );
    expectNear(flow.maxSpeed, 1.137229, 0.01);
    expectNear(flow.velocity(0, 5, 0.3)[0], 1.137229, 0.01);
  });

  test('a source is of second order', () => {
    const position = ['-sqrt(1 - psi^2)*cos(chi)/phi', '-psi/phi', '-sqrt(1 - psi^2)*sin(chi)/phi'];
    const [coarse, fine] = [9, 17].map((count) => {
      const flow = solveStreamBox(
        {
          box: [
            [-1, -0.5],
            [-0.4, 0.4],
            [-0.4, 0.4],
          ],
          position,
        },
        { counts: [count, count, count] },
      );
      expectNear(Math.hypot(...flow.velocity(-0.75, 0.2, 0.1)), 0.5625, 0.01);
      return Math.hypot(
        ...flow.position(-0.75, 0.2, 0.1).map((part, axis) => part - [1.299868, 0.2666667, 0.1304218][axis]),
      );
    });
    expect(fine).toBeLessThan(1e-3);
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
  });

  test('a triaxial stagnation flow, by point relaxation', () => {
    const xAt = (phi, psi, chi) => {
      let x = 2;
      for (let i = 0; i < 40; i++)
        x = Math.sqrt((2 * phi + (psi / 3) ** 2 * x ** (-2 / 3) + 2 * chi ** 2 * x ** (-4 / 3)) / 3);
      return x;
    };
    const position = [
      xAt,
      (...at) => at[1] / (3 * Math.cbrt(xAt(...at))),
      (...at) => at[2] / Math.cbrt(xAt(...at)) ** 2,
    ];
    const flow = solveStreamBox(
      {
        box: [
          [2, 5],
          [0.3, 1.2],
          [0.2, 0.9],
        ],
        position,
      },
      { ordering: 'point', tolerance: 1e-7 },
    );
    for (const [axis, part] of flow.position(3.75, 0.75, 0.5).entries())
      expectWithin(part, [1.6134489, 0.2131514, 0.3634683][axis], 1e-3);
    expectNear(Math.hypot(...flow.velocity(3.75, 0.75, 0.5)), 4.8992679, 0.01);
  });
});
