// The orthonormal sine modes of a grid's inner nodes, in which every stage of a chain is diagonal.
import { type GridLines, linesAlong } from '../../linalg/lines/grid';
import type { GridTransform } from '../../linalg/transforms/plan';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { axisAlong, type Grid, stepOf } from './grid';
import type { Stage } from './schemes';

/** Plans yₖ = 2 Σ xⱼ sin(π(k + 1)(j + 1)/(n + 1)) along every line. */
export type SinePlanner = (workspace: Workspace, lines: GridLines, type: 1, isInverse: false) => GridTransform;

export class Modes {
  /** The number of modes along each axis. */
  readonly counts: number[];
  readonly size: number;
  /** The eigenvalues of −δ² along each axis. */
  readonly eigenvalues: Float64Array[];
  private readonly tables: Pointer[];
  private readonly operators: Pointer;
  private readonly line: Pointer;
  private readonly gridPlans: ((values: Pointer) => void)[];
  private readonly linePlans: ((values: Pointer) => void)[];

  constructor(
    readonly workspace: Workspace,
    readonly grid: Grid,
    planSine: SinePlanner,
  ) {
    const counts = grid.intervals.map((n) => n - 1);
    this.counts = counts;
    this.size = counts[0] * counts[1];
    this.eigenvalues = grid.intervals.map((n, axis) =>
      new Float64Array(n - 1).map((_, k) => ((2 * Math.sin((Math.PI * (k + 1)) / (2 * n))) / stepOf(grid, axis)) ** 2),
    );
    this.tables = grid.intervals.map((n, axis) => {
      const table = workspace.zeros(4 * n);
      workspace.floatView(table, n).set(this.eigenvalues[axis]);
      workspace.floatView(table + 8 * n, n).set(this.weigh(axis, [1]));
      return table;
    });
    this.operators = workspace.floats(8);
    this.line = workspace.floats(Math.max(...counts));
    this.gridPlans = counts.map((_, axis) => planSine(workspace, linesAlong(counts, axis), 1, false));
    this.linePlans = counts.map((count) => planSine(workspace, linesAlong([count], 0), 1, false));
  }

  /** For each mode of an axis, the weighted sum of its values at the inner nodes nearest the near or the far wall. */
  weigh(axis: number, weights: readonly number[], isFar = false): Float64Array {
    const n = this.grid.intervals[axis];
    return new Float64Array(n - 1).map((_, k) => {
      const sum = weights.reduce((total, weight, i) => total + weight * Math.sin((Math.PI * (k + 1) * (i + 1)) / n), 0);
      return (isFar && k & 1 ? -sum : sum) * Math.sqrt(2 / n);
    });
  }

  /** From values at the inner nodes to modes, or back, in place. The result is `gain` times too large. */
  transform(values: Pointer): void {
    for (const plan of this.gridPlans) plan(values);
  }

  get gain(): number {
    return 2 * Math.sqrt(this.grid.intervals[0] * this.grid.intervals[1]);
  }

  /** From values at a wall's inner nodes to modes, or back. `entry` counts from 0. */
  transformWall(wall: number, entry: (i: number) => number): Float64Array {
    const axis = axisAlong(wall);
    const values = new Float64Array(this.counts[axis]).map((_, i) => entry(i));
    if (values.every((value) => value === 0)) return values;
    this.workspace.floatView(this.line, values.length).set(values);
    this.linePlans[axis](this.line);
    this.workspace.kernels.scale(values.length, (2 * values.length + 2) ** -0.5, this.line);
    return this.workspace.getFloats(this.line, values.length, values);
  }

  /** Solves one stage. `sources` holds, for each wall, the modes of a further right side at the nodes beside it. */
  solve({ left, right }: Stage, sources: Float64Array[], from: Pointer, to: Pointer): void {
    const { workspace, tables, operators } = this;
    const { intervals } = this.grid;
    intervals.forEach((n, axis) => {
      const [near, far] = sources.slice(2 - 2 * axis);
      const table = workspace.floatView(tables[axis], 4 * n);
      for (let k = 0; k < n - 1; k++) {
        table[2 * n + k] = near[k] + far[k];
        table[3 * n + k] = near[k] - far[k];
      }
    });
    workspace.floatView(operators, 8).set([...left, ...right]);
    workspace.kernels.solveModes(...intervals, tables[0], tables[1], operators, from, to);
  }

  /** The modes along a wall of the weighted sum of the rows of inner nodes nearest to it. */
  besideWall(wall: number, weights: readonly number[], values: Pointer): Float64Array {
    const { workspace, counts, line } = this;
    const profile = workspace.putFloats(this.weigh(wall >> 1, weights, wall % 2 === 1));
    workspace.kernels.gemv(axisAlong(wall), counts[0], counts[1], 1, values, counts[0], profile, 0, line);
    workspace.release(profile);
    return workspace.getFloats(line, counts[axisAlong(wall)]);
  }
}
