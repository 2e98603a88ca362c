// A plane mesh as a domain. Only its outline and groups are kept, so a solver's cost does not grow with its cells.
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { elementKinds, type Mesh } from '../mesh';
import { bezier, pointAt, type Span, slice, whole } from './curve';
import { type DomainEdge, fittedWarning, listEdgeNames, loopNames, type PlaneDomain } from './domain';
import { fitCurves, fitLines } from './fit-curves';
import { Frame, snapDistance } from './frame';
import { formingEdges, joinEdges, type MeshEdge, type Trail } from './mesh-edges';
import { between, boxAround, distance, offset } from './vector';

type Locate = (node: number) => Point;

/** The span that each edge of a trail stands for, and how far the edge lies from it. */
function traceTrail({ nodes, edges }: Trail, locate: Locate, isFitted: boolean): { span: Span; slack: number }[] {
  const isClosed = nodes[0] === nodes[edges.length];
  const ends = nodes.map(locate);
  const middles = edges.map(({ middle }, i) => (middle < 0 ? between(ends[i], ends[i + 1], 0.5) : locate(middle)));
  const isBent = (i: number): boolean => Math.abs(offset(middles[i], ends[i], ends[i + 1])) > snapDistance / 8;
  const parabola = (i: number): Span =>
    whole(bezier([ends[i], between(between(ends[i], ends[i + 1], 0.5), middles[i], 2), ends[i + 1]]));
  const points = isClosed ? ends.slice(0, -1) : ends;
  if (!isFitted) {
    return fitLines({ points, isClosed, isFixed: (i) => i < edges.length && isBent(i) }).map((span, i) => ({
      span: isBent(i) ? parabola(i) : span,
      slack: 0,
    }));
  }
  if (!edges.some((_, i) => isBent(i))) {
    return fitCurves({ points, isClosed }).map((span, i) => ({
      span,
      slack: distance(pointAt(span, 0.5), middles[i]),
    }));
  }
  const doubled = points.flatMap((point, i) => (i < edges.length ? [point, middles[i]] : [point]));
  return fitCurves({ points: doubled, isClosed, isMiddle: (i) => i % 2 === 1 }).map((span, half) => {
    const onMesh = pointAt(parabola(half >> 1), half % 2 === 0 ? 0.25 : 0.75);
    return { span, slack: distance(pointAt(span, 0.5), onMesh) };
  });
}

/** Joins the trail's edges wherever they lie on one curve and in the same groups. */
function trailEdges(trail: Trail, locate: Locate, isFitted: boolean): { edges: DomainEdge[]; fitted: number } {
  const traced = traceTrail(trail, locate, isFitted);
  const perEdge = traced.length / trail.edges.length;
  const runs: { span: Span; slack: number; edge: MeshEdge; key: string }[] = [];
  traced.forEach(({ span, slack }, i) => {
    const edge = trail.edges[Math.floor(i / perEdge)];
    const key = JSON.stringify([edge.names, edge.borders]);
    const run = runs.at(-1);
    if (run?.span.curve === span.curve && run.key === key && run.span.end === span.start) {
      run.span.end = span.end;
      run.slack = Math.max(run.slack, slack);
    } else {
      runs.push({ span: { ...span }, slack, edge, key });
    }
  });
  const edges = runs.map(({ span, slack, edge: { names, borders } }) => {
    const isApproximate = !isFitted && !span.curve.isStraight;
    return { curve: slice(span), names, label: names[0] ?? '', borders, slack, isApproximate };
  });
  return {
    edges,
    fitted: isFitted ? Math.ceil(traced.filter(({ span }) => !span.curve.isStraight).length / perEdge) : 0,
  };
}

function surrounds(polygon: Point[], [x, y]: Point): boolean {
  let isInside = false;
  for (let i = 1; i < polygon.length; i++) {
    const [a, b] = [polygon[i - 1], polygon[i]];
    if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) isInside = !isInside;
  }
  return isInside;
}

