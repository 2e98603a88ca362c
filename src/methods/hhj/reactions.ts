// Support forces, positive against the deflection, from the forces that are left on the held unknowns.
import type { Segment } from '../../geometry/meshing/arrangement';
import { distance } from '../../geometry/plane/vector';
import type { Corner } from './corners';
import type { LineEdge, Space } from './space';
import type { Equilibrium } from './statics';

export interface SupportForces {
  /** A segment may appear several times. */
  alongSegments: { segment: Segment; force: number }[];
  atPoints: number[];
}

/** At a singular corner the edges' forces are unbounded and cancel, so those this near are pooled, and shared equally. */
const poolRadius = 1e-3;

/**
 * An edge's part of the forces at its two vertices. The forces on its own functions Nₖ are ∫R′Nₖ = −∫RPₖ, where R is the
 * running total of the reaction. They give R but for a constant, and so how far each end lies from its mean.
 */
function endShares(space: Space, line: LineEdge, forces: Float64Array): [number, number] {
  const shares: [number, number] = [0, 0];
  space.numbering.ofEdge(line.edge, 'value').forEach((unknown, i) => {
    const coefficient = -(2 * i + 3) * forces[unknown];
    shares[0] += i % 2 === 0 ? coefficient : -coefficient;
    shares[1] += coefficient;
  });
  return shares;
}

function springForce(space: Space, line: LineEdge, values: Float64Array): number {
  const { spring = 0, value = 0 } = line.restraint ?? {};
  if (spring === 0) return 0;
  const [unknowns, slack] = [space.valueUnknowns(line), space.weigh(line, value)];
  return space.weigh(line, 1).reduce((sum, length, q) => {
    const deflection = unknowns.reduce((w, unknown, k) => w + values[unknown] * space.element.edgeRule.values[q][k], 0);
    return sum + spring * (length * deflection - slack[q]);
  }, 0);
}

/** For each vertex that is pooled with a corner, that corner's vertex. */
function poolVertices(space: Space, held: LineEdge[], corners: readonly Corner[]): Map<number, number> {
  const around = new Map<number, LineEdge[]>();
  for (const line of held)
    for (const vertex of line.vertices) around.set(vertex, [...(around.get(vertex) ?? []), line]);
  const pools = new Map(corners.map(({ vertex }) => [vertex, vertex]));
  for (const { vertex: center } of corners.filter(({ isSingular }) => isSingular)) {
    const queue = [center];
    for (const vertex of queue) {
      for (const line of around.get(vertex) ?? []) {
        const end = 1 - line.vertices.indexOf(vertex);
        if (pools.has(line.vertices[end])) continue;
        if (distance(space.pointOn(line, end), space.mesh.layout.points[center]) > poolRadius) continue;
        pools.set(line.vertices[end], center);
        queue.push(line.vertices[end]);
      }
    }
  }
  return pools;
}

/** A concentrated force at a vertex goes to the point supports there, or else equally to the edges that meet there. */
export function supportForces(
  space: Space,
  { values, forces }: Equilibrium,
  corners: readonly Corner[],
): SupportForces {
  const { numbering, model, lineEdges } = space;
  const alongSegments = lineEdges.map((line) => ({ segment: line.segment, force: springForce(space, line, values) }));
  const held = lineEdges.filter(({ restraint }) => restraint?.holdsValue);
  const pools = poolVertices(space, held, corners);
  const rigid = model.pointSupports.filter(({ stiffness }) => stiffness === undefined);
  const joints = new Map<number, { rest: number; segments: Segment[]; supports: number }>();
  const jointAt = (vertex: number): { rest: number; segments: Segment[]; supports: number } => {
    const key = pools.get(vertex) ?? vertex;
    const joint = joints.get(key) ?? { rest: 0, segments: [], supports: 0 };
    joints.set(key, joint);
    return joint;
  };
  for (const vertex of new Set([...held.flatMap(({ vertices }) => vertices), ...rigid.map(({ vertex }) => vertex)])) {
    jointAt(vertex).rest += forces[numbering.ofVertex(vertex)];
  }
  for (const { vertex } of rigid) jointAt(vertex).supports++;
  for (const line of held) {
    const ends = line.vertices.map(jointAt);
    if (ends[0] === ends[1]) continue;
    endShares(space, line, forces).forEach((force, end) => {
      alongSegments.push({ segment: line.segment, force });
      ends[end].rest -= force;
      ends[end].segments.push(line.segment);
    });
  }
  for (const { rest, segments, supports } of joints.values()) {
    for (const segment of supports > 0 ? [] : segments) alongSegments.push({ segment, force: rest / segments.length });
  }
  const atPoints = model.pointSupports.map(({ vertex, value, stiffness }) =>
    stiffness === undefined
      ? jointAt(vertex).rest / jointAt(vertex).supports
      : stiffness * (values[numbering.ofVertex(vertex)] - value),
  );
  return { alongSegments, atPoints };
}
