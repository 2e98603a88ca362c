// A domain's boundary as closed loops that run with the domain on their left.
import { type Curve, polyline, slice, whole } from './curve';
import type { DomainEdge, PlaneDomain } from './domain';
import { cross } from './vector';

export interface LoopEdge {
  edge: DomainEdge;
  /** The edge's curve, or its reverse. */
  curve: Curve;
  isReversed: boolean;
}

export interface Loop {
  title: string;
  isHole: boolean;
  /** The area that it encloses, to a few digits. */
  area: number;
  edges: LoopEdge[];
}

/** In the order of the domain's own loops. */
export function orientedLoops({ loops, edges }: PlaneDomain): Loop[] {
  const isHole = (loop: number): boolean => {
    const { parent } = loops[loop];
    return parent !== undefined && !isHole(parent);
  };
  return loops.map(({ title }, loop) => {
    const own = edges.filter((edge) => edge.loop === loop);
    const points = own.flatMap(({ curve }) => polyline(whole(curve)));
    const area = points.reduce((sum, point, i) => sum + cross(point, points[(i + 1) % points.length]), 0) / 2;
    const isReversed = area > 0 === isHole(loop);
    const oriented = own.map((edge) => ({
      edge,
      isReversed,
      curve: isReversed ? slice({ curve: edge.curve, start: 1, end: 0 }) : edge.curve,
    }));
    return { title, isHole: isHole(loop), area: Math.abs(area), edges: isReversed ? oriented.reverse() : oriented };
  });
}
