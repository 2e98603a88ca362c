// The edges of a viscous flow in a plane domain: their conditions, the flux through them, and the stream function there.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import { type Fn2, toSampler } from '../core/functions';
import { byName, fn2, isRecord, object, type Point } from '../core/schema';
import { formatList, formatNumber } from '../core/text';
import type { PlaneDomain } from '../geometry/plane/domain';
import { snapDistance } from '../geometry/plane/frame';
import { type Loop, type LoopEdge, orientedLoops } from '../geometry/plane/loops';
import { meshDomain } from '../geometry/plane/mesh-domain';
import { shapeDomain } from '../geometry/plane/shape-domain';
import { cross, distance, dot, norm } from '../geometry/plane/vector';
import type { Domain } from '../geometry/shape';
import { antiderivative } from '../numerics/quadrature/adaptive';
import { checkEdgeName } from './plate/supports';
import type { EdgeStyle } from './view';

/** A wall at rest, a wall without shear stress, or a given velocity, along the edge or through it. */
export type FlowEdge = 'no-slip' | 'slip' | { velocity: [Fn2, Fn2] };
/** Fluid crosses at right angles, against a given normal stress. On a straight edge that is the pressure. 'outflow' is 0. */
export type OpenEdge = 'outflow' | { pressure: Fn2 };
/** One condition, or conditions by edge name. An edge that has none is 'no-slip'. */
export type FlowEdges<Edge = FlowEdge> = Edge | Record<string, Edge>;

function isByName(edges: unknown): edges is Record<string, unknown> {
  if (!isRecord(edges)) return false;
  const isCondition = (entry: unknown): boolean => isRecord(entry) || /^(no-slip|slip|outflow)$/.test(String(entry));
  const entries = Object.entries(edges);
  return entries.every(([key, entry]) => isCondition(entry) || !(Array.isArray(entry) || key === 'pressure'));
}

const moving = object({ velocity: v.strictTuple([fn2, fn2], 'two components') });
const loaded = object({ pressure: fn2 });
const edgeSchema = v.lazy((input): v.GenericSchema => {
  if (!isRecord(input)) return v.picklist(['no-slip', 'slip', 'outflow']);
  return 'pressure' in input ? loaded : moving;
});
export const flowEdgesSchema = v.lazy(
  (input): v.GenericSchema => (isByName(input) ? byName(edgeSchema) : edgeSchema),
) as v.GenericSchema<FlowEdges<FlowEdge | OpenEdge>>;

/** Points are in the domain's frame, and t is the parameter of `curve`. Values are in the user's units. */
export interface FlowSide extends LoopEdge {
  /** The name under which the user chose its condition, or else the edge's own. */
  name: string;
  /** The condition as the user wrote it. */
  given: FlowEdge | OpenEdge;
  type: 'no-slip' | 'slip' | 'velocity' | 'open';
  style: EdgeStyle;
  /** Zero unless the type is 'velocity'. */
  velocity(point: Point): Point;
  /** Zero unless the type is 'open'. */
  pressure(point: Point): number;
  /** The largest given speed. */
  speed: number;
  /** The given flux out of the domain. */
  flux: number;
  /** ψ, from 0 at the start of the loop's first side. It means nothing in a loop with an open side. */
  streamFunction(t: number): number;
}

export interface FlowLoop extends Loop {
  edges: FlowSide[];
  /** The given flux out of the domain; exactly 0 if that is within the data's accuracy. */
  flux: number;
}

export interface FlowBoundary {
  domain: PlaneDomain;
  loops: FlowLoop[];
}

/** An imbalance below this share of the flux, as from data of seven digits, is spread over the edges that have flux. */
const fluxRounding = 1e-6;

type Given = FlowEdge | OpenEdge;

function toSide(
  part: LoopEdge,
  named: Record<string, Given>,
  field: (key: string) => string,
  domain: PlaneDomain,
): FlowSide {
  const { frame } = domain;
  const { edge, curve } = part;
  const key = edge.names.find((name) => Object.hasOwn(named, name));
  const given = key === undefined ? 'no-slip' : named[key];
  const sampler = (datum: Fn2, member: string): ((point: Point) => number) => {
    const sample = toSampler(datum, ['x', 'y'], `${field(key as string)}.${member}`);
    return (point) => sample(...frame.toUser(point));
  };
  const still = {
    ...part,
    given,
    name: key === undefined || key === 'default' ? edge.label : key,
    velocity: (): Point => [0, 0],
    pressure: () => 0,
    speed: 0,
    flux: 0,
    streamFunction: () => 0,
  };
  if (given === 'no-slip' || given === 'slip')
    return { ...still, type: given, style: given === 'slip' ? given : 'wall' };
  if (given === 'outflow' || 'pressure' in given) {
    const pressure = given === 'outflow' ? still.pressure : sampler(given.pressure, 'pressure');
    return { ...still, type: 'open', style: 'open', pressure };
  }
  const [u, w] = given.velocity.map((datum, axis) => sampler(datum, `velocity[${axis}]`));
  const velocity = (point: Point): Point => [u(point), w(point)];
  const speed = Math.max(...Array.from({ length: 32 }, (_, i) => norm(velocity(curve.at((i + 0.5) / 32)))));
  const size = speed * norm(curve.derivative(0.5));
  const { at, peak } = antiderivative((t) => cross(velocity(curve.at(t)), curve.derivative(t)), size);
  const style = peak > 1e-3 * size ? 'open' : size > 0 ? 'moving' : 'wall';
  const streamFunction = (t: number): number => frame.extent * at(t);
  return { ...still, type: 'velocity', style, velocity, speed, flux: streamFunction(1), streamFunction };
}

