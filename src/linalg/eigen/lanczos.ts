// The largest eigenvalues of Ax = μBx, by block Lanczos on B⁻¹A with full reorthogonalisation and thick restarts.

import { largest } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { Basis } from './basis';

export interface Pencil {
  size: number;
  /** Y = AX for `count` consecutive columns. A is symmetric, and may be indefinite or singular. */
  multiply(x: Pointer, y: Pointer, count: number): void;
  /** X ← B⁻¹X. B is positive definite. */
  solve(x: Pointer, count: number): void;
  /** Ranks the eigenvalues by |μ|, not by μ. */
  byMagnitude?: boolean;
}

export interface Eigenpairs {
  /** Descending. */
  values: Float64Array;
  /** size × count, orthonormal in B's inner product. */
  vectors: Pointer;
}

/** Right-hand sides R such that B⁻¹R is close to the wanted vectors. */
export interface StartBlock {
  vectors: Pointer;
  count: number;
}

interface Search {
  pencil: Pencil;
  count: number;
  tolerance: number;
  /** The vectors in a block. The search finds up to this many copies of an eigenvalue. */
  width: number;
  /** The vectors in the basis, beyond two for each wanted value. */
  room: number;
  /** How often the basis may fill up before the search gives up. */
  mostRestarts: number;
  start?: StartBlock;
  /** Where the eigenvectors go. */
  vectors: Pointer;
}

/** Limits on the room, in vectors and in their entries together. */
const mostRoom = 540;
const mostEntries = 2 ** 25;
/** Eigenvalues cannot be told apart more finely than this fraction of the largest in magnitude. */
const resolution = 16 * Number.EPSILON;
/** How far below the tolerance an estimated error must be. */
const margin = 30;

const rank = ({ byMagnitude }: Pencil, value: number): number => (byMagnitude ? Math.abs(value) : value);

/**
 * A Ritz value is within its residual ρ of an eigenvalue, and within ρ²/gap. A block resolves fewer than `width` close
 * values together, so the gap that counts lies past them. The margin is for that estimate, and for a larger cluster,
 * where the nearest eigenvalue need not be the wanted one.
 */
function hasConverged({ pencil, count, tolerance, width }: Search, values: Float64Array, residuals: number[]): boolean {
  const floor = resolution * largest(values);
  return residuals.every((residual, i) => {
    const gap = rank(pencil, values[i]) - rank(pencil, values[Math.min(i + width, values.length) - 1]);
    const error = residual * (gap > residual ? residual / gap : 1);
    // A value past the wanted ones only has to be sure not to overtake them.
    const lead = (rank(pencil, values[count - 1]) - rank(pencil, values[i])) / 3;
    return error <= Math.max((tolerance / margin) * Math.abs(values[i]), floor, lead);
  });
}

/** Whether a cluster fills a whole block, so that it may have more members, and those would change the answer. */
function mayHaveMissedCopies({ pencil, count, tolerance, width }: Search, values: Float64Array): boolean {
  const areClose = (i: number, j: number, fraction: number): boolean =>
    rank(pencil, values[i]) - rank(pencil, values[j]) <=
    fraction * Math.abs(values[i]) + resolution * Math.abs(values[0]);
  // Rounding in the solves splits copies, by far more than ε if B is ill-conditioned.
  const spread = Math.max(100 * tolerance, 1e-5);
  return values.subarray(0, count).some((_, i) => {
    const last = i + width - 1;
    return (
      last < values.length && areClose(i, last, spread) && !areClose(i, Math.max(last, count - 1), tolerance / margin)
    );
  });
}

