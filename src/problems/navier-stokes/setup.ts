// A Navier-Stokes problem as the solver's model: its units, its boundary conditions, and the sources in its holes.

import { addUp, evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { toSampler } from '../../core/functions';
import type { Point } from '../../core/schema';
import { type Curve, polyline, whole } from '../../geometry/plane/curve';
import { distance, minus, norm, times, turn } from '../../geometry/plane/vector';
import type { FlowModel } from '../../methods/stream-vorticity/model';
import { intervalOf } from '../../numerics/differences';
import type { FlowBoundary, FlowLoop, FlowSide } from '../flow-edges';
import { FlowUnits } from '../viscous/fields';
import type { StyledCondition } from '../viscous/spectral';
import { meshOf } from './cells';
import type { NavierStokesProblem } from './problem';

export interface EdgeCondition extends StyledCondition {
  side: FlowSide;
  loop: FlowLoop;
}

export interface Setup {
  boundary: FlowBoundary;
  units: FlowUnits;
  /** From the typical speed and the domain's extent; 0 without inertia. */
  reynolds: number;
  /** Four times the area over the perimeter, in the frame. */
  width: number;
  force?: (at: Point) => Point;
}

const isOpen = ({ type }: FlowSide): boolean => type === 'open';
const outlineOf = ({ edges }: FlowLoop): Point[] => edges.flatMap(({ curve }) => polyline(whole(curve)).slice(1));

/** Without inertia the viscosity is the dynamic one, and the unit of pressure makes it 1. */
export function setUp(
  boundary: FlowBoundary,
  problem: Pick<NavierStokesProblem, 'viscosity' | 'force'>,
  hasInertia = true,
): Setup {
  const { viscosity } = problem;
  const { loops, domain } = boundary;
  const { frame } = domain;
  const outlines = loops.map(outlineOf);
  const perimeter = outlines.flatMap((points) => points.map((at, i) => distance(at, points.at(i - 1) as Point)));
  const area = loops.reduce((sum, loop) => sum + (loop.isHole ? -loop.area : loop.area), 0);
  const width = (4 * area) / addUp(perimeter);
  const sides = loops.flatMap(({ edges }) => edges);
  const parts = problem.force?.map((datum, axis) => toSampler(datum, ['x', 'y'], `force[${axis}]`));
  const given = parts && ((at: Point): Point => parts.map((part) => part(...frame.toUser(at))) as Point);
  const pressures = sides.filter(isOpen).map(({ curve, pressure }) => pressure(curve.at(0.5)));
  const samples = given ? sides.flatMap(({ curve }) => [0.1, 0.3, 0.5, 0.7].map((t) => norm(given(curve.at(t))))) : [];
  // A push drives a creeping flow as in a channel, but no faster than a free fall.
  const push = Math.max(0, ...samples) + Math.max(0, Math.max(...pressures) - Math.min(...pressures)) / frame.extent;
  const fall = hasInertia ? Math.sqrt(push * frame.extent) : Infinity;
  const driven = Math.min((push * (width * frame.extent) ** 2) / (50 * viscosity), fall);
  const speed = sides.reduce((most, side) => Math.max(most, side.speed), 0) || driven || viscosity / frame.extent;
  const reynolds = (speed * frame.extent) / viscosity;
  const units = new FlowUnits(frame.center, frame.extent, speed, false, hasInertia ? 1 : 1 / reynolds);
  return {
    boundary,
    units,
    reynolds: hasInertia ? reynolds : 0,
    width,
    force: given && ((at) => times(given(at), frame.extent / units.of('pressure'))),
  };
}

/** A point well inside a loop: the middle of its longest stretch on a level line. */
function pointInside(loop: FlowLoop): Point {
  const points = outlineOf(loop);
  const heights = points.map(([, y]) => y);
  const level = 0.501 * Math.min(...heights) + 0.499 * Math.max(...heights);
  const crossings = points
    .flatMap((b, i) => {
      const a = points.at(i - 1) as Point;
      return a[1] > level === b[1] > level ? [] : a[0] + ((level - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
    })
    .sort((a, b) => a - b);
  const widths = crossings.map((x, i) => (i % 2 === 0 ? crossings[i + 1] - x : 0));
  const widest = widths.indexOf(Math.max(...widths));
  return [crossings[widest] + widths[widest] / 2, level];
}

/** The angle under which a curve is seen from a point, continuous from `start` on. */
function unwrapped(curve: Curve, from: Point, start: number): (t: number) => number {
  const steps = evenly(0, 1, 256);
  const arms = steps.map((t) => minus(curve.at(t), from));
  const angles = [start];
  for (let k = 1; k < steps.length; k++) angles.push(angles[k - 1] + turn(arms[k - 1], arms[k]));
  return (t) => angles[intervalOf(steps, t)] + turn(arms[intervalOf(steps, t)], minus(curve.at(t), from));
}

/** Why spectral elements cannot take a boundary, if they cannot. */
export function obstacleToElements({ loops }: FlowBoundary): string | undefined {
  if (loops.filter(({ isHole }) => !isHole).length > 1) return 'shape has several separate parts; solve each alone.';
  if (loops.some((loop) => loop.isHole && loop.edges.some(isOpen)))
    return "edges: only the outer boundary can be open. Give the velocity on a hole's edges.";
  if (loops.some((loop) => loop.edges.every(isOpen)))
    return 'edges: a part of the outer boundary must be a wall, or have a velocity.';
  return undefined;
}

export function modelOf({ boundary, units, reynolds, width, force }: Setup): FlowModel<EdgeCondition> {
  const { loops } = boundary;
  const flux = units.of('streamFunction');
  const obstacle = obstacleToElements(boundary);
  if (obstacle) throw new InputError(obstacle);
  // The stream function grows by a hole's flux on each way round it, as that of a source inside does.
  const sources = loops
    .filter((loop) => loop.isHole && loop.flux !== 0)
    .map((loop) => ({ at: pointInside(loop), strength: -loop.flux / flux / (2 * Math.PI) }));
  const angleOf = ([x, y]: Point): number => Math.atan2(y, x);
  const conditions = new Map<FlowSide, EdgeCondition>();
  let islands = 0;
  for (const loop of loops) {
    // The walk starts after an open side, so that each stretch of wall is met in one piece.
    const start = loop.edges.findIndex(isOpen) + 1;
    let island = loop.isHole ? islands++ : undefined;
    let [total, hasWall] = [0, false];
    let angles = sources.map(({ at }) => angleOf(minus(loop.edges[start % loop.edges.length].curve.at(0), at)));
    for (const side of [...loop.edges.slice(start), ...loop.edges.slice(0, start)]) {
      const turns = sources.map(({ at }, k) => unwrapped(side.curve, at, angles[k]));
      const offset = total - side.streamFunction(0);
      const stream = (t: number): number =>
        sources.reduce(
          (sum, { strength }, k) => sum - strength * turns[k](t),
          (offset + side.streamFunction(t)) / flux,
        );
      conditions.set(side, {
        side,
        loop,
        style: side.style,
        ...(isOpen(side) ? { pressure: (at) => side.pressure(at) / units.of('pressure') } : { stream, island }),
        ...(side.type === 'velocity' && { velocity: (at) => times(side.velocity(at), 1 / units.speed) }),
        isSlip: side.type === 'slip',
      });
      if (isOpen(side) && hasWall) island = islands++;
      hasWall = !isOpen(side);
      total += side.flux;
      angles = turns.map((angle) => angle(1));
    }
  }
  const multivalued = (point: Point, near: Point): number =>
    sources.reduce(
      (sum, { at, strength }) => sum + strength * (angleOf(minus(near, at)) + turn(minus(near, at), minus(point, at))),
      0,
    );
  return {
    mesh: meshOf(boundary, (side) => conditions.get(side) as EdgeCondition),
    isAxisymmetric: false,
    fluids: [reynolds > 0 ? { viscosity: 1 / reynolds, density: 1 } : { viscosity: 1, density: 0 }],
    force,
    streamScale: width / 5,
    ...(sources.length > 0 && { multivalued }),
  };
}
