import * as v from 'valibot';
import { ConvergenceError } from '../../core/errors';
import { checkRange } from '../../core/limits';
import { commonOptions, Monitor, type Options, type Report } from '../../core/options';
import { object, type Point, parse, positive } from '../../core/schema';
import { formatList } from '../../core/text';
import { along, cross, times } from '../../geometry/plane/vector';
import { type Domain, domainSchema } from '../../geometry/shape';
import { type Attempt, adapt } from '../../methods/trefftz/adapt';
import { describeObstacle } from '../../methods/trefftz/estimate';
import { apply, cartesian, conjugateLaplacian, laplacian, scaled } from '../../methods/trefftz/functionals';
import { type Corner, type Edge, Region } from '../../methods/trefftz/region';
import { readJet } from '../biharmonic/result';
import {
  type FlowEdge,
  type FlowEdges,
  type FlowSide,
  flowBoundary,
  flowEdgesSchema,
  type OpenEdge,
} from '../flow-edges';
import { Interior, outlineFirst } from '../interior';
import { withView } from '../view';
import { conditionOf } from './conditions';
import { integrateBoundary, jumpClearance, type SideLoad } from './forces';
import { type FlowField, flowLength, stokesView } from './stokes-view';

export interface StokesProblem {
  shape: Domain;
  /** The dynamic viscosity. */
  viscosity: number;
  /** An edge that has no condition is 'no-slip'. */
  edges: FlowEdges<FlowEdge | OpenEdge>;
}

export interface StokesOptions extends Options {
  /** Whether runs of short edges are solved as the curves that they stand for. Default: true for meshes only. */
  fitCurves?: boolean;
  method?: { type: 'trefftz' };
}

/** By edge name, and per unit depth. */
export interface StokesSummary {
  /** The force of the fluid on each edge. */
  forces: Record<string, Point>;
  /** Its moment about the origin, anticlockwise. */
  torques: Record<string, number>;
  /** The flow out through each edge. */
  fluxes: Record<string, number>;
  report: Report;
}

/** Each function of a point raises InputError outside the domain. */
export interface StokesResult extends StokesSummary {
  /** ψ, with u = ∂ψ/∂y and v = −∂ψ/∂x. It is 0 on the outline's first wall. */
  streamFunction(x: number, y: number): number;
  velocity(x: number, y: number): Point;
  /** ∂v/∂x − ∂u/∂y. */
  vorticity(x: number, y: number): number;
  /** Its mean over the domain is 0, unless an edge sets it. */
  pressure(x: number, y: number): number;
  toJSON(): StokesSummary;
}

const problemSchema = object({ shape: domainSchema, viscosity: positive, edges: flowEdgesSchema });
const optionsSchema = object({
  ...commonOptions,
  fitCurves: v.optional(v.boolean()),
  method: v.optional(object({ type: v.picklist(['trefftz']) })),
});

type FlowPart = Edge & { flow: FlowSide };
const flowOf = (edge: Edge): FlowSide => (edge as FlowPart).flow;

function sumByName(
  loads: SideLoad[],
  viscosity: number,
  { domain: { frame } }: Interior,
): Omit<StokesSummary, 'report'> {
  const totals = new Map<string, { force: Point; torque: number; flux: number }>();
  for (const { side, force, torque, flux } of loads) {
    const total = totals.get(side.name) ?? { force: [0, 0], torque: 0, flux: 0 };
    total.force = along(total.force, force, viscosity);
    total.torque += viscosity * frame.extent * torque + cross(frame.center, times(force, viscosity));
    if (flowOf(side).style === 'open') total.flux += frame.extent * flux;
    totals.set(side.name, total);
  }
  const column = <Key extends 'force' | 'torque' | 'flux'>(key: Key): Record<string, SideLoad[Key]> =>
    Object.fromEntries([...totals].map(([name, total]) => [name, total[key] as SideLoad[Key]]));
  return { forces: column('force'), torques: column('torque'), fluxes: column('flux') };
}

function fieldOf(
  { solution }: Attempt,
  region: Region,
  interior: Interior,
  viscosity: number,
  meanPressure: number,
): FlowField {
  const { extent } = interior.domain.frame;
  const [[value], [byX, byY]] = [cartesian(0), cartesian(1)];
  const readers = [
    scaled(value, extent),
    byY,
    scaled(byX, -1),
    scaled(laplacian(), -1 / extent),
    scaled(conjugateLaplacian(), -viscosity / extent),
  ];
  const outline = region.sides.filter(({ loop }) => loop === 0);
  const wall = outline.find((side) => flowOf(side).style !== 'open');
  const origin = interior.domain.frame.toUser(wall ? wall.curve.at(0.5) : outline[0].curve.at(0));
  const offsets = [
    apply(readers[0], interior.evaluate(solution, region.corners, origin, true)),
    0,
    0,
    0,
    (meanPressure * viscosity) / extent,
  ];
  return (points, areInside) => {
    const parts = interior.evaluate(solution, region.corners, points, areInside);
    return new Float64Array((flowLength * points.length) / 2).map(
      (_, i) => apply(readers[i % flowLength], parts, Math.floor(i / flowLength)) - offsets[i % flowLength],
    );
  };
}

