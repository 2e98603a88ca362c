// The public Gauss-Seidel and SOR.
import * as v from 'valibot';
import { ConvergenceError, InputError } from '../../core/errors';
import { commonOptions } from '../../core/options';
import { integerFrom, object, parse, positive } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { checkArray, checkFinite, checkOut, putChecked } from '../checks';
import { zeroPivot } from '../matrix';
import { checkAxis, checkShape, product } from './grid';
import { areApart, isAllFinite, partOf } from './method';
import { fivePointGains, innerRuns, type Ordering, type PointerStencil, prepareRelaxation } from './relaxation';

/**
 * The equation Σ weight·u[node + offset] = rhs[node] at each node of a grid whose stencil stays inside it. The other
 * nodes form a frame that holds the boundary values.
 */
export interface GridStencil {
  /** The nodes along each axis, frame included. Axis 0 varies fastest. */
  shape: readonly number[];
  /** Each weight is one for all nodes, or an array with one for each node. */
  terms: readonly { offset: readonly number[]; weight: number | ArrayLike<number> }[];
  /** The unknowns at each node, which are relaxed together. A weight is then a block, row by row. Default 1. */
  blockSize?: number;
}

export interface RelaxOptions {
  /** 'point' (the default) takes nodes in turn, 'red-black' those with an even index sum first, 'line' whole lines. */
  ordering?: Ordering;
  /** The axis that lines follow. The default, 0, is the quickest. */
  axis?: number;
  /** The relaxation factor, between 0 and 2. The default, 1, is Gauss-Seidel. */
  omega?: number;
  /** The number of sweeps, by default 1. With a tolerance it is the most sweeps, by default 100,000. */
  sweeps?: number;
  /** Sweep until the largest residual is this fraction of the one that zeros inside the frame would leave. */
  tolerance?: number;
}

/** A residual costs about as much as a sweep. */
const sweepsPerCheck = 8;
const stripNodes = 24_576;

function putStencil(workspace: Workspace, stencil: GridStencil): PointerStencil {
  const term = object({ offset: v.array(v.pipe(v.number(), v.integer('a whole number'))), weight: v.unknown() });
  const schema = object({ shape: v.unknown(), terms: v.array(term), blockSize: v.optional(integerFrom(1), 1) });
  const { blockSize } = parse(schema, stencil, 'stencil');
  const { shape } = stencil;
  const nodes = checkShape(shape);
  const area = blockSize ** 2;
  const seen = new Set<string>();
  const terms = stencil.terms.map(({ offset, weight }, t) => {
    const name = `stencil.terms[${t}]`;
    checkArray(`${name}.offset`, offset, shape.length);
    if (seen.has(offset.join())) throw new InputError(`${name} repeats the offset [${offset}].`);
    seen.add(offset.join());
    const values = typeof weight === 'number' ? [weight] : weight;
    checkArray(`${name}.weight`, values, values?.length === area ? area : area * nodes);
    const weights = workspace.putFloats(values);
    checkFinite(workspace, `${name}.weight`, weights, values.length);
    return { offset, weights, isConstant: values.length === area };
  });
  if (!seen.has(shape.map(() => 0).join())) throw new InputError('stencil.terms must have a term with a zero offset.');
  return { shape, blockSize, terms };
}

function checkOptions(options: RelaxOptions): RelaxOptions & Required<Omit<RelaxOptions, 'tolerance'>> {
  const schema = object({
    ordering: v.optional(v.picklist(['point', 'red-black', 'line']), 'point'),
    axis: v.optional(v.number(), 0),
    omega: v.optional(v.pipe(positive, v.ltValue(2, 'a number below 2')), 1),
    sweeps: v.optional(integerFrom(0)),
    tolerance: commonOptions.tolerance,
  });
  const checked = parse(schema, options, 'options');
  return { ...checked, sweeps: checked.sweeps ?? (checked.tolerance ? 100_000 : 1) };
}

/** A copy of u that is zero inside the frame. */
function frameOnly(workspace: Workspace, stencil: PointerStencil, u: Pointer, size: number): Pointer {
  const copy = workspace.floats(size);
  workspace.copyFloats(u, copy, size);
  const values = workspace.floatView(copy, size);
  const m = stencil.blockSize;
  const { pairs } = innerRuns(stencil, 0, false);
  for (let run = 0; run < pairs.length; run += 2) values.fill(0, m * pairs[run], m * (pairs[run] + pairs[run + 1]));
  return copy;
}

function explainOverflow(workspace: Workspace, stencil: PointerStencil): Error {
  const [center] = stencil.terms.filter(({ offset }) => offset.every((shift) => shift === 0));
  const { pairs } = innerRuns(stencil, 0, false);
  for (let run = 0; stencil.blockSize === 1 && run < pairs.length; run += 2) {
    const [from, count] = center.isConstant ? [0, 1] : pairs.slice(run, run + 2);
    const zero = workspace.floatView(center.weights + 8 * from, count).indexOf(0);
    if (zero >= 0) return zeroPivot(pairs[run] + zero);
  }
  return new ConvergenceError('The sweeps diverged. Lower omega, and check that the center weight dominates.');
}

