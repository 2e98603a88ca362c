// The Conte-Dames splitting of u_t = −Δ²u + f on the 13-point scheme, and its acceleration by pairs of steps
// (Tang and Christov, "An Operator Splitting Scheme for Biharmonic Equation with Accelerated Convergence").

import { largest } from '../../core/arrays';
import { lineLu } from '../../linalg/lines/batch';
import { linesAlong } from '../../linalg/lines/grid';
import { factorIn } from '../../linalg/matrix';
import { planSine } from '../../linalg/transforms/plan';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { type Clamping, centralSlope, planChain } from './chain';
import { denseCapacitance } from './dense-capacitance';
import { bendAt, type Edges, type Grid, nodeCount, nodeOnWall, stepOf, walls, writeEdges, zeroEdges } from './grid';
import { iteratedCapacitance } from './iterated-capacitance';
import { type IterationLimits, type IterationOutcome, iterateToGoal } from './iteration';
import { Modes } from './modes';
import type { GridSolution } from './refine';
import { poissonStage, stencilOf } from './schemes';

/** Δ²u = load, with u on every wall, the outward slope on the clamped ones, and Δu on the rest. */
export interface BiharmonicData {
  grid: Grid;
  load: Float64Array;
  edges: Edges[];
  slopes: Edges;
  isClamped: boolean[];
}

export interface SplittingDiagnostics {
  /** Conte-Dames steps, of which a pair has two. */
  steps: number;
  /** The time steps that the pairs take in turn. */
  tau: number[];
  theta: number;
  /** q: the ratio of the sizes of the last two plain steps, if θ was chosen from it. */
  contraction?: number;
  /** −ln of the factor by which a step cut the error, over the second half of the run. */
  rate: number;
  /** (θ + 2)/2: how many plain steps an accelerated one is worth, if those are slow. */
  predictedGain: number;
  history: IterationOutcome['history'];
}

/** From here on a pair amplifies some error. */
export const thetaBound = 2 + 2 * Math.SQRT2;

/** The θ at which a pair damps the slowest error, which a plain step multiplies by q, as much as the worst other. */
export const optimalTheta = (q: number): number => (2 * q * q + (Math.SQRT2 - 1) * q) / (2 * q * (1 - q) + 0.5);

export function thirteenPointClamping(isClamped: boolean[]): Clamping {
  const plan = isClamped.includes(false) ? denseCapacitance : iteratedCapacitance;
  return { isClamped, unknown: [1], rule: centralSlope, plan };
}

/** The steps in increment form, which takes any edge data: (1 + τδx⁴)(1 + τδy⁴)d = f − Δ²u, and u ← u + τd. */
class Stepper {
  readonly size: number;
  readonly u: Pointer;
  /** Zero on the boundary. */
  readonly change: Pointer;
  private readonly f: Pointer;
  private readonly laplacian: Pointer;
  private readonly stencils: Pointer[];
  private readonly solvers = new Map<number, ((values: Pointer) => void)[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly data: BiharmonicData,
    start: Float64Array,
  ) {
    const { grid, load, edges } = data;
    this.size = nodeCount(grid);
    writeEdges(grid, edges[0], start);
    [this.u, this.f] = [workspace.putFloats(start), workspace.putFloats(load)];
    [this.change, this.laplacian] = [workspace.zeros(this.size), workspace.zeros(this.size)];
    writeEdges(grid, edges[1], workspace.floatView(this.laplacian, this.size));
    this.stencils = [1, -1].map((sign) => workspace.putFloats(stencilOf(grid, [0, sign, sign, 0])));
  }

  /** Writes f − Δ²u to `change`. The ghost values enter through Δu on the clamped walls. */
  findResidual(): void {
    const { workspace, u, f, laplacian, stencils, size } = this;
    const { grid, edges, slopes, isClamped } = this.data;
    workspace.kernels.applyStencil(...grid.intervals, stencils[0], u, 0, u, laplacian);
    const [values, onWalls] = [workspace.floatView(u, size), workspace.floatView(laplacian, size)];
    for (const wall of walls.filter((each) => isClamped[each])) {
      const [edge, step] = [edges[0][wall], stepOf(grid, wall >> 1)];
      for (let i = 1; i < edge.length - 1; i++) {
        const inward = (values[nodeOnWall(grid, wall, i, 1)] - edge[i]) / step;
        onWalls[nodeOnWall(grid, wall, i)] = (2 * (inward + slopes[wall][i])) / step + bendAt(grid, wall, edge, i);
      }
    }
    workspace.kernels.applyStencil(...grid.intervals, stencils[1], laplacian, 1, f, this.change);
  }

  /** Factors 1 + τδ⁴ along an axis. A ghost equals the first inner value at a clamped wall, and else is its opposite. */
  private factor(tau: number, axis: number): (values: Pointer) => void {
    const { grid, isClamped } = this.data;
    const n = grid.intervals[axis];
    const weight = tau / stepOf(grid, axis) ** 4;
    const diagonals = [1, -4, 6, -4, 1].map((entry, d) => {
      const values = new Float64Array(n + 1).map((_, i) =>
        Math.min(i, n - i, i + d - 2, n - i - d + 2) > 0 ? entry : 0,
      );
      for (const end of d === 2 ? [0, 1] : []) values[end ? n - 1 : 1] += isClamped[2 * axis + end] ? 1 : -1;
      return { values: values.map((value) => weight * value + Number(d === 2)), isShared: true };
    });
    const shape = grid.intervals.map((count) => count + 1);
    return factorIn(this.workspace, lineLu(linesAlong(shape, axis), diagonals));
  }

