// Solving once as told, or on ever finer meshes.
import type { MappedMesh } from '../../../geometry/mapped/mapped-mesh';
import { Refiner } from '../../../geometry/mapped/refine';
import { type Attempt, climb, type Outcome } from '../../../methods/galerkin/ladder';
import type { GalerkinTask } from './meshes';

export const defaultTolerance = 1e-3;

/** Automatic refinement stops before it passes this many. */
export const mostUnknowns = (dimension: number): number => (dimension === 3 ? 100_000 : 300_000);

export interface Refined<Found extends Attempt> {
  outcome: Outcome<Found>;
  /** Undefined if the discretisation was fixed. */
  tolerance?: number;
}

/** `solve` halves the cells `level` times. With a degree and no tolerance it is called once. */
export function solveByLevels<Found extends Attempt>(
  task: GalerkinTask<{ degree?: unknown }>,
  solve: (level: number) => Found,
  fallback = defaultTolerance,
): Refined<Found> {
  const { dimension, settings, options, monitor } = task;
  if (settings.degree !== undefined && options.tolerance === undefined) return { outcome: { best: solve(0) } };
  const { tolerance = fallback } = options;
  const attempt = (level: number, last?: Found): Found | undefined =>
    level > 1 && last && last.unknowns * 2 ** dimension > mostUnknowns(dimension) ? undefined : solve(level);
  return { outcome: climb(attempt, tolerance, monitor), tolerance };
}

export function refineUniformly<Found extends Attempt>(
  task: GalerkinTask<{ degree?: unknown; refinements?: number }>,
  first: MappedMesh,
  solve: (mesh: MappedMesh) => Found,
  fallback?: number,
): Refined<Found> {
  const refiner = new Refiner(first);
  let mesh = first;
  return solveByLevels(
    task,
    (level) => {
      mesh = refiner.refineAll(mesh, level === 0 ? (task.settings.refinements ?? 0) : 1).mesh;
      return solve(mesh);
    },
    fallback,
  );
}