/** Takes a flux from the sides that have a velocity, as a uniform normal velocity on each. */
function removeFlux(sides: FlowSide[], excess: number, extent: number): void {
  const moving = sides.filter(({ speed, curve }) => speed > 0 && distance(curve.at(0), curve.at(1)) > snapDistance);
  const crossed = moving.filter(({ style }) => style === 'open');
  const carriers = crossed.length > 0 ? crossed : moving;
  for (const side of carriers) {
    const { curve, velocity, streamFunction } = side;
    const share = excess / carriers.length;
    const [from, to] = [curve.at(0), curve.at(1)];
    // A uniform velocity across the chord carries the same flux through the curve.
    const across: Point = [to[1] - from[1], from[0] - to[0]];
    const factor = share / extent / dot(across, across);
    side.velocity = (point) => velocity(point).map((part, axis) => part - factor * across[axis]) as Point;
    side.streamFunction = (t) =>
      streamFunction(t) - extent * factor * (cross(across, curve.at(t)) - cross(across, from));
    side.flux -= share;
  }
}

/** The flux that the accuracy of the data and of the fitted curves can explain. */
function fluxSlack(sides: FlowSide[], extent: number): number {
  const slackOf = ({ speed, curve, edge }: FlowSide): number =>
    speed * (fluxRounding * norm(curve.derivative(0.5)) + 2 * edge.slack);
  return extent * sides.reduce((sum, side) => sum + slackOf(side), 0);
}

const fluxOf = (sides: FlowSide[]): number => sides.reduce((sum, { flux }) => sum + flux, 0);

/** The boundary of `shape`, with its conditions. Raises InputError if the given velocities have a net flux. */
export function flowBoundary(shape: Domain, edges: FlowEdges<Given>, fitCurves?: boolean): FlowBoundary {
  const named = (isByName(edges) ? edges : { default: edges }) as Record<string, Given>;
  const domain =
    shape.type === 'mesh'
      ? meshDomain(shape, 'shape', { fitCurves, wanted: new Set(Object.keys(named)) })
      : shapeDomain(shape, 'shape', { fitCurves });
  for (const name of Object.keys(named)) {
    checkEdgeName(name, domain, 'edges');
    if (domain.edges.some(({ loop, names }) => loop === undefined && names.includes(name))) {
      throw new InputError(`edges.${name} runs inside the mesh; a wall there must be the edge of a hole.`);
    }
  }
  const { extent } = domain.frame;
  const field = (key: string): string => (named === edges ? `edges.${key}` : 'edges');
  const isOpen = (sides: FlowSide[]): boolean => sides.some(({ type }) => type === 'open');
  const loops = orientedLoops(domain).map((loop) => {
    const sides = loop.edges.map((part) => toSide(part, named, field, domain));
    const isBalanced = !isOpen(sides) && Math.abs(fluxOf(sides)) <= fluxSlack(sides, extent);
    if (isBalanced) removeFlux(sides, fluxOf(sides), extent);
    return { ...loop, edges: sides, flux: isBalanced ? 0 : fluxOf(sides) };
  });
  const sides = loops.flatMap((loop) => (loop.flux !== 0 || isOpen(loop.edges) ? loop.edges : []));
  const net = isOpen(sides) ? 0 : fluxOf(sides);
  if (Math.abs(net) > fluxSlack(sides, extent)) {
    const parts = sides
      .filter(({ style }) => style === 'open')
      .map(({ name, flux }) => `${name} ${formatNumber(flux)}`);
    throw new InputError(
      `edges give a net flux of ${formatNumber(net)} out of the domain (${formatList(parts, 6)}), and an ` +
        'incompressible fluid allows none. Make the inflow equal to the outflow.',
    );
  }
  if (net !== 0) removeFlux(sides, net, extent);
  for (const loop of loops) {
    let total = 0;
    for (const side of loop.edges) {
      const [before, own] = [total, side.streamFunction];
      side.streamFunction = (t) => before + own(t);
      total += side.flux;
    }
    if (loop.flux !== 0) loop.flux = total;
  }
  return { domain, loops };
}