  /** Moves u by `reach` times a plain step. */
  step(tau: number, reach = 1): void {
    const solvers = this.solvers.get(tau) ?? [this.factor(tau, 0), this.factor(tau, 1)];
    this.solvers.set(tau, solvers);
    this.findResidual();
    for (const solve of solvers) solve(this.change);
    this.workspace.kernels.axpy(this.size, reach * tau, this.change, this.u);
  }
}

/** Cubics across each axis in turn that meet the edge data. A start that does not is rough, and rough errors linger. */
function blendEdges({ grid, edges: [edges], slopes, isClamped }: BiharmonicData): Float64Array {
  const values = new Float64Array(nodeCount(grid));
  for (const axis of [0, 1]) {
    const [n, step] = [grid.intervals[axis], stepOf(grid, axis)];
    const gap = axis ? grid.intervals[0] + 1 : 1;
    for (let i = 0; i < edges[2 * axis].length; i++) {
      const [near, far] = [2 * axis, 2 * axis + 1].map((wall) => {
        const [a, b, c] = [0, 1, 2].map((depth) => values[nodeOnWall(grid, wall, i, depth)]);
        const slope = isClamped[wall] ? slopes[wall][i] - (3 * a - 4 * b + c) / (2 * step) : 0;
        return { value: edges[wall][i] - a, slope: slope * grid.size[axis] };
      });
      for (let k = 0, node = nodeOnWall(grid, 2 * axis, i); k <= n; k++, node += gap) {
        const t = k / n;
        const s = 1 - t;
        values[node] +=
          s * s * (near.value * (1 + 2 * t) - near.slope * t) + t * t * (far.value * (1 + 2 * s) - far.slope * s);
      }
    }
  }
  return values;
}

/** One τ damps only the errors near one wavelength, so these run from the longest that fits to the shortest. */
function tauCycle(grid: Grid): number[] {
  const shortest = Math.min(stepOf(grid, 0), stepOf(grid, 1)) ** 4 / 16;
  const cycle = [2e-3 * Math.min(...grid.size) ** 4];
  while (cycle[cycle.length - 1] > 4 * shortest) cycle.push(cycle[cycle.length - 1] / cycleFactor);
  return cycle;
}

const cycleFactor = 8;
const mostPlainSteps = 40;

/** Takes plain steps until the ratio of their sizes settles. */
function measureContraction(
  workspace: Workspace,
  stepper: Stepper,
  tau: number,
  most: number,
): [q: number, steps: number] {
  let [q, steps] = [0, 0];
  for (
    let size = Infinity, previous = Infinity;
    steps < most && (steps < 4 || Math.abs(q - previous) > 0.02 * (1 - q));
  ) {
    stepper.step(tau);
    steps++;
    const next = workspace.kernels.euclideanNorm(stepper.size, stepper.change);
    [previous, q, size] = [q, next / size || 0, next];
  }
  return [Math.min(q, 1), steps];
}

export function solveBySplitting(
  data: BiharmonicData,
  settings: IterationLimits & { tau?: number; theta?: number; start?: Float64Array },
): GridSolution & { iteration: SplittingDiagnostics } {
  return withWorkspace((workspace) => {
    const { grid, isClamped } = data;
    const stepper = new Stepper(workspace, data, settings.start ?? blendEdges(data));
    const { size, u, change } = stepper;
    const stage = poissonStage(grid, 'five-point');
    const precondition = planChain(
      new Modes(workspace, grid, planSine),
      [stage, stage],
      thirteenPointClamping(isClamped),
      1,
    );
    const estimate = (): number => {
      stepper.findResidual();
      const error = largest(precondition(workspace.getFloats(change, size), [zeroEdges(grid), zeroEdges(grid)])[0]);
      return error && error / (workspace.kernels.largestMagnitude(size, u) || error);
    };

    const tau = settings.tau === undefined ? tauCycle(grid) : [settings.tau];
    const plainSteps = Math.min(settings.maxSteps, tau.length > 1 ? 4 : mostPlainSteps);
    const [contraction, taken] =
      settings.theta === undefined ? measureContraction(workspace, stepper, tau[0], plainSteps) : [];
    // A cycle leaves the slow errors of one τ to the next, so a θ that is tuned to them would only spoil the quick ones.
    const theta = settings.theta ?? optimalTheta(Math.min(contraction ?? 0, tau.length > 1 ? 0.75 : 0.99));
    const advance = (): void => {
      for (const each of tau) {
        // The second step of a pair starts from (θ + 1)·u¹ − θ·u⁰.
        stepper.step(each, 1 + theta);
        stepper.step(each);
      }
    };
    const { steps, history, obstacle } = iterateToGoal(settings, 2 * tau.length, advance, estimate, taken);
    const last = history[history.length - 1];
    const middle = history.findLast(({ step }) => 2 * step <= steps) ?? history[0];
    const rate = last.error > 0 && middle !== last ? Math.log(middle.error / last.error) / (steps - middle.step) : 0;
    const iteration = { steps, tau, theta, contraction, rate, predictedGain: (theta + 2) / 2, history };
    return { levels: [workspace.getFloats(u, size)], iteration, iterationError: last.error, obstacle };
  });
}

/** u after `steps` plain steps that together span `time`. It is of first order in the step. */
export function march(
  data: BiharmonicData,
  start: Float64Array,
  { time, steps, monitor }: Pick<IterationLimits, 'monitor'> & { time: number; steps: number },
): GridSolution {
  return withWorkspace((workspace) => {
    const stepper = new Stepper(workspace, data, start);
    let taken = 0;
    for (; taken < steps && (taken === 0 || !monitor.isOutOfTime); taken++) stepper.step(time / steps);
    return { levels: [workspace.getFloats(stepper.u, stepper.size)], obstacle: taken < steps ? 'time' : undefined };
  });
}