/** For each loop, the innermost loop that surrounds it. Loops must be sorted from left to right. */
function findParents(polygons: Point[][]): (number | undefined)[] {
  const boxes = polygons.map((polygon) => boxAround(polygon));
  return polygons.map((polygon, i) => {
    for (let j = i - 1; j >= 0; j--) if (boxes[j][2] > boxes[i][2] && surrounds(polygons[j], polygon[0])) return j;
    return undefined;
  });
}

function cornerNodes(mesh: Mesh): number[] {
  const corners = new Set<number>();
  for (const { kind, nodes, nodesPerElement } of mesh.blocks) {
    if (elementKinds[kind].dimension !== 2) continue;
    for (let i = 0; i < nodes.length; i++) if (i % nodesPerElement < elementKinds[kind].corners) corners.add(nodes[i]);
  }
  return [...corners];
}

/** `wanted` holds the names that the problem uses: only those lines and regions inside the mesh shape the domain. */
export function meshDomain(
  mesh: Mesh,
  field: string,
  options: { fitCurves?: boolean; wanted: ReadonlySet<string> },
): PlaneDomain {
  if (mesh.dimension !== 2) {
    throw new InputError(`${field} is a three-dimensional mesh; expected triangles or quadrilaterals in one plane z.`);
  }
  const forming = formingEdges(mesh, field, options.wanted);
  const position: Locate = (node) => [mesh.coordinates[2 * node], mesh.coordinates[2 * node + 1]];
  const frame = new Frame(boxAround(forming.flatMap(({ from, to }) => [position(from), position(to)])));
  const locate: Locate = (node) => frame.toLocal(position(node));
  const collapsed = forming.find(({ from, to }) => !(distance(locate(from), locate(to)) > 0));
  if (collapsed) throw new InputError(`${field} has an edge of no length at (${position(collapsed.from).join(', ')}).`);

  const boundary = joinEdges(forming.filter(({ isBoundary }) => isBoundary))
    .map((trail) => ({ trail, polygon: trail.nodes.map(locate), box: boxAround(trail.nodes.map(locate)) }))
    .sort((a, b) => a.box[0] - b.box[0] || a.box[1] - b.box[1]);
  const open = boundary.find(({ trail: { nodes } }) => nodes[0] !== nodes.at(-1));
  if (open) throw new InputError(`The boundary of ${field} touches itself at ${frame.describe(open.polygon[0])}.`);
  const parents = findParents(boundary.map(({ polygon }) => polygon));

  const groupsOf = (dimension: number): string[] =>
    Object.keys(mesh.groups).filter((name) => mesh.groups[name].dimension === dimension);
  const userNames = new Set(groupsOf(1));
  const isFitted = options.fitCurves ?? true;
  const ownNames: string[] = [];
  let [holes, fitted] = [0, 0];
  const edges = boundary.flatMap(({ trail }, loop) => {
    const parent = parents[loop];
    const own = parent !== undefined && ownNames[parent] === 'outer' ? `hole${holes++}` : 'outer';
    ownNames.push(own);
    const traced = trailEdges(trail, locate, isFitted);
    fitted += traced.fitted;
    return traced.edges.map((edge): DomainEdge => {
      const wide = loopNames(own, userNames);
      return { ...edge, loop, names: [...edge.names, ...wide], label: edge.label || wide[0] };
    });
  });
  const inner = joinEdges(forming.filter(({ isBoundary }) => !isBoundary));
  return {
    frame,
    edges: [...edges, ...inner.flatMap((trail) => trailEdges(trail, locate, isFitted).edges)],
    loops: ownNames.map((own, loop) => ({
      title: own === 'outer' ? "the mesh's outline" : own,
      parent: parents[loop],
    })),
    edgeNames: listEdgeNames([...userNames, ...edges.flatMap(({ names }) => names)]),
    regionNames: groupsOf(2),
    vertices: () => cornerNodes(mesh).map(locate),
    warnings: fitted > 0 ? [fittedWarning(fitted)] : [],
  };
}
