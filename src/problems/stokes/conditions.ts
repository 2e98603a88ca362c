// A flow's edges as conditions on its stream function. In the domain's frame ψ is scaled so that its gradient is the
// user's velocity; stresses are then in units of viscosity over extent.
import type { Point } from '../../core/schema';
import { cross, dot } from '../../geometry/plane/vector';
import {
  bending,
  combined,
  conjugateLaplacian,
  derivative,
  scaled,
  tangentOf,
  twist,
} from '../../methods/trefftz/functionals';
import {
  type Condition,
  type Constraint,
  type Corner,
  type Edge,
  type Place,
  Region,
} from '../../methods/trefftz/region';
import type { FlowBoundary, FlowSide } from '../flow-edges';
import { outlineFirst } from '../interior';

/** Velocities are fitted, and not ψ itself, so that no constant has to be found for a hole or a wall. */
const outflow = (data: Constraint['data']): Constraint => ({
  order: 1,
  functional: ({ normal }) => derivative(tangentOf(normal)),
  data,
});
const slope = (data: Constraint['data']): Constraint => ({
  order: 1,
  functional: ({ normal }) => derivative(normal),
  data,
});

function conditionOf({ type, given, velocity, pressure, speed }: FlowSide, stressUnit: number): Condition {
  const held = { holdsValue: true, holdsSlope: true, nu: -1, source: given };
  if (type === 'slip') {
    const stress = { order: 2, functional: ({ normal }: Place) => bending(normal, -1), data: 0 };
    return { ...held, holdsSlope: false, constraints: [outflow(0), stress] };
  }
  if (type === 'open') {
    const stress: Constraint = {
      order: 2,
      functional: ({ normal }) => scaled(combined(conjugateLaplacian(), twist(normal), 2), -1),
      data: ({ point }) => pressure(point) / stressUnit,
    };
    return { ...held, holdsValue: false, constraints: [slope(0), stress] };
  }
  if (speed === 0) return { ...held, constraints: [outflow(0), slope(0)] };
  return {
    ...held,
    constraints: [
      outflow(({ point, normal }) => dot(velocity(point), normal)),
      slope(({ point, normal }) => cross(velocity(point), normal)),
    ],
  };
}

type FlowPart = Edge & { flow: FlowSide };
export const flowOf = (edge: Edge): FlowSide => (edge as FlowPart).flow;

export function regionOf({ loops, domain }: FlowBoundary, viscosity: number): Region {
  const toEdge = (flow: FlowSide): FlowPart => {
    const condition = conditionOf(flow, viscosity / domain.frame.extent);
    return { flow, condition, curve: flow.curve, name: flow.name, isApproximate: flow.edge.isApproximate };
  };
  return new Region(outlineFirst(loops, 'shape').map((loop) => loop.edges.map(toEdge)));
}

export const isJump = ({ jump }: Corner): boolean => jump > 1e-4;

/** Where ψ is 0, in the frame: on the outline's first wall. */
export function streamOrigin(region: Region): Point {
  const outline = region.sides.filter(({ loop }) => loop === 0);
  const wall = outline.find((side) => flowOf(side).style !== 'open');
  return wall ? wall.curve.at(0.5) : outline[0].curve.at(0);
}
