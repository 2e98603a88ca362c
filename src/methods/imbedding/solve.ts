// Solves a flow on a staggered grid by one of four routes, and checks that the functional vanishes.
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import type { Point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { lu } from '../../linalg/matrix';
import { sparseMatrix } from '../../linalg/sparse/matrix';
import { type DampedSolver, levenbergMarquardt } from '../../numerics/nonlinear/levenberg-marquardt';
import { type RampSystem, ramp, settle } from '../../numerics/nonlinear/ramp';
import { factorTriplets, TapeRunner, type Triplets } from '../../numerics/nonlinear/tape-runner';
import { withWorkspace } from '../../wasm/workspace';
import { type StaggeredFlow, StaggeredSystem } from './equations';
import { fieldsOf, type StaggeredFields } from './fields';
import { coordinateAt } from './lattice';
import { type MarchSettings, march } from './march';
import { componentOf } from './terms';

export type ImbeddingSolver = 'newton' | 'levenberg-marquardt' | 'five-field' | 'splitting';

export interface ImbeddingSettings extends MarchSettings {
  solver: ImbeddingSolver;
  monitor: Monitor;
  /** The share of the Reynolds number at which a rough start converges. */
  easyStrength: number;
  describe(strength: number): string;
  /** A rough velocity, along x and y. */
  guess(at: Point): Point;
  /** Whether to try the guess at the full Reynolds number first. */
  trustsGuess: boolean;
}

export interface Imbedded {
  fields: StaggeredFields;
  unknowns: number;
  /** Factorisations, or steps of the march. */
  iterations: number;
  warnings: string[];
  obstacle?: string;
}

/** A stationary point whose J is more than this share of its yardstick is not a flow. */
const mostShare = 1e-6;

/** Least squares through the augmented system [I J; Jᵀ −D²], which unlike the normal equations keeps J's condition. */
function dampedSolver({ size, rows, columns, values }: Triplets): DampedSolver {
  const matrix = sparseMatrix({ size, rows, columns, values });
  const columnNorms = new Float64Array(size);
  for (let k = 0; k < values.length; k++) columnNorms[columns[k]] += values[k] ** 2;
  const count = values.length;
  const [left, right, entries] = [
    new Int32Array(2 * (count + size)),
    new Int32Array(2 * (count + size)),
    new Float64Array(2 * (count + size)),
  ];
  for (let k = 0; k < count; k++) {
    left[k] = right[count + k] = rows[k];
    right[k] = left[count + k] = size + columns[k];
    entries[k] = entries[count + k] = values[k];
  }
  for (let k = 0; k < 2 * size; k++) left[2 * count + k] = right[2 * count + k] = k;
  return {
    columnNorms: columnNorms.map(Math.sqrt),
    multiply: (x) => matrix.multiply(x),
    solve(rhs, damping) {
      entries.fill(1, 2 * count).set(
        damping.map((value) => -value * value),
        2 * count + size,
      );
      const factors = lu(sparseMatrix({ size: 2 * size, rows: left, columns: right, values: entries }));
      const padded = new Float64Array(2 * size);
      padded.set(rhs);
      const solution = factors.solve(padded).subarray(size);
      factors.dispose();
      return solution;
    },
  };
}

class Run {
  iterations = 0;
  readonly warnings: string[] = [];

  constructor(
    private readonly system: StaggeredSystem,
    private readonly runner: TapeRunner,
    private readonly settings: ImbeddingSettings,
  ) {}

  /** Each returns the unknowns, and why they are no solution if they are none. */
  byNewton(starts: Float64Array[], rough: Float64Array): [Float64Array, string?] {
    const { system, runner } = this;
    const { monitor, describe, easyStrength } = this.settings;
    const load = (x: Float64Array, strength: number): TapeRunner =>
      runner.load(x, system.parameters.with(0, system.flow.viscosity / strength));
    const equations: RampSystem = {
      scales: rough.map((_, k) => (system.nodes[k]?.field < 2 ? 1 : 100)),
      residual: (x, strength) => load(x, strength).residual(),
      factor: (x, strength) => {
        this.iterations++;
        return factorTriplets(load(x, strength).jacobian(), 'sparse');
      },
    };
    const settings = { tolerance: 1e-10, monitor, describe };
    let point: ReturnType<typeof settle>;
    for (const x of starts) point ??= settle(equations, { x, strength: 1 }, settings, 0.05);
    for (const share of [1, 0.1])
      point ??= settle(equations, { x: rough, strength: share * Math.min(1, easyStrength) }, settings, 0.05);
    const reached = point && ramp(equations, point, settings);
    if (!reached) return [rough, `Newton's method found no solution on the way to ${describe(1)}.`];
    return [
      reached.x,
      reached.strength < 1 ? `Continuation stalled at ${describe(reached.strength)}. Use more nodes.` : undefined,
    ];
  }

  byDescent(start: Float64Array): [Float64Array, string?] {
    const { system, runner } = this;
    const { monitor } = this.settings;
    const weights = start.map((_, k) => (k < system.nodes.length ? Math.sqrt(system.areaOf(system.nodes[k])) : 1));
    const residual = (x: Float64Array): Float64Array =>
      runner
        .load(x, system.parameters)
        .residual()
        .map((value, k) => value * weights[k]);
    let latest = start;
    const jacobian = (x: Float64Array): DampedSolver => {
      latest = x;
      if (monitor.isOutOfTime) throw new ConvergenceError('The time ran out.');
      monitor.report({ stage: `Descent step ${++this.iterations}`, unknowns: x.length });
      const entries = runner.load(x, system.parameters).jacobian();
      return dampedSolver({ ...entries, values: entries.values.map((value, k) => value * weights[entries.rows[k]]) });
    };
    try {
      return [levenbergMarquardt({ residual, jacobian, start }, { maxIterations: 200 }).solution];
    } catch (error) {
      if (error instanceof ConvergenceError) return [latest, 'The descent did not end. Use the solver "newton".'];
      throw error;
    }
  }

  bySplitting(rough: Float64Array): [Float64Array, string?] {
    const { system, settings } = this;
    const first = settings.trustsGuess ? 1 : Math.min(1, settings.easyStrength / 5);
    const stages = Math.ceil(Math.log(1 / first) / Math.log(1.5));
    const viscosities = Array.from(
      { length: stages + 1 },
      (_, k) => system.flow.viscosity / first ** ((stages - k) / (stages || 1)),
    );
    let failure: string | undefined;
    // The default step is only a guide, so a march that diverges starts again with a third of it.
    for (const share of settings.timeStep ? [1] : [1, 1 / 3, 1 / 9]) {
      const x = rough.slice();
      const outcome = march(system, this.runner, x, viscosities, { ...settings, share }, settings.monitor);
      [this.iterations, failure] = [outcome.steps, outcome.failure];
      if (!failure || settings.monitor.isOutOfTime) return [x, failure];
      if (!failure.startsWith('diverged') || outcome.steps > 1000) break;
    }
    this.warnings.push(`The march ${failure}, so Newton's method solved its equations.`);
    return this.byNewton([], rough);
  }
}

/** `coarse` is a solution on another grid, to start from. */
export function solveImbedded(flow: StaggeredFlow, settings: ImbeddingSettings, coarse?: StaggeredFields): Imbedded {
  const { solver, monitor, guess, trustsGuess } = settings;
  const system = new StaggeredSystem(flow, solver === 'five-field' || solver === 'splitting');
  const [rough, near] = [new Float64Array(system.size), new Float64Array(system.size)];
  for (const { index, field, i, j } of system.nodes) {
    const [s, t] = [i, j].map((position, axis) => coordinateAt(flow.coordinates.nodes[axis], position));
    if (field < 2) rough[index] = componentOf(guess(system.frameAt(i, j).at), system.frameAt(i, j), field);
    if (field < 3 && coarse) near[index] = (coarse.velocity[field] ?? coarse.pressure)(s, t);
  }
  const starts = [...(coarse ? [near] : []), ...(trustsGuess ? [rough] : [])];
  const length = system.size + system.parameters.length;
  const { x, failure, run } = withWorkspace((workspace) => {
    const run = new Run(system, new TapeRunner(workspace, system.record(), length), settings);
    const [x, failure] =
      solver === 'splitting'
        ? run.bySplitting(rough)
        : solver === 'levenberg-marquardt'
          ? run.byDescent(starts[0] ?? rough)
          : run.byNewton(starts, rough);
    return { x, failure, run };
  });
  const residual = withWorkspace((workspace) =>
    new TapeRunner(workspace, system.record(false), length).load(x, system.parameters).residual(),
  );
  const fields = fieldsOf(system, x, residual);
  const spurious =
    fields.functional > mostShare * fields.yardstick + 1e-20
      ? `The functional is ${formatNumber(fields.functional, 3)} and not near zero, so this stationary point is not a flow. Use more nodes, or another start.`
      : undefined;
  const obstacle = failure && monitor.isOutOfTime ? 'The time ran out. Raise timeLimitMs.' : (failure ?? spurious);
  return { fields, unknowns: system.size, iterations: run.iterations, warnings: run.warnings, obstacle };
}
