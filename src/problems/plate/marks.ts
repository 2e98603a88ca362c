// The supports and loads of a plate, as pictures show them.
import type { Point } from '../../core/schema';
import { type Curve, polyline, whole } from '../../geometry/plane/curve';
import type { DomainEdge } from '../../geometry/plane/domain';
import type { Restraint } from '../../methods/hhj/model';
import type { EdgeStyle, Mark } from '../view';
import type { FactoredLoad } from './loads';
import type { Setup } from './setup';

function styleOf({ holdsValue, holdsSlope, spring, rotationalSpring }: Restraint): EdgeStyle {
  if (holdsValue) return holdsSlope ? 'clamped' : 'simple';
  return spring > 0 || rotationalSpring !== 0 ? 'spring' : holdsSlope ? 'guided' : 'free';
}

export function plateMarks({ layout, plate, plan, supports }: Setup, loads: readonly FactoredLoad[]): Mark[] {
  const { edges, frame } = layout.domain;
  const trace = (curve: Curve): Point[] => polyline(whole(curve)).map((point) => frame.toUser(point));
  const runsBackward = new Map<DomainEdge | undefined, boolean>();
  for (const { vertices, sides } of layout.triangles) {
    sides.forEach((segment, k) => {
      if (segment) runsBackward.set(layout.edgeAlong(segment), segment.from !== vertices[(k + 1) % 3]);
    });
  }
  const edgeMarks = edges.flatMap((edge): Mark | [] => {
    const restraint = supports.restraintOf(edge);
    if (!restraint) return [];
    const path = runsBackward.get(edge) ? trace(edge.curve).reverse() : trace(edge.curve);
    if (edge.loop !== undefined) return { type: 'edge', style: styleOf(restraint), path };
    return styleOf(restraint) === 'free' ? [] : { type: 'line-support', path };
  });
  const supportMarks = (plate.supports ?? []).map(
    (support): Mark =>
      support.type === 'point'
        ? { type: 'point-support', at: support.at, isSpring: support.stiffness !== undefined }
        : { type: 'line-support', path: [support.from, support.to] },
  );
  const loadMarks = loads.flatMap(({ load, place, factor }): Mark | Mark[] => {
    if (load.type === 'point') return { type: 'point-load', at: load.at, force: factor * load.force };
    if (load.type === 'line') return { type: 'line-load', path: [load.from, load.to] };
    if (load.type === 'edge') {
      return edges
        .filter(({ names }) => names.includes(load.name))
        .map(({ curve }) => ({ type: 'line-load', path: trace(curve) }));
    }
    const region = place === undefined ? undefined : plan.features.regions[place];
    return Array.isArray(region) ? { type: 'area-load', path: region.flatMap(trace) } : [];
  });
  return [...edgeMarks, ...supportMarks, ...loadMarks];
}
