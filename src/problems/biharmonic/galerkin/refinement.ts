// Solving once as told, or on ever finer meshes.
import { formatNumber } from '../../../core/text';
import type { MappedMesh } from '../../../geometry/mapped/mapped-mesh';
import { Refiner } from '../../../geometry/mapped/refine';
import { type Attempt, climb, type Outcome } from '../../../methods/galerkin/ladder';
import type { GalerkinTask } from './meshes';

const defaultTolerance = 1e-3;
/** With no tolerance given, an answer that is this good is accepted where a better one is out of reach. */
const fallbackTolerance = 0.05;

/** Automatic refinement stops before it passes this many. */
export const mostUnknowns = (dimension: number): number => (dimension === 3 ? 100_000 : 300_000);

export interface Refined<Found extends Attempt> {
  outcome: Outcome<Found>;
  warnings: string[];
  failure?: string;
}

const obstacles = {
  time: 'The time limit was reached. Raise timeLimitMs, or loosen the tolerance.',
  size: "Refining further would be too large. Loosen the tolerance, or near a singular corner use the method 'dg', which adapts its mesh.",
  rounding:
    'Refining further does not help, as when rounding errors prevail or the boundary data disagree. Loosen the tolerance.',
};

/** Searches with the user's tolerance or else `aim`, and judges the outcome. */
export function settle<Found extends Attempt>(
  { options }: GalerkinTask<unknown>,
  search: (tolerance: number) => Outcome<Found>,
  aim = defaultTolerance,
): Refined<Found> {
  const { tolerance = aim } = options;
  const outcome = search(tolerance);
  const { obstacle, errorEstimate = Infinity } = outcome;
  if (!obstacle) return { outcome, warnings: [] };
  const reached =
    errorEstimate === Infinity
      ? 'There is no error estimate yet'
      : `The error estimate is ${formatNumber(errorEstimate, 2)}`;
  if (options.tolerance === undefined && obstacle !== 'time' && errorEstimate <= fallbackTolerance) {
    return { outcome, warnings: [`${reached}. The usual ${aim} was out of reach.`] };
  }
  return { outcome, warnings: [], failure: `${reached}, and the tolerance is ${tolerance}. ${obstacles[obstacle]}` };
}

/** `solve` halves the cells `level` times. With a degree and no tolerance it is called once. */
export function solveByLevels<Found extends Attempt>(
  task: GalerkinTask<{ degree?: unknown }>,
  solve: (level: number) => Found,
  aim?: number,
): Refined<Found> {
  const { dimension, settings, options, monitor } = task;
  if (settings.degree !== undefined && options.tolerance === undefined)
    return { outcome: { best: solve(0) }, warnings: [] };
  const attempt = (level: number, last?: Found): Found | undefined =>
    level > 1 && last && last.unknowns * 2 ** dimension > mostUnknowns(dimension) ? undefined : solve(level);
  return settle(task, (tolerance) => climb(attempt, tolerance, monitor), aim);
}

export function refineUniformly<Found extends Attempt>(
  task: GalerkinTask<{ degree?: unknown; refinements?: number }>,
  first: MappedMesh,
  solve: (mesh: MappedMesh) => Found,
  aim?: number,
): Refined<Found> {
  const refiner = new Refiner(first);
  let mesh = first;
  return solveByLevels(
    task,
    (level) => {
      mesh = refiner.refineAll(mesh, level === 0 ? (task.settings.refinements ?? 0) : 1).mesh;
      return solve(mesh);
    },
    aim,
  );
}
