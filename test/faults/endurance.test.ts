import { expect, test } from 'vitest';
import {
  ConvergenceError,
  InputError,
  LimitError,
  SingularMatrixError,
  solveBeam,
  solveBvp,
  solvePlate,
} from '../../src';
import {
  cholesky,
  denseMatrix,
  interpolateSpline,
  lu,
  newton,
  solveTridiagonal,
  sparseMatrix,
} from '../../src/numerics';
import { heapUsage } from '../../src/wasm/heap';
import { withWorkspace } from '../../src/wasm/workspace';

const coarse = { method: { type: 'hhj', degree: 2, meshSize: 0.5 } };
const plate = (value) => ({
  shape: { type: 'rectangle', width: 1, height: 1 },
  material: { D: 1, nu: 0.3 },
  edges: 'clamped',
  loads: [{ type: 'pressure', value }],
});
const beam = (value) => ({ length: 1, stiffness: 1, ends: 'clamped', loads: [{ type: 'distributed', value }] });
const bvp = (f) => ({ interval: [0, 1], f, left: { u: 0, du: 0 }, right: { u: 1, du: 0 } });
const pair = (values) => sparseMatrix({ size: 2, rows: [0, 0, 1, 1], columns: [0, 1, 0, 1], values });

/** How many of a hundred calls, the call, and what it throws. Nothing is disposed of. */
const mix = [
  [2, () => solvePlate(plate(1), coarse).deflection(0.5, 0.5)],
  [
    2,
    () =>
      solvePlate(
        plate((x) => (x > 0.7 ? Number.NaN : 1)),
        coarse,
      ),
    InputError,
  ],
  [6, () => solveBeam(beam(1)).deflection(0.5)],
  [4, () => solveBeam(beam('sqrt(0.7 - x)')), InputError],
  [2, () => solveBvp(bvp('u'), { tolerance: 1e-3 }).value(0.5)],
  [15, () => cholesky(pair([2, -1, -1, 2])).solve([0, 3])[0]],
  [15, () => cholesky(pair([1, 2, 2, 1])), SingularMatrixError],
  [
    15,
    () =>
      lu(
        denseMatrix([
          [0, 1],
          [2, 0],
        ]),
      ).solve([3, 4])[0],
  ],
  [10, () => lu(pair([1, 1, 1, 1])), SingularMatrixError],
  [10, () => solveTridiagonal([-1], [2, 2], [-1], [1, 1])[0]],
  [10, () => interpolateSpline({ x: [0, 1, 2, 3], values: [0, 1, 8, 27] }).evaluate([2.5])[0]],
  [4, () => newton({ residual: ([x]) => [x * x + 1], start: [2] }), ConvergenceError],
  [5, () => withWorkspace((workspace) => [workspace.floats(1000), workspace.bytes(2 ** 32)]), LimitError],
];

function outcomeOf(call) {
  try {
    return call();
  } catch (error) {
    return error.constructor;
  }
}

test('ten thousand solves in one loop, two in five of them throwing, keep the memory flat', () => {
  const calls = mix.flatMap(([count, call, error]) => Array(count).fill([call, error ?? call()]));
  expect(calls).toHaveLength(100);
  const usages = Array.from({ length: 100 }, () => {
    expect(calls.map(([call]) => outcomeOf(call))).toEqual(calls.map(([, expected]) => expected));
    return heapUsage();
  });
  expect(usages.slice(1)).toEqual(usages.slice(1).map(() => usages[1]));
});
