import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { StreamBox } from '../../../src/methods/stream-box/box';
import { integrate, slopeAt } from '../../../src/methods/stream-box/edges';
import { risingRoot } from '../../../src/methods/stream-box/rising-root';
import { pointwiseMove } from '../../../src/methods/stream-box/surface';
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
    [{ ...channel, depth: 1e-9, strut: strut(0.03) }, /Check their units/],
    [{ ...channel, width: '10 + sin(x)' }, /does not become constant/],
  ])('refuses %j', (problem, message) => {
    expect(() => solveDuctFlow(problem)).toThrow(message);
  });
});

test('a duct stops when its time is out', () => {
  expect(() => solveDuctFlow({ ...channel, strut: strut(0.03) }, { timeLimitMs: 1 })).toThrow(/time ran out/);
});

describe("the report's boundary operators", () => {
  test('the search finds the rising root of two, and the peak if there is none', () => {
    const number = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(number(-1, 1), number(1e-3, 0.5), fc.boolean(), (start, gap, hasRoots) => {
        const height = hasRoots ? gap * gap : -gap;
        const found = risingRoot((u) => [height - (u - 0.2) ** 2, -2 * (u - 0.2)], start, 0.03);
        expect(found.isRoot).toBe(hasRoots);
        expectWithin(found.at, hasRoots ? 0.2 - gap : 0.2, hasRoots ? 1e-11 : 1e-6);
      }),
      { seed: 7 },
    );
  });

  test('false position takes over where the slope misleads', () => {
    expectWithin(risingRoot((u) => [u + u ** 3 - 0.625, 1e-9], 0, 0.3).at, 0.5, 1e-9);
  });

  test('a point without a root takes the mean of its neighbors, and is counted', () => {
    const box = new StreamBox([5, 4, 4], [1, 1, 1]);
    const uniform = box.all.map((_, p) => box.indexOf(p % box.size)[Math.floor(p / box.size)]);
    const [y, node] = [box.coordinates[1], 1 + 5 * 3];
    box.all.set(uniform);
    y[node] = 2.9;
    expect(pointwiseMove(box, (p) => [p === node ? 1e4 : 1, 0])).toBe(1);
    for (const [p, value] of uniform.entries()) expectWithin(box.all[p], value, 1e-12);
  });

  test('differences are exact for cubics, and so is the integral between its end intervals', () => {
    const box = new StreamBox([7, 4, 4], [0.5, 1, 1]);
    const cubes = box.coordinates[0].map((_, p) => (0.5 * (p % 7)) ** 3);
    for (let i = 0; i < 7; i++) expectWithin(slopeAt(box, cubes, i, 0), 0.75 * i * i, 1e-12);
    const sums = integrate([...cubes.subarray(0, 7)], 0.5);
    expectWithin(sums[5] - sums[1], (2.5 ** 4 - 0.5 ** 4) / 4, 1e-12);
  });

  test.each([
    [{ equations: [39, 24, 32] }, /39 is not elliptic/],
    [{ integration: 'speed' }, /needs a free or shaped top/],
  ])('refuses %j', (settings, message) => {
    expect(() => solveDuctFlow(channel, { method: { type: 'plane-by-plane', ...settings } })).toThrow(message);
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
