// A drop by coupled Newton on spectral elements, with a ramp from a slow sphere or by arclength along one parameter.

import { plus } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { type AdaptiveProblem, type AdaptiveSettings, type Attempt, solveAdaptively } from '../../methods/quads/adapt';
import { valueAt } from '../../methods/quads/locate';
import { type Interval, QuadMesh } from '../../methods/quads/quad-mesh';
import { flowDifference } from '../../methods/stream-vorticity/field';
import { flowIndicators } from '../../methods/stream-vorticity/solve';
import { type ExteriorCondition, nearness } from '../body-flow/exterior';
import {
  dissipationDrag,
  eddiesOf,
  largestSurfaceVorticity,
  pressureDatum,
  separationOf,
  surfaceSpeed,
  traceOf,
} from '../body-flow/measures';
import { unbounded } from '../body-flow/outside';
import { FlowReader } from '../viscous/spectral';
import type { DropParameters } from './balance';
import { type BranchSystem, followBranch, startOf } from './branch';
import { crowded, extentsOf, outlineAngles, outlineOf } from './outline';
import type { DropPath, DropProblem, Solved } from './problem';
import { hasSharpRear, type SphereMesh, sphereMesh } from './shape';
import { type DropFlow, DropSystem, easyStrength, rampedTo } from './system';

type Gist = Pick<DropFlow, 'shape' | 'gradient'>;

const dragOf = ({ gradient }: Gist): number => (8 * gradient) / 3;

const aspectOf = ({ shape }: Gist, { crowding }: SphereMesh): number =>
  extentsOf(outlineAngles().map(outlineOf(shape, crowding))).aspectRatio;

/** The sum of the squares of the last modes. */
const tailOf = (shape: Float64Array): number => shape.subarray(-3).reduce((sum, mode) => sum + mode ** 2, 0);

export const describe = ({ reynolds, weber }: DropParameters, strength = 1): string =>
  `Re = ${formatNumber(strength * reynolds, 4)}, We = ${formatNumber(strength * weber, 4)}`;

/** The mesh where the nodes have gone, and the point of each region that has given values of u and v. */
function movedMesh({ space, metrics }: DropFlow['field']) {
  const { mesh, rule } = space;
  const moves = [plus(metrics.x, -1, space.metrics.x), plus(metrics.y, -1, space.metrics.y)];
  const quads = mesh.quads.map((quad, cell) => {
    const [[left, right], [bottom, top]] = quad.box;
    const map = (u: number, v: number): Point => {
      const site = { cell, xi: (u - left) / (right - left), eta: (v - bottom) / (top - bottom) };
      return quad.map(u, v).map((part, axis) => part + valueAt(rule, moves[axis], site)) as Point;
    };
    return { ...quad, map };
  });
  const pointIn = (region: number) => (u: number, v: number) => {
    const holds = ([from, to]: Interval, at: number): boolean => from <= at && at <= to;
    const own = quads.find((quad) => quad.region === region && holds(quad.box[0], u) && holds(quad.box[1], v));
    return (own ?? mesh.quads[0]).map(u, v);
  };
  return { moved: new QuadMesh(quads), pointIn };
}

function solvedOf(flow: DropFlow, { reach, crowding }: SphereMesh): Solved {
  const { field, shape, centroid, parameters } = flow;
  const { moved, pointIn } = movedMesh(field);
  const [outline, outside] = [outlineOf(shape, crowding), pointIn(0)];
  const surface = traceOf(field, 'surface');
  const speed = surfaceSpeed(field, surface);
  const outerPressure = (v: number): number => surface.at(field.pressure, v) - pressureDatum(field);
  return {
    parameters,
    centroid,
    dragCoefficient: dragOf(flow),
    dissipationDrag: dissipationDrag(field),
    separation: separationOf(field),
    maxSurfaceVorticity: largestSurfaceVorticity(field),
    eddies: eddiesOf(field),
    probe: unbounded(new FlowReader(field, (region) => pressureDatum(field, region), moved).probe, reach, true),
    outside: (u, v) => (u === 0 ? outline(v) : outside(u, v)),
    ...(field.fluids.length > 1 && { inside: pointIn(1) }),
    surfaceAt: (v) => ({ speed: speed(v), vorticity: surface.at(field.vorticity, v), pressure: outerPressure(v) }),
  };
}