/**
 * Solves slow viscous flow in a plane domain. `options.tolerance` bounds the velocity's error over the largest speed,
 * away from corners. It defaults to 1e-6, or to 1e-4 on fitted curves, and the solver then goes on while that is cheap.
 */
export function solveStokes(problem: StokesProblem, options: StokesOptions = {}): StokesResult {
  const { shape, viscosity, edges } = parse(problemSchema, problem);
  const { fitCurves, method, ...common } = parse(optionsSchema, options, 'options');
  const monitor = new Monitor(common);
  const boundary = flowBoundary(shape, edges, fitCurves);
  const { frame } = boundary.domain;
  const interior = new Interior(boundary.domain);
  const toEdge = (flow: FlowSide): FlowPart => {
    const condition = conditionOf(flow, viscosity / frame.extent);
    return { flow, condition, curve: flow.curve, name: flow.name, isApproximate: flow.edge.isApproximate };
  };
  const region = new Region(outlineFirst(boundary.loops, 'shape').map((loop) => loop.edges.map(toEdge)));
  const sides = region.sides.map(flowOf);
  const isFitted = sides.some(({ curve, edge }) => curve.knots || edge.isApproximate);
  const tolerance = common.tolerance ?? (isFitted ? 1e-4 : 1e-6);
  const model = {
    region,
    probes: interior.probes(),
    gauges: cartesian(1).map((gauge) => scaled(gauge, region.thickness)),
  };
  const { plan, best, obstacle } = adapt(model, {
    tolerance,
    aim: common.tolerance ?? 1e-4 * tolerance,
    isFlow: true,
    monitor,
  });
  const failure = obstacle && describeObstacle(obstacle, tolerance, best?.errorEstimate);
  if (!best) throw new ConvergenceError(failure as string);

  const jumps = new Set(region.corners.filter(({ jump }) => jump > 1e-4));
  const { loads, meanPressure } = integrateBoundary(
    region,
    plan,
    best,
    jumps,
    sides.every(({ type }) => type !== 'open'),
  );
  const field = fieldOf(best, region, interior, viscosity, meanPressure);
  const list = (corners: Iterable<Corner>): string =>
    formatList(
      [...corners].map(({ at }) => frame.describe(at)),
      6,
    );
  const singular = region.corners.filter((corner) => corner.isSingular && !jumps.has(corner));
  const hasSource = best.logColumns.some(
    (column) => Math.abs(best.coefficients[column + 3]) > (1e-9 + 10 * best.errorEstimate) * best.size,
  );
  const warnings = [
    ...boundary.domain.warnings.map((warning) => warning.replace(/ A simply supported .*shrink\./, '')),
    jumps.size > 0 &&
      `The velocity jumps at ${list(jumps)}, so the forces on the edges that meet there are infinite. They are summed to within ${jumpClearance} of the domain's size.`,
    singular.length > 0 && `Pressure and vorticity are infinite at ${list(singular)}.`,
    hasSource && 'Fluid enters or leaves through a hole, so the stream function jumps along a line from there.',
  ].filter((warning) => typeof warning === 'string');
  const report = { method: 'trefftz', unknowns: best.basis.size, errorEstimate: best.errorEstimate, warnings };
  const summary = { ...sumByName(loads, viscosity, interior), report };
  checkRange('The velocities and the viscosity give forces', ...Object.values(summary.torques));
  const read = (x: number, y: number): number[] => readJet([x, y], (point) => field(point));
  const result: StokesResult = {
    streamFunction: (x, y) => read(x, y)[0],
    velocity: (x, y) => read(x, y).slice(1, 3) as Point,
    vorticity: (x, y) => read(x, y)[3],
    pressure: (x, y) => read(x, y)[4],
    ...summary,
    toJSON: () => summary,
  };
  const singularPoints = [...jumps, ...singular].map(({ at }) => frame.toUser(at));
  withView(result, () => stokesView(field, interior, boundary, singularPoints, best.errorEstimate));
  if (failure) throw new ConvergenceError(failure, result);
  return result;
}
