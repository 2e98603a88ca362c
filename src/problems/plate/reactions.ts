import type { DomainEdge } from '../../geometry/plane/domain';
import { supportForces } from '../../methods/hhj/reactions';
import type { Space } from '../../methods/hhj/space';
import type { Equilibrium } from '../../methods/hhj/statics';
import type { Setup } from './setup';

/** Forces on the plate, positive against the load. */
export interface Reactions<Value = number> {
  /** The sum of the listed edges, the supports and the foundation. */
  total: Value;
  /**
   * Each edge is listed once, under the name that gave it its condition, or else under its own. Any other edge name can
   * be read too. A corner's concentrated force is shared equally by its supported edges.
   */
  edges: Record<string, Value>;
  /** In the order of the problem's supports. */
  supports: Value[];
  foundation: Value;
}

export function reactionsOf(setup: Setup, space: Space, state: Equilibrium): Reactions {
  const { layout, units, supports, plate, corners } = setup;
  const { alongSegments, atPoints } = supportForces(space, state, corners);
  const ofSupports = (plate.supports ?? []).map(() => 0);
  const ofEdges = new Map<DomainEdge | undefined, number>();
  supports.points.forEach(({ index }, i) => {
    ofSupports[index] = units.force * atPoints[i];
  });
  for (const { segment, force } of alongSegments) {
    const [line, edge] = [supports.lineSupportAlong(segment), layout.edgeAlong(segment)];
    if (line === undefined) ofEdges.set(edge, (ofEdges.get(edge) ?? 0) + units.force * force);
    else ofSupports[line] += units.force * force;
  }
  return sumReactions(setup, ofEdges, ofSupports, units.force * state.foundationForce);
}

export function sumReactions(
  { layout, supports }: Setup,
  ofEdges: Map<DomainEdge | undefined, number>,
  ofSupports: number[],
  foundation: number,
): Reactions {
  const [listed, others] = [new Map<string, number>(), new Map<string, number>()];
  for (const edge of layout.domain.edges.filter(supports.restraintOf)) {
    const add = (sums: Map<string, number>, name: string): unknown =>
      sums.set(name, (sums.get(name) ?? 0) + (ofEdges.get(edge) ?? 0));
    add(listed, supports.nameOf(edge));
    for (const name of edge.names) add(others, name);
  }
  const edges = Object.fromEntries(listed);
  for (const [name, value] of others) if (!listed.has(name)) Object.defineProperty(edges, name, { value });
  const total = [...listed.values(), ...ofSupports].reduce((sum, force) => sum + force, foundation);
  return { total, edges, supports: ofSupports, foundation };
}
