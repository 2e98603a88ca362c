// Joins the pieces of a drawing into closed loops.
import type { Point } from '../../core/schema';
import { formatNumber, formatPoint } from '../../core/text';
import { distance } from '../../geometry/plane/vector';
import type { Outline, Polygon } from '../../geometry/shape';
import { quote } from '../decode';
import { type Edge, pointOn, reversed } from './curves';
import type { Piece } from './entities';

/** An edge whose ends are shared objects, so that edges meet exactly when their ends are identical. */
interface Link extends Edge {
  piece: Piece;
  /** Shared with any edge that is drawn over this one. */
  label: { layer: string };
}

export interface Loop {
  outline: Outline;
  edges: Edge[];
}

/** Gives all points within the tolerance of an earlier point that point's identity. */
function snapper(tolerance: number): (point: Point) => Point {
  const cells = new Map<string, Point[]>();
  return (point) => {
    // Cells are two tolerances wide, so a match is in one of the four round the nearest grid point.
    const [x, y] = point.map((value) => value / (2 * tolerance));
    for (const i of [Math.round(x) - 1, Math.round(x)]) {
      for (const j of [Math.round(y) - 1, Math.round(y)]) {
        const match = cells.get(`${i} ${j}`)?.find((known) => distance(known, point) <= tolerance);
        if (match) return match;
      }
    }
    const key = `${Math.floor(x)} ${Math.floor(y)}`;
    const own: Point = [point[0] + 0, point[1] + 0];
    cells.set(key, [...(cells.get(key) ?? []), own]);
    return own;
  };
}

function toLoop(links: Link[]): Loop {
  const { outline } = links[0].piece;
  if (outline) return { outline: { ...outline, name: links[0].label.layer }, edges: links };
  const polygon: Polygon = { type: 'polygon', points: links.map(({ from }) => from) };
  if (links.some(({ bulge }) => bulge !== 0)) polygon.bulges = links.map(({ bulge }) => bulge);
  if (links.some(({ controls }) => controls.length > 0)) polygon.controls = links.map(({ controls }) => controls);
  polygon.names = links.map(({ label }) => label.layer);
  return { outline: polygon, edges: links };
}

function checkJunctions(junctions: Map<Point, Link[]>, tolerance: number): void {
  const ends = [...junctions.keys()].filter((point) => junctions.get(point)?.length === 1);
  for (const [point, links] of junctions) {
    if (links.length === 2 || (links.length > 2 && ends.length > 0)) continue;
    const { record, layer } = links[0].piece;
    const place = `${formatPoint(point)}, on layer ${quote(layer)}`;
    if (links.length > 2) {
      record.fail(`is one of ${links.length} curves that meet at ${place}. Choose the layers that hold only outlines.`);
    }
    const [nearest] = ends.filter((end) => end !== point).sort((a, b) => distance(a, point) - distance(b, point));
    const gap = nearest
      ? ` The nearest loose end is ${formatNumber(distance(nearest, point), 3)} away, at ${formatPoint(nearest)}.`
      : '';
    record.fail(
      `leaves the outline open at ${place}.${gap} Close the gap, raise the tolerance from ` +
        `${formatNumber(tolerance, 3)}, or choose the layers that hold only outlines.`,
    );
  }
}

function chainLinks(loose: Link[], tolerance: number): Link[][] {
  const junctions = new Map<Point, Link[]>();
  for (const link of loose) {
    for (const end of [link.from, link.to]) {
      if (!junctions.get(end)?.push(link)) junctions.set(end, [link]);
    }
  }
  checkJunctions(junctions, tolerance);
  const unused = new Set(loose);
  const chains: Link[][] = [];
  for (const first of unused) {
    const links: Link[] = [];
    let at = first.from;
    for (let link: Link | undefined = first; link; link = junctions.get(at)?.find((next) => unused.has(next))) {
      unused.delete(link);
      links.push(link.from === at ? link : reversed(link));
      at = links[links.length - 1].to;
    }
    chains.push(links);
  }
  return chains;
}

/**
 * A closed piece is a loop as it stands, and loose ones are chained end to end. An edge that is drawn twice counts
 * once and takes the later layer, unless that is layer 0; so a line over a side of a polyline names that side.
 */
export function joinLoops(pieces: Piece[], tolerance: number): Loop[] {
  const snap = snapper(tolerance);
  const snapMiddle = snapper(tolerance);
  const chains = pieces
    .map((piece) =>
      piece.edges
        .map(
          (edge): Link => ({ ...edge, from: snap(edge.from), to: snap(edge.to), piece, label: { layer: piece.layer } }),
        )
        .filter(({ from, to }) => from !== to),
    )
    .filter((links) => links.length > 0);

  const byMiddle = new Map<Point, Link[]>();
  const isNew = (link: Link): boolean => {
    const middle = snapMiddle(pointOn(link, 0.5));
    const others = byMiddle.get(middle) ?? [];
    const twin = others.find(({ from, to }) => [from, to].every((end) => end === link.from || end === link.to));
    if (!twin) {
      others.push(link);
      byMiddle.set(middle, others);
      return true;
    }
    if (link.label.layer !== '0') twin.label.layer = link.label.layer;
    link.label = twin.label;
    return false;
  };
  // A polyline that goes straight out and back again is a stroke, and not a loop.
  const isLoop = (links: Link[]): boolean =>
    links[0].from === links[links.length - 1].to &&
    (links.length > 2 || distance(pointOn(links[0], 0.5), pointOn(links[links.length - 1], 0.5)) > tolerance);
  const closed = chains.filter(isLoop).filter((links) => links.filter(isNew).length > 0);
  const loose = chains.filter((links) => !isLoop(links)).flatMap((links) => links.filter(isNew));
  return [...closed, ...chainLinks(loose, tolerance)].map(toLoop);
}
