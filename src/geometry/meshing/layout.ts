// Meshes a plane domain so that cell edges follow given lines and outlines, and given points are vertices.
import { InputError } from '../../core/errors';
import { checkLimit, limits } from '../../core/limits';
import type { Point } from '../../core/schema';
import { type Curve, samplePoints } from '../plane/curve';
import type { DomainEdge, PlaneDomain } from '../plane/domain';
import { boxAround, distance } from '../plane/vector';
import { type Arrangement, arrange, type Segment } from './arrangement';
import { meshArrangement, type Triangle, type Triangulation } from './mesher';

/** What the mesh must follow beside the domain's own edges, in the domain's frame. Any of it may stick out. */
export interface Features {
  points: Point[];
  lines: Curve[];
  /** Closed outlines, or names of the domain's regions. */
  regions: (Curve[] | string)[];
}

export interface Layout extends Triangulation {
  domain: PlaneDomain;
  /** The vertex of each feature point. One outside the domain is in no triangle. */
  pointVertices: number[];
  edgeAlong(segment: Segment): DomainEdge | undefined;
  /** The feature lines along a segment, by their index. */
  linesAlong(segment: Segment): number[];
  /** The feature regions whose border runs along a segment. */
  regionsAlong(segment: Segment): number[];
  isInRegion(triangle: Triangle, region: number): boolean;
}

export interface LayoutOptions {
  /** The longest edge along a curve, in the domain's frame. */
  size: number;
  /** Whether to mesh on the vertices of the domain's own mesh, as they are. */
  keepsVertices?: boolean;
}

/** Boundary loops must be simple, and apart from one another. */
function checkBoundary({ vertices, segments }: Arrangement, { edges, loops, frame }: PlaneDomain): void {
  const meeting = new Map<number, number[]>();
  const fail = (vertex: number, loopsThere: number[]): never => {
    const [first, second] = new Set(loopsThere.sort((a, b) => b - a).map((loop) => loops[loop].title));
    const at = frame.describe(vertices[vertex]);
    throw new InputError(`The boundary is not valid: ${first} crosses or touches ${second ?? 'itself'} at ${at}.`);
  };
  const seen = new Set<number>();
  for (const { from, to, sources } of segments) {
    const loopsHere = sources.flatMap((source) => edges[source]?.loop ?? []);
    if (loopsHere.length > 1) fail(from, loopsHere);
    for (const vertex of loopsHere.length > 0 ? [from, to] : []) {
      const loopsThere = [...(meeting.get(vertex) ?? []), ...loopsHere];
      if (loopsThere.length > 2) fail(vertex, loopsThere);
      meeting.set(vertex, loopsThere);
      seen.add(loopsHere[0]);
    }
  }
  const lost = loops.find((_, loop) => !seen.has(loop));
  if (lost) throw new InputError(`The boundary is not valid: ${lost.title} is too small for the size of the whole.`);
}

/** Raises InputError if the domain's loops cross or touch. `layOut` checks that too. */
export function checkLoops(domain: PlaneDomain): void {
  checkBoundary(
    arrange(
      domain.edges.map(({ curve }) => curve),
      [],
    ),
    domain,
  );
}

/** Whether a face is part of the domain. Each loop round it must lie directly in the loop that it should. */
function isInside(face: readonly number[], { loops }: PlaneDomain): boolean {
  const around = face.filter((loop) => loop < loops.length).sort((a, b) => a - b);
  around.forEach((loop, i) => {
    const { title, parent } = loops[loop];
    if (parent === around[i - 1]) return;
    const fault = i === 0 ? `is not inside ${loops[parent ?? 0].title}` : `overlaps ${loops[around[i - 1]].title}`;
    throw new InputError(`The boundary is not valid: ${title} ${fault}.`);
  });
  return around.length % 2 === 1;
}

export function layOut(domain: PlaneDomain, features: Features, { size, keepsVertices }: LayoutOptions): Layout {
  const { edges } = domain;
  const regionLoop = (region: number): number => domain.loops.length + region;
  const strokes = [
    ...edges.map(({ curve, loop, borders }) => {
      const named = features.regions.flatMap((region, i) => (borders.includes(region as string) ? regionLoop(i) : []));
      return { curve, loops: loop === undefined ? named : [loop, ...named] };
    }),
    ...features.lines.map((curve) => ({ curve, loops: [] })),
    ...features.regions.flatMap((region, i) =>
      typeof region === 'string' ? [] : region.map((curve) => ({ curve, loops: [regionLoop(i)] })),
    ),
  ];
  const outline = edges.map(({ curve }) => [curve.at(0), curve.at(0.5), curve.at(1)]);
  const [minX, minY, maxX, maxY] = boxAround(outline.flat());
  const perimeter = outline.reduce((sum, [a, b, c]) => sum + distance(a, b) + distance(b, c), 0);
  const expectedCells = Math.max(perimeter / size, ((maxX - minX) * (maxY - minY)) / size ** 2);
  checkLimit(expectedCells, limits.cells, 'cells', 'Choose a larger meshSize.');

  const points = keepsVertices ? [...features.points, ...domain.vertices()] : features.points;
  const arrangement = arrange(
    strokes.map(({ curve }) => curve),
    points,
  );
  checkBoundary(arrangement, domain);
  const loopsAlong = ({ sources }: Segment): number[] => sources.flatMap((source) => strokes[source].loops);
  const triangulation = meshArrangement(arrangement, {
    size,
    improvesAngles: !keepsVertices,
    describe: (point) => domain.frame.describe(point),
    loopsAlong,
    isInside: (face) => isInside(face, domain),
    isRelevant: (segment) => samplePoints(segment, 2).every(([x, y]) => Math.abs(x) < 0.6 && Math.abs(y) < 0.6),
  });
  return {
    ...triangulation,
    domain,
    pointVertices: arrangement.pointVertices.slice(0, features.points.length),
    edgeAlong: ({ sources }) => edges[sources[0]],
    linesAlong: ({ sources }) =>
      sources.map((source) => source - edges.length).filter((index) => index >= 0 && index < features.lines.length),
    regionsAlong: (segment) =>
      loopsAlong(segment)
        .map((loop) => loop - regionLoop(0))
        .filter((region) => region >= 0),
    isInRegion: ({ face }, region) => face.includes(regionLoop(region)),
  };
}
