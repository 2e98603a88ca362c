// Automatic accuracy: raise the degree by two at a time, add layers where corners need them, and halve cells where the
// degree alone is slow, until two solutions agree. Comparing neighbouring degrees can underestimate fourfold.
import { LimitError, SingularMatrixError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { CellMesh } from '../../geometry/cells/cell-mesh';
import { isolateVertices } from '../../geometry/cells/refine';
import { type Workspace, withWorkspace } from '../../wasm/workspace';
import type { CellField } from '../cell-field';
import type { Corner } from './corners';
import { Grading } from './grading';
import { findIndicators } from './indicators';
import type { Model, Piecewise } from './model';
import { resolveData } from './resolve-data';
import { Space } from './space';

export interface Solution {
  space: Space;
  fields: CellField[];
  roundingError: number;
}

export interface Analysis<Found extends Solution> {
  /** Data beside the model's that the mesh must resolve. */
  data: Piecewise[];
  /** Whether the error is that of the deflection at each point, and not of an energy. */
  isPointwise: boolean;
  solve(workspace: Workspace, space: Space, closed: readonly Corner[], accuracy: number): Found;
  /** The relative difference of two solutions. */
  compare(previous: Found, current: Found): number;
}

export interface Settings {
  /** Absent to solve once, with the degree and layers given. */
  tolerance?: number;
  /** A looser tolerance, which is enough once the work has grown large or stalled. */
  fallback?: number;
  /** The degree, or the first one. */
  degree?: number;
  layers?: number;
  monitor: Monitor;
}

export interface Outcome<Found> {
  /** The best solution. It is absent only if the first failed. */
  solution?: Found;
  errorEstimate?: number;
  /** Why the tolerance was not met, if it was not. */
  obstacle?: 'time' | 'size' | 'rounding' | 'stagnation';
}

const highestDegree = 13;
/** Below this, two solutions differ by their rounding. */
const leastEstimate = 1e-13;
/** Steps in a row that may fail to halve the estimate. */
const patience = 4;
/** In unknowns. */
const largeWork = 40_000;

function firstDegree(tolerance: number, cells: number): number {
  if (cells > 1000) return 3;
  return tolerance < 5e-8 ? 7 : tolerance < 5e-6 ? 5 : 3;
}

function solveOnce<Found extends Solution>(
  model: Model,
  corners: Corner[],
  settings: Settings,
  analysis: Analysis<Found>,
): Found {
  const { degree = 5, layers = 0, monitor } = settings;
  const plain = CellMesh.of(model.layout);
  const { mesh, closed } =
    layers > 0
      ? new Grading(
          model,
          corners,
          isolateVertices(plain, new Set(corners.map(({ vertex }) => vertex))),
          layers,
          0,
        ).build(degree)
      : { mesh: plain, closed: [] };
  const space = new Space(model, mesh, degree);
  monitor.report({ stage: `degree ${degree} on ${mesh.cells.length} cells`, unknowns: space.numbering.freeCount });
  return withWorkspace((workspace) => analysis.solve(workspace, space, closed, 1e-12));
}

function refineUntilMet<Found extends Solution>(
  model: Model,
  corners: Corner[],
  { tolerance, fallback = 0, monitor, ...start }: Settings & { tolerance: number },
  analysis: Analysis<Found>,
  best: Outcome<Found>,
): Outcome<Found>['obstacle'] {
  const isolated = isolateVertices(CellMesh.of(model.layout), new Set(corners.map(({ vertex }) => vertex)));
  const coarse = resolveData(isolated, [...analysis.data, model.rigidityFactor, () => model.foundation], tolerance);
  const grading = new Grading(model, corners, coarse, start.layers ?? 1, tolerance);
  /** About the degree at which smooth problems meet the tolerance. */
  const expectedDegree = Math.min(highestDegree, 1 - 1.5 * Math.log10(tolerance));
  let degree = start.degree ?? firstDegree(tolerance, coarse.cells.length);
  let [previous, previousChange]: [Found | undefined, number] = [undefined, Infinity];
  for (let idle = 0, mark = Infinity; idle < patience; idle++) {
    const { mesh, closed } = grading.build(degree);
    const space = new Space(model, mesh, degree);
    const stage = `degree ${degree} on ${mesh.cells.length} cells`;
    monitor.report({ stage, unknowns: space.numbering.freeCount, errorEstimate: best.errorEstimate });
    const solution: Found = withWorkspace((workspace) =>
      analysis.solve(workspace, space, closed, Math.min(1e-6, tolerance / 100)),
    );
    const indicators = findIndicators(space, solution.fields, corners, new Set(closed));
    const isComparable = previous !== undefined && degree > previous.space.degree;
    const change: number = previous && isComparable ? analysis.compare(previous, solution) : Infinity;
    const spread = indicators.corners.reduce((sum, { spread }) => sum + spread.error, 0);
    const local = indicators.corners.reduce((most, { local }) => Math.max(most, local.error), 0);
    const estimate = change + solution.roundingError + spread + (analysis.isPointwise ? local : 0);
    if (estimate <= (best.errorEstimate ?? Infinity)) {
      Object.assign(best, { solution, errorEstimate: estimate < Infinity ? estimate : undefined });
    }
    if (estimate <= (space.numbering.freeCount > largeWork ? Math.max(tolerance, fallback) : tolerance))
      return undefined;
    if (monitor.isOutOfTime) return 'time';
    if (solution.roundingError > tolerance || estimate < leastEstimate) return 'rounding';
    // A large change says only that the solution is not resolved yet.
    if (estimate < mark / 2 || (isComparable && change > 0.03 && mesh.cells.length < 20_000))
      [idle, mark] = [-1, estimate];

    grading.deepen(
      indicators.corners,
      Math.min(1, (degree / Math.max(expectedDegree, degree + 2)) ** 8),
      analysis.isPointwise,
    );
    const isSlow = change > tolerance && (change > previousChange / 5 || change > 0.1 || degree >= highestDegree - 2);
    if (isComparable && isSlow) grading.refine(indicators.cells);
    [previous, previousChange] = [solution, change];
    degree = degree < highestDegree ? degree + 2 : highestDegree - 4;
  }
  return 'stagnation';
}

export function adapt<Found extends Solution>(
  model: Model,
  corners: Corner[],
  settings: Settings,
  analysis: Analysis<Found>,
): Outcome<Found> {
  const { tolerance } = settings;
  const best: Outcome<Found> = {};
  try {
    if (tolerance === undefined) best.solution = solveOnce(model, corners, settings, analysis);
    else best.obstacle = refineUntilMet(model, corners, { ...settings, tolerance }, analysis, best);
  } catch (error) {
    if (error instanceof SingularMatrixError) best.obstacle = 'rounding';
    else if (error instanceof LimitError && best.solution) best.obstacle = 'size';
    else throw error;
  }
  if ((best.errorEstimate ?? Infinity) <= (settings.fallback ?? 0)) best.obstacle = undefined;
  return best;
}
