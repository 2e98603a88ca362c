// Runs a tape of difference equations: residuals, Jacobians and their factors, and relaxation line by line.
import { checkLimit } from '../../core/limits';
import { bandLu } from '../../linalg/lines/band';
import { solveTridiagonal } from '../../linalg/lines/lines';
import { createFactorization, type Factorization, lu } from '../../linalg/matrix';
import { type SparseMatrixEntries, sparseMatrix } from '../../linalg/sparse/matrix';
import type { Pointer, Workspace } from '../../wasm/workspace';
import type { LinearSolver } from './newton';
import { codes, type Tape } from './tape';

export type LinearMethod = 'sparse' | 'banded';

export interface Triplets extends SparseMatrixEntries {
  rows: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

/** `places` renumbers the unknowns so that the band is narrow. */
export function factorBanded({ size, rows, columns, values }: Triplets, places?: Int32Array): LinearSolver {
  const at = (unknown: number): number => places?.[unknown] ?? unknown;
  let [lower, upper] = [0, 0];
  const scales = new Float64Array(size);
  for (let k = 0; k < values.length; k++) {
    if (values[k] === 0) continue;
    lower = Math.max(lower, at(rows[k]) - at(columns[k]));
    upper = Math.max(upper, at(columns[k]) - at(rows[k]));
    scales[rows[k]] = Math.max(scales[rows[k]], Math.abs(values[k]));
  }
  checkLimit(size * (2 * lower + upper), 1.2e8, 'entries in the band', 'Use fewer nodes.');
  const factors: Factorization = createFactorization(
    bandLu({ size, lower, upper }, (workspace, band) => {
      const view = workspace.floatView(band, size * (lower + upper + 1)).fill(0);
      for (let k = 0; k < values.length; k++) {
        if (values[k] !== 0)
          view[upper + at(rows[k]) + at(columns[k]) * (lower + upper)] += values[k] / scales[rows[k]];
      }
    }),
  );
  const work = new Float64Array(size);
  return {
    solve(rhs) {
      for (let i = 0; i < size; i++) work[at(i)] = rhs[i] / scales[i];
      factors.solve(work, work);
      for (let i = 0; i < size; i++) rhs[i] = work[at(i)];
      return rhs;
    },
    dispose: () => factors.dispose(),
  };
}

export function factorTriplets(entries: Triplets, method: LinearMethod): LinearSolver {
  return method === 'banded' ? factorBanded(entries) : lu(sparseMatrix(entries));
}

/** It lives as long as its workspace. */
export class TapeRunner {
  private readonly steps: Pointer;
  private readonly constants: Pointer;
  private readonly values: Pointer;
  private readonly adjoints: Pointer;
  private readonly state: Pointer;
  /** The steps that read an unknown, and where each equation's start among them. */
  private readonly reads: Int32Array;
  private readonly firstReads: Int32Array;

  /** `length` counts the unknowns and the parameters. */
  constructor(
    private readonly workspace: Workspace,
    readonly tape: Tape,
    private readonly length: number,
  ) {
    const { steps, ends, size } = tape;
    this.steps = workspace.putInts(steps.subarray(0, 3 * tape.length));
    this.constants = workspace.putFloats(tape.constants.subarray(0, tape.length));
    [this.values, this.adjoints, this.state] = [tape.length, tape.length, length].map((count) =>
      workspace.floats(count),
    );
    workspace.floatView(this.values, 2).set([1, 0]);
    const reads = new Int32Array(tape.length);
    this.firstReads = new Int32Array(ends.length + 1);
    for (let [row, step, count] = [0, 2, 0]; row < ends.length; this.firstReads[++row] = count) {
      for (; step < ends[row]; step++)
        if (steps[3 * step] === codes.unknown && steps[3 * step + 1] < size) reads[count++] = step;
    }
    this.reads = reads.slice(0, this.firstReads[ends.length]);
  }

  /** The unknowns and the parameters. Any allocation may detach this view. */
  get x(): Float64Array {
    return this.workspace.floatView(this.state, this.length);
  }