function taskOf(
  parameters: DropParameters,
  sphere: SphereMesh,
  archimedes?: number,
): AdaptiveProblem<ExteriorCondition, DropFlow> & { isResolved(flow: DropFlow): boolean } {
  const weight = nearness(3);
  return {
    mesh: sphere.mesh,
    easyStrength: easyStrength(parameters),
    describe: (strength) => describe(rampedTo(parameters, strength)),
    discretize: (space) => new DropSystem(space, sphere, parameters, archimedes),
    difference(coarse, fine) {
      const [short, long] = [coarse, fine].map(
        ({ field, centroid }) => (eddiesOf(field).at(-1)?.[1] ?? NaN) - centroid,
      );
      const changes = [dragOf, aspectOf].map((measure) =>
        Math.abs(measure(coarse, sphere) / measure(fine, sphere) - 1),
      );
      return Math.max(
        ...changes,
        flowDifference(coarse.field, fine.field, weight),
        Math.abs(short - long) / 5 / Math.max(1, long) || 0,
      );
    },
    isResolved: ({ shape }) => tailOf(shape) < 1e-4,
    indicators({ field, shape }) {
      // More cells along the surface bring more modes of the shape.
      const indicators = flowIndicators(field, weight);
      const tail = tailOf(shape);
      for (const { cell, range } of traceOf(field, 'surface').borders)
        indicators[2 * cell + 1] +=
          tail * (crowded(range[1], sphere.crowding)[0] - crowded(range[0], sphere.crowding)[0]) ** 2;
      return indicators;
    },
  };
}

/** Follows the branch on the grid that suits its start. The end is then refined like any other solution. */
function follow(parameters: DropParameters, path: DropPath, settings: AdaptiveSettings): Attempt<Solved> {
  const start = startOf(parameters, path);
  const sphere = sphereMesh(
    { ...parameters, reynolds: Math.max(parameters.reynolds, start.reynolds) },
    settings.tolerance,
    [start, parameters].some(hasSharpRear),
  );
  const fixed = settings.fixed ?? { degree: 6, refinements: 0 };
  const { solution: first, obstacle, unknowns } = solveAdaptively(taskOf(start, sphere), { ...settings, fixed });
  if (obstacle || !first)
    return {
      solution: first && solvedOf(first, sphere),
      unknowns,
      obstacle: `${obstacle} That was on the way to continuation.from.`,
    };
  const { space } = first.field;
  const system = new DropSystem(space, sphere, start);
  // A fold is found from the tangent, which must be more exact than a Newton step.
  system.estimate.share = 1e-3;
  const equations: BranchSystem = {
    start: system.start(first, 1),
    scales: system.scales,
    size: system.size,
    residual: (x, at) => system.residual(x, 1, at),
    factor: (x, at) => system.factor(x, 1, system.residual(x, 1, at), at),
    measure(x, at) {
      const gist = system.gistOf(x, 1, at);
      return { dragCoefficient: dragOf(gist), aspectRatio: aspectOf(gist, sphere) };
    },
    visit: (x) => system.remesh(x),
  };
  const { x, parameters: reached, branch, failure } = followBranch(equations, parameters, path, settings.monitor);
  const end = system.solution({ x, strength: 1 }, reached);
  const { solution = end, ...attempt }: Attempt<DropFlow> =
    failure || settings.fixed
      ? { unknowns, obstacle: failure }
      : solveAdaptively({ ...taskOf(parameters, sphere), seed: { space, solution: end } }, settings);
  return { ...attempt, solution: { ...solvedOf(solution, sphere), branch } };
}

export function solveByElements(
  { continuation: path, ...parameters }: DropProblem,
  settings: AdaptiveSettings,
  archimedes?: number,
): Attempt<Solved> {
  if (path) return follow(parameters, path, settings);
  const sphere = sphereMesh(parameters, settings.tolerance);
  const { solution, ...attempt } = solveAdaptively(taskOf(parameters, sphere, archimedes), settings);
  const hint = " A continuation in 'weber' tells whether the branch turns back there.";
  const obstacle = attempt.obstacle?.startsWith('Continuation stalled') ? attempt.obstacle + hint : attempt.obstacle;
  return { ...attempt, obstacle, solution: solution && solvedOf(solution, sphere) };
}
