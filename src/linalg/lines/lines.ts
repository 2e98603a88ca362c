// The public solvers for tridiagonal, pentadiagonal and periodic systems, one at a time or on every line of a grid.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { object, parse } from '../../core/schema';
import { withWorkspace } from '../../wasm/workspace';
import { checkArray, checkOut, putChecked } from '../checks';
import { createFactorization, type Factorization } from '../matrix';
import { bandLu } from './band';
import { type LineDiagonal, lineLu } from './batch';
import { blocksAsBand } from './blocks';
import { checkAxis, checkShape, type GridLines, linesAlong } from './grid';
import { areApart, partOf, solveOnce } from './method';

/** One banded system on each line of a grid. */
export interface LineSystems {
  /** The nodes along each axis, of which axis 0 varies fastest. A single system has the shape [n]. */
  shape: readonly number[];
  /** The axis that the lines follow. The default is 0. */
  axis?: number;
  /**
   * Three diagonals, five, or any odd number, lowest first. Entry i of a diagonal is a coefficient in the equation of
   * node i. Each is a number, an array as long as a line, which serves all lines, or an array over the whole grid.
   */
  diagonals: readonly (number | ArrayLike<number>)[];
  /** Whether a line's ends are neighbors. By default they are not, and coefficients past an end have no effect. */
  periodic?: boolean;
}

/** Lines are copied in and solved in slabs of about this many nodes, which stay in the cache. */
const slabNodes = 8192;

function checkSystems(systems: LineSystems): [GridLines, LineDiagonal[], boolean] {
  const schema = object({
    shape: v.unknown(),
    axis: v.optional(v.number(), 0),
    diagonals: v.array(v.unknown()),
    periodic: v.optional(v.boolean(), false),
  });
  const { axis, periodic } = parse(schema, systems, 'systems');
  const size = checkShape(systems.shape);
  checkAxis(axis, systems.shape.length);
  const lines = linesAlong(systems.shape, axis);
  if (systems.diagonals.length % 2 === 0) {
    throw new InputError(`diagonals must hold an odd number of diagonals, but holds ${systems.diagonals.length}.`);
  }
  const diagonals = systems.diagonals.map((values, d) => {
    if (typeof values === 'number') return { values: new Float64Array(lines.length).fill(values), isShared: true };
    checkArray(`diagonals[${d}]`, values);
    if (values.length === size || values.length === lines.length) return { values, isShared: values.length !== size };
    throw new InputError(
      `diagonals[${d}] must have the length of a line (${lines.length}) or of the grid (${size}), but has length ${values.length}.`,
    );
  });
  return [lines, diagonals, periodic];
}

/** Solves tridiagonal lines slab by slab, without factors. Returns false at the first slab that needs more care. */
function sweepSlabs({ length, step, count }: GridLines, inputs: ArrayLike<number>[], out: Float64Array): boolean {
  // Neighboring lanes are whole lines apart along axis 0, and otherwise next to each other.
  const group = step === 1 ? 8 : step;
  if (group < 8 || count < 8) return false;
  const slabLines = group * Math.ceil(slabNodes / (group * length));
  return withWorkspace((workspace) => {
    const { solveTridiagonalLines } = workspace.kernels;
    const room = Math.min(slabLines + 7, count) * length;
    const [lower, diagonal, upper, rhs, x] = Array.from({ length: 5 }, () => workspace.floats(room));
    const scratch = workspace.floats(16 * (length + 1));
    const memory = workspace.floatView(0, Math.max(lower, diagonal, upper, rhs, x) / 8 + room);
    for (let first = 0, last = 0; first < count; first = last) {
      last = count - first < slabLines + 8 ? count : first + slabLines;
      for (const [i, target] of [lower, diagonal, upper, rhs].entries()) {
        memory.set(partOf(inputs[i], first * length, last * length), target / 8);
      }
      const together = step === 1 ? last - first : step;
      const bytes = 8 * (last - first) * length;
      for (let b = 0; b < bytes; b += 8 * together * length) {
        const arrays = [lower + b, diagonal + b, upper + b, rhs + b, x + b] as const;
        if (!solveTridiagonalLines(length, step, together, step === 1 ? length : 1, ...arrays, scratch)) return false;
      }
      out.set(memory.subarray(x / 8, (x + bytes) / 8), first * length);
    }
    return true;
  });
}

/** Solves the system on every line. `rhs` and the result cover the grid. It pivots when it must. */
export function solveLines(systems: LineSystems, rhs: ArrayLike<number>, out?: Float64Array): Float64Array {
  const [lines, diagonals, isPeriodic] = checkSystems(systems);
  const size = lines.length * lines.count;
  checkArray('rhs', rhs, size);
  checkOut(out, size);
  const result = out ?? new Float64Array(size);
  if (size > 0 && !isPeriodic && diagonals.length === 3 && !diagonals.some(({ isShared }) => isShared)) {
    const inputs = [...systems.diagonals, rhs] as ArrayLike<number>[];
    // A sweep that gives up has already written earlier slabs, so it must not write over an input.
    if (areApart(inputs, result) && sweepSlabs(lines, inputs, result)) return result;
  }
  return solveOnce(lineLu(lines, diagonals, isPeriodic), rhs, result);
}

/** Factors the system on every line, for any number of solves. It pivots when it must. */
export function factorLines(systems: LineSystems): Factorization {
  return createFactorization(lineLu(...checkSystems(systems)));
}

/** Solves a tridiagonal system, with pivoting when it must. The lengths are n − 1, n, n − 1 and n. */
export function solveTridiagonal(
  lower: ArrayLike<number>,
  diagonal: ArrayLike<number>,
  upper: ArrayLike<number>,
  rhs: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  checkArray('diagonal', diagonal);
  const size = diagonal.length;
  checkArray('lower', lower, Math.max(size - 1, 0));
  checkArray('upper', upper, lower.length);
  checkArray('rhs', rhs, size);
  checkOut(out, size);
  const solution = withWorkspace((workspace) => {
    // Every block is followed by spare bytes, so `upper` has room for its last entry.
    const [a, b, c, x] = [lower, diagonal, upper, rhs].map((values) => workspace.putFloats(values));
    return size > 0 && workspace.kernels.solveTridiagonal(size, a, b, c, x) && workspace.getFloats(x, size, out);
  });
  return solution || solveOnce(bandLu(...blocksAsBand(size, { blockSize: 1, lower, diagonal, upper })), rhs, out);
}

/** Solves a pentadiagonal system, with pivoting. The lengths are n − 2, n − 1, n, n − 1, n − 2 and n. */
export function solvePentadiagonal(
  secondLower: ArrayLike<number>,
  lower: ArrayLike<number>,
  diagonal: ArrayLike<number>,
  upper: ArrayLike<number>,
  secondUpper: ArrayLike<number>,
  rhs: ArrayLike<number>,
  out?: Float64Array,
): Float64Array {
  checkArray('diagonal', diagonal);
  const size = diagonal.length;
  const method = bandLu({ size, lower: 2, upper: 2 }, (workspace, values) => {
    workspace.floatView(values, 5 * size).fill(0);
    for (const [row, [name, entries]] of Object.entries({
      secondUpper,
      upper,
      diagonal,
      lower,
      secondLower,
    }).entries()) {
      const length = Math.max(size - Math.abs(row - 2), 0);
      const source = putChecked(workspace, name, entries, length);
      workspace.kernels.blocksToBand(length, 1, source, values + 8 * (row + 5 * Math.max(2 - row, 0)), 5);
      workspace.release(source);
    }
  });
  return solveOnce(method, rhs, out);
}