/** All Ritz values, or undefined if the wanted ones did not converge. */
function runSearch(workspace: Workspace, search: Search): Float64Array | undefined {
  const { kernels } = workspace;
  const { pencil, count, width, start } = search;
  const { size } = pencil;
  const roomy = 2 * count + Math.max(search.room, 6 * width);
  const capacity = roomy + width < size ? roomy : size;
  const basis = new Basis(workspace, size, (x, columns) => pencil.solve(x, columns), capacity, width);
  const block = workspace.floats(size * width);
  // H = VᵀAV, in the upper triangle.
  const projection = workspace.floats(capacity * capacity);
  const [copy, ritzVectors] = [workspace.floats(capacity * capacity), workspace.floats(capacity * capacity)];
  const [ritzValues, work] = [workspace.floats(capacity), workspace.floats(5 * capacity)];
  const [coupling, residualVectors] = [workspace.floats(width * width), workspace.floats(width * capacity)];

  const solveProjection = (order: number): Float64Array => {
    const [from, to] = [workspace.floatView(projection, capacity * order), workspace.floatView(copy, order * order)];
    for (let j = 0; j < order; j++) {
      for (let i = 0; i <= j; i++) to[i + j * order] = to[j + i * order] = from[i + j * capacity];
    }
    if (!kernels.eigenSymmetric(pencil.byMagnitude ? 1 : 0, order, copy, ritzValues, ritzVectors, work)) {
      throw new ConvergenceError('The eigenvalue iteration broke down: a product with the matrix is not finite.');
    }
    return workspace.getFloats(ritzValues, order);
  };

  basis.fillRandom(block, width);
  if (start) workspace.copyFloats(start.vectors, block, size * Math.min(start.count, width));
  basis.extend(block, width);
  for (let first = 0, restarts = 0, nextCheck = Math.max(3 * width, count + width); restarts <= search.mostRestarts; ) {
    const order = basis.length;
    const [newest, added] = [order - first, Math.min(width, size - order)];
    pencil.multiply(basis.vector(first), block, newest);
    basis.project(block, newest, projection + 8 * capacity * first, capacity);
    if (added > 0) basis.extend(block, added);
    first = order;
    const isFull = capacity < size && basis.length + width > capacity;
    if (added > 0 && !isFull && order < nextCheck) continue;
    // A check costs order³, so a large basis gets fewer.
    nextCheck = order < 60 ? 0 : 1.25 * order;

    // The residual of the Ritz vector Vy is the new block times Cy, where C couples that block to the one before.
    const values = solveProjection(order);
    kernels.gemm(1, 0, added, newest, size, 1, basis.vector(order), size, block, size, 0, coupling, width);
    const tails = ritzVectors + 8 * (order - newest);
    kernels.gemm(0, 0, added, order, newest, 1, coupling, width, tails, order, 0, residualVectors, width);
    const residuals = Array.from({ length: Math.min(order, count + width / 2) }, (_, i) =>
      kernels.euclideanNorm(added, residualVectors + 8 * width * i),
    );
    if (added === 0 || hasConverged(search, values, residuals)) {
      kernels.gemm(0, 0, size, count, order, 1, basis.vector(0), size, ritzVectors, order, 0, search.vectors, size);
      return values;
    }
    if (isFull) {
      restarts++;
      first = count + Math.floor((order - count) / 2.5);
      nextCheck = Math.min(nextCheck, 1.25 * first);
      basis.combine(ritzVectors, order, first);
      const diagonal = workspace.floatView(projection, capacity * first).fill(0);
      for (let i = 0; i < first; i++) diagonal[i + i * capacity] = values[i];
    }
  }
  return undefined;
}

/**
 * The `count` algebraically largest eigenvalues, with all their copies, and their vectors, which live in `workspace`.
 * `tolerance` is the relative accuracy of the values; the vectors have about its square root. Values below 4e-15 times
 * the largest magnitude are noise. Values that crowd towards zero, as they do if A has too few positive ones, are slow.
 */
export function largestEigenpairs(
  workspace: Workspace,
  pencil: Pencil,
  count: number,
  tolerance: number,
  start?: StartBlock,
): Eigenpairs {
  const { size } = pencil;
  if (count > size) throw new InputError(`count is ${count}, but there are only ${size} eigenvalues.`);
  const vectors = workspace.floats(size * count);
  if (count === 0) return { values: new Float64Array(0), vectors };
  // Sparse solves take two or four columns in one pass. One column stays random, in case the start misses a mode.
  const width = Math.min(size, Math.max(count > 2 ? 4 : 2, (start?.count ?? 0) + 1));
  const widest = Math.min(size, count + 4);
  const search: Search = {
    pencil,
    count,
    tolerance: Math.min(tolerance, 1e-4),
    width,
    room: 20,
    mostRestarts: 0,
    start,
    vectors,
  };
  for (;;) {
    // Restarts stall if the wanted values are dwarfed by unwanted ones. A larger basis can hold those too.
    const canGrow = 3 * search.room <= Math.min(mostRoom, mostEntries / size);
    search.mostRestarts = canGrow ? 8 : Math.ceil(5000 / search.room);
    const values = withWorkspace((scratch) => runSearch(scratch, search));
    if (values && (search.width >= widest || !mayHaveMissedCopies(search, values)))
      return { values: values.slice(0, count), vectors };
    if (!values && !canGrow) {
      throw new ConvergenceError(
        'The eigenvalues did not converge: they lie too close together. Ask for fewer, or loosen the tolerance.',
      );
    }
    if (values) search.width = Math.min(widest, 2 * search.width);
    else search.room *= 3;
  }
}