/**
 * One red-black sweep of a constant five-point stencil, strip by strip, so that copying, checking and sweeping all find
 * their data in the cache. Returns false if it meets a number that is not finite.
 */
function sweepStrips(
  workspace: Workspace,
  [nx, ny]: readonly number[],
  gains: Pointer,
  rhs: ArrayLike<number>,
  start: ArrayLike<number>,
  out: Float64Array,
): boolean {
  // Every other node enters some new value.
  if (nx < 3 || ny < 3 || ![0, nx - 1, nx * (ny - 1), nx * ny - 1].every((corner) => Number.isFinite(start[corner])))
    return false;
  const height = Math.max(8, Math.ceil(stripNodes / nx));
  const [f, u] = [0, 1].map(() => workspace.floats((Math.min(height, ny) + 3) * nx));
  const memory = workspace.floatView(0, Math.max(f, u) / 8 + (Math.min(height, ny) + 3) * nx);
  for (let from = 0, read = 0, written = 0; from < ny; from += height) {
    // These stages touch the rows from `from` − 2 to `to`, so the whole grid would start this many entries earlier.
    const to = Math.min(from + height, ny);
    const [gridF, gridU] = [f, u].map((window) => window / 8 - (from - 2) * nx);
    if (from > 0) memory.copyWithin(u / 8, u / 8 + height * nx, u / 8 + (height + 3) * nx);
    const [firstF, lastU, finished] = [Math.max(from - 1, 0), Math.min(to + 1, ny), to < ny ? to - 1 : ny].map(
      (row) => row * nx,
    );
    memory.set(partOf(start, read, lastU), gridU + read);
    memory.set(partOf(rhs, firstF, to * nx), gridF + firstF);
    const sum = workspace.kernels.sweepFivePoint(nx, ny, Math.max(from, 1), to, true, gains, 8 * gridF, 8 * gridU);
    if (!Number.isFinite(sum) && !isAllFinite(workspace, 8 * (gridU + written), lastU - written)) return false;
    out.set(memory.subarray(gridU + written, gridU + finished), written);
    [read, written] = [lastU, finished];
  }
  return true;
}

/**
 * Improves `start` by Gauss-Seidel or SOR sweeps. The frame keeps its values, and `rhs` has no effect there.
 * `out` may be `start`.
 */
export function relax(
  stencil: GridStencil,
  rhs: ArrayLike<number>,
  start: ArrayLike<number>,
  options: RelaxOptions = {},
  out?: Float64Array,
): Float64Array {
  const { ordering, axis, omega, sweeps, tolerance } = checkOptions(options);
  return withWorkspace((workspace) => {
    const placed = putStencil(workspace, stencil);
    checkAxis(axis, placed.shape.length);
    const size = placed.blockSize * product(placed.shape);
    checkArray('rhs', rhs, size);
    checkArray('start', start, size);
    checkOut(out, size);
    const result = out ?? new Float64Array(size);
    const isOneSweep = ordering === 'red-black' && sweeps === 1 && !tolerance;
    const gains =
      isOneSweep &&
      areApart([rhs], result) &&
      (start === result || areApart([start], result)) &&
      fivePointGains(workspace, placed, omega);
    if (gains && sweepStrips(workspace, placed.shape, gains, rhs, start, result)) return result;
    const [f, u] = [workspace.putFloats(rhs), workspace.putFloats(start)];
    const { sweep, residual } = prepareRelaxation(workspace, placed, ordering, omega, axis);
    // With no data at all the solution is zero, and the start sets the scale.
    const scale = tolerance ? residual(f, frameOnly(workspace, placed, u, size)) || residual(f, u) : 0;
    let left = 0;
    for (let done = 0; ; done++) {
      if (tolerance && (done % sweepsPerCheck === 0 || done === sweeps)) {
        left = residual(f, u);
        if (left <= tolerance * scale || !Number.isFinite(left)) break;
      }
      if (done === sweeps) break;
      sweep(f, u);
    }
    if (!Number.isFinite(left) || !isAllFinite(workspace, u, size)) {
      // An input that is not finite always shows in the result, so only now are the inputs searched.
      putChecked(workspace, 'start', start, size, u);
      checkFinite(workspace, 'rhs', f, size);
      throw explainOverflow(workspace, placed);
    }
    if (tolerance && !(left <= tolerance * scale)) {
      throw new ConvergenceError(
        `The relative residual is still ${formatNumber(left / scale, 2)}. Raise sweeps or tolerance, or change omega.`,
        workspace.getFloats(u, size),
      );
    }
    return workspace.getFloats(u, size, result);
  });
}