  load(x: ArrayLike<number>, parameters: ArrayLike<number> = []): this {
    this.x.set(x);
    this.x.set(parameters, this.tape.size);
    return this;
  }

  /** Evaluates the equations that were recorded from the `first` up to the `end`th, and returns all steps' values. */
  private evaluate(first: number, end: number): Float64Array {
    const { ends, length } = this.tape;
    this.workspace.kernels.evaluateTape(
      ends[first - 1] ?? 2,
      ends[end - 1],
      this.steps,
      this.constants,
      this.state,
      this.values,
    );
    return this.workspace.floatView(this.values, length);
  }

  private differentiate(first: number, end: number, heldShare: number): Float64Array {
    const { ends, length } = this.tape;
    const [from, to] = [ends[first - 1] ?? 2, ends[end - 1]];
    const adjoints = this.workspace.floatView(this.adjoints, length).fill(0, from, to);
    for (let row = first; row < end; row++) adjoints[ends[row] - 1] = 1;
    this.workspace.kernels.differentiateTape(
      from,
      to,
      this.steps,
      this.constants,
      this.values,
      this.adjoints,
      heldShare,
    );
    return adjoints;
  }

  /** By the equations' numbers. Those recorded outside the given range are left zero. */
  residual(first = 0, end = this.tape.ends.length): Float64Array {
    const { equations, ends, size } = this.tape;
    const [values, residual] = [this.evaluate(first, end), new Float64Array(size)];
    for (let row = first; row < end; row++) residual[equations[row]] = values[ends[row] - 1];
    return residual;
  }

  /** With a `heldShare` of 0, held terms count as constants. */
  jacobian(heldShare = 1, first = 0, end = this.tape.ends.length): Triplets {
    const { equations, steps, constants, size } = this.tape;
    const { reads, firstReads } = this;
    const count = firstReads[end] - firstReads[first];
    const [rows, columns, values] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
    this.evaluate(first, end);
    const adjoints = this.differentiate(first, end, heldShare);
    for (let row = first, entry = 0; row < end; row++) {
      for (let k = firstReads[row]; k < firstReads[row + 1]; k++, entry++) {
        rows[entry] = equations[row];
        columns[entry] = steps[3 * reads[k] + 1];
        values[entry] = adjoints[reads[k]] * constants[reads[k]];
      }
    }
    return { size, rows, columns, values };
  }

  /**
   * Solves a run of equations for their own unknowns, with held terms and all other unknowns fixed, and moves those by
   * `factor` of the way. Each may involve only its neighbors in the run. Returns the largest move, or NaN.
   */
  relax(first: number, end: number, factor: number): number {
    const { equations, ends, steps, constants } = this.tape;
    const { reads, firstReads } = this;
    const count = end - first;
    const [below, diagonal, above, rhs] = [0, 1, 2, 3].map(() => new Float64Array(count));
    const values = this.evaluate(first, end);
    const adjoints = this.differentiate(first, end, 0);
    let total = 0;
    for (let row = first, i = 0; row < end; row++, i++) {
      rhs[i] = values[ends[row] - 1];
      for (let k = firstReads[row]; k < firstReads[row + 1]; k++) {
        const column = steps[3 * reads[k] + 1];
        const slope = adjoints[reads[k]] * constants[reads[k]];
        if (column === equations[row]) diagonal[i] += slope;
        else if (column === equations[row - 1]) below[i] += slope;
        else if (column === equations[row + 1]) above[i] += slope;
      }
      total += rhs[i] + below[i] + diagonal[i] + above[i];
    }
    if (!(Math.abs(total) < 1e100)) return NaN;
    solveTridiagonal(below.subarray(1), diagonal, above.subarray(0, -1), rhs, rhs);
    const { x } = this;
    let most = 0;
    for (let i = 0; i < count; i++) {
      x[equations[first + i]] -= factor * rhs[i];
      most = Math.max(most, Math.abs(factor * rhs[i]));
    }
    return most;
  }
}
