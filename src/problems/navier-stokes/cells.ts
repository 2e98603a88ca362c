// Quadrilaterals for any plane domain: a graded grid for a rectangle, and otherwise three to each triangle of a mesh.

import { evenly } from '../../core/arrays';
import type { Point } from '../../core/schema';
import type { Barycentric } from '../../geometry/cells/cell-mesh';
import { mapValues, TriangleMap } from '../../geometry/cells/triangle-map';
import { layOut } from '../../geometry/meshing/layout';
import { along, distance, dot, minus, norm, radians, turn, unit } from '../../geometry/plane/vector';
import { edgeKey, pointOf, type Quad, QuadMesh, type Side, tensorQuads } from '../../methods/quads/quad-mesh';
import type { FlowBoundary, FlowSide } from '../flow-edges';

/** The corners at which the vorticity is infinite: reentrant ones, jumps of velocity, and flat changes of condition. */
function singularCorners({ loops }: FlowBoundary): Point[] {
  return loops.flatMap(({ edges }) =>
    edges.flatMap((after, i) => {
      const before = edges.at(i - 1) as FlowSide;
      const bend = turn(before.curve.derivative(1), after.curve.derivative(0));
      const [ending, starting] = [before.velocity(before.curve.at(1 - 1e-9)), after.velocity(after.curve.at(1e-9))];
      const isGiven = ({ type }: FlowSide): boolean => type === 'no-slip' || type === 'velocity';
      const jumps =
        isGiven(before) && isGiven(after) && distance(ending, starting) > 1e-3 * (before.speed + after.speed);
      const changes = (isGiven(before) ? !isGiven(after) : before.type !== after.type) && bend < radians(85);
      const kinks = bend < -radians(5) || (bend > radians(5) && bend < radians(80) && !isGiven(after));
      return jumps || changes || kinks ? [after.curve.at(0)] : [];
    }),
  );
}

/** The sides of a domain that is one rectangle, in any position. */
export function rectangleSides({ loops }: FlowBoundary): FlowSide[] | undefined {
  const { edges } = loops[0];
  const isSquare = (side: FlowSide, i: number): boolean =>
    side.curve.isStraight === true &&
    Math.abs(dot(unit(side.curve.derivative(0)), unit(edges[(i + 1) % 4].curve.derivative(0)))) < 1e-12;
  return loops.length === 1 && edges.length === 4 && edges.every(isSquare) ? edges : undefined;
}

function rectangleQuads<Tag>([bottom, right, top, left]: FlowSide[], tagOf: (side: FlowSide) => Tag): Quad<Tag>[] {
  const [origin, across, up] = [bottom.curve.at(0), bottom.curve.derivative(0), right.curve.derivative(0)];
  const short = Math.min(norm(across), norm(up));
  const breaks = [across, up].map((side) => {
    const end = (0.2 * short) / norm(side);
    return [0, ...evenly(end, 1 - end, Math.min(40, Math.ceil(1.5 * (norm(side) / short) ** 0.8))), 1];
  });
  const map = (u: number, v: number): Point => along(along(origin, across, u), up, v);
  const sides = [left, right, bottom, top];
  return tensorQuads(map, breaks, (side) => tagOf(sides[side])).map((quad) => ({
    ...quad,
    // The left and the top side run against v and u.
    sides: quad.sides.map((side, k) =>
      side && k % 3 === 0 ? { ...side, range: [1 - side.range[0], 1 - side.range[1]] } : side,
    ),
  }));
}

function triangleQuads<Tag>(
  { domain, loops }: FlowBoundary,
  size: number,
  tagOf: (side: FlowSide) => Tag,
): Quad<Tag>[] {
  const layout = layOut(domain, { points: [], lines: [], regions: [] }, { size });
  const sideOf = new Map(loops.flatMap(({ edges }) => edges.map((side) => [side.edge, side])));
  const middles = new Map<number, number>();
  const first = layout.points.length + layout.triangles.length;
  const middleOf = (a: number, b: number): number =>
    middles.get(edgeKey(a, b)) ?? (middles.set(edgeKey(a, b), first + middles.size).get(edgeKey(a, b)) as number);
  const values = new Float64Array(mapValues);
  return layout.triangles.flatMap((triangle, index) => {
    const shape = new TriangleMap(layout.points, triangle, 12);
    return [0, 1, 2].map((a): Quad<Tag> => {
      const [b, c] = [(a + 1) % 3, (a + 2) % 3];
      const own = triangle.vertices[a];
      const map = (u: number, v: number): Point => {
        const at: Barycentric = [0, 0, 0];
        at[b] = u * (1 / 2 - v / 6);
        at[c] = v * (1 / 2 - u / 6);
        at[a] = 1 - at[b] - at[c];
        shape.evaluate(at, at, at, values);
        return [values[0], values[1]];
      };
      const half = (opposite: number): Side<Tag> | undefined => {
        const segment = triangle.sides[opposite];
        const side = segment && sideOf.get(layout.edgeAlong(segment) as FlowSide['edge']);
        if (!segment || !side) return undefined;
        const ends = [segment.from === own ? segment.start : segment.end, (segment.start + segment.end) / 2];
        return { tag: tagOf(side), range: side.isReversed ? [1 - ends[0], 1 - ends[1]] : [ends[0], ends[1]] };
      };
      return {
        vertices: [
          own,
          middleOf(own, triangle.vertices[b]),
          middleOf(own, triangle.vertices[c]),
          layout.points.length + index,
        ],
        map,
        box: [
          [0, 1],
          [0, 1],
        ],
        sides: [half(b), undefined, half(c), undefined],
        region: 0,
      };
    });
  });
}

/** In the domain's frame. A side's parameter is that of its FlowSide. */
export function meshOf<Tag>(boundary: FlowBoundary, tagOf: (side: FlowSide) => Tag): QuadMesh<Tag> {
  const sides = rectangleSides(boundary);
  const quads = sides ? rectangleQuads(sides, tagOf) : triangleQuads(boundary, 0.6, tagOf);
  const corners = singularCorners(boundary);
  const singular = quads.flatMap((quad) =>
    quad.vertices.filter((_, k) => corners.some((corner) => norm(minus(corner, pointOf(quad, k % 2, k >> 1))) < 1e-5)),
  );
  const mesh = new QuadMesh(quads, new Set(singular));
  return singular.length > 0 ? mesh.addLayer().addLayer() : mesh;
}
