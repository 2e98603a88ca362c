import { expect } from 'vitest';
import { measure, solvePlate } from '../../../src/index';
import { expectClose } from './plates';
import { randomPlate, seeded } from './random-plates';

/** Compares a random plate with a solution that is `gain` times as accurate, on another mesh. */
export function expectWithinTolerance(seed, tolerance, changes = {}, gain = 30) {
  const { problem, extraLoad, probes } = randomPlate(seed);
  const result = solvePlate({ ...problem, ...changes }, { tolerance });
  const finer = solvePlate(
    { ...problem, ...changes },
    { tolerance: tolerance / gain, method: { type: 'hhj', meshSize: 0.7 } },
  );
  const error = Math.max(...probes.map((at) => Math.abs(result.deflection(...at) - finer.deflection(...at))));
  expect(error / Math.abs(finer.maxDeflection.value)).toBeLessThan(tolerance);
  const { points, bulges } = problem.shape;
  points.forEach(([x0, y0], i) => {
    const [x1, y1] = points[(i + 1) % points.length];
    if (bulges[i] !== 0 || !['simple', 'clamped'].includes(problem.edges[`edge${i}`])) return;
    for (let t = 0.01; t < 1; t += 0.02)
      expect(result.deflection(x0 + t * (x1 - x0), y0 + t * (y1 - y0))).toBeCloseTo(0, 12);
  });
  expectClose(result.reactions.total, measure(problem.shape) + extraLoad, 1e-6);
}

/**
 * Gives a random polygon's edges random kinds, with the data that make w = sin(ax + by) + x²y the exact solution, and
 * compares with that.
 */
export function expectManufactured(seed, tolerance) {
  const random = seeded(seed);
  const { points } = randomPlate(seed).problem.shape;
  const [a, b, nu] = [4 * random() - 2, 4 * random() - 2, 0.5 * random()];
  const w = (x, y) => Math.sin(a * x + b * y) + x * x * y;
  /** The derivative of w along each of the directions in turn. */
  const derivative = (x, y, ...directions) => {
    const wave = directions.reduce(
      (product, [u, v]) => product * (a * u + b * v),
      Math.sin(a * x + b * y + (directions.length * Math.PI) / 2),
    );
    const [p, q, r] = [...directions, [x, y], [x, y]];
    return (
      wave + (2 * (p[0] * q[0] * r[1] + p[0] * q[1] * r[0] + p[1] * q[0] * r[0])) / (directions.length === 1 ? 2 : 1)
    );
  };
  const sides = points.map(([x0, y0], i) => {
    const [x1, y1] = points[(i + 1) % points.length];
    const t = [x1 - x0, y1 - y0].map((value) => value / Math.hypot(x1 - x0, y1 - y0));
    return {
      t,
      n: [t[1], -t[0]],
      type: i === 0 ? 'clamped' : ['clamped', 'simple', 'guided', 'free'][Math.floor(4 * random())],
    };
  });
  const edges = sides.map(({ t, n, type }) => ({
    type,
    ...(type === 'clamped' || type === 'simple'
      ? { deflection: w }
      : { shear: (x, y) => -derivative(x, y, n, n, n) - (2 - nu) * derivative(x, y, n, t, t) }),
    ...(type === 'clamped' || type === 'guided'
      ? { slope: (x, y) => derivative(x, y, n) }
      : { moment: (x, y) => -derivative(x, y, n, n) - nu * derivative(x, y, t, t) }),
  }));
  // The jump in the twisting moment at each corner is a point force.
  const cornerForces = points.map((at, i) => {
    const twist = ({ n, t }) => -(1 - nu) * derivative(...at, n, t);
    return { type: 'point', at, force: twist(sides[i]) - twist(sides.at(i - 1)) };
  });
  const result = solvePlate(
    {
      shape: { type: 'polygon', points },
      material: { D: 1, nu },
      edges: Object.fromEntries(edges.map((edge, i) => [`edge${i}`, edge])),
      loads: [{ type: 'pressure', value: (x, y) => (a * a + b * b) ** 2 * Math.sin(a * x + b * y) }, ...cornerForces],
    },
    { tolerance },
  );
  const error = Math.max(...randomPlate(seed).probes.map((at) => Math.abs(result.deflection(...at) - w(...at))));
  expect(error / Math.abs(result.maxDeflection.value)).toBeLessThan(tolerance);
}
