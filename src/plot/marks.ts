// Supports and loads, drawn over a field and in its legend by the same code.

import { addUp } from '../core/arrays';
import type { Point } from '../core/schema';
import { distance } from '../geometry/plane/vector';
import type { EdgeStyle, Mark } from '../problems/view';
import { type Attributes, element, ink, type LegendEntry, path, stroke } from './svg';

export const loadColor = '#c2187a';

interface EdgeSymbol {
  label: string;
  /** The distance between symbols. */
  spacing: number;
  /** A symbol's strokes, as pairs of distances along an edge and outwards from it. */
  outline: number[];
  /** Of the edge itself. Default: a thick line. */
  paint?: Attributes;
}

const bare = (label: string, paint: Attributes): EdgeSymbol => ({ label, spacing: Infinity, outline: [], paint });

const edgeSymbols: Record<EdgeStyle, EdgeSymbol> = {
  clamped: { label: 'Clamped', spacing: 6, outline: [3, 0, -3, 7] },
  simple: { label: 'Simply supported', spacing: 14, outline: [0, 0, 4, 7, -4, 7, 0, 0] },
  guided: { label: 'Guided', spacing: 13, outline: [-4, 5, 4, 5] },
  spring: { label: 'Elastic edge', spacing: 13, outline: [0, 0, 3, 2, -3, 4, 3, 6, -3, 8] },
  free: bare('Free', stroke(ink, 1)),
  wall: { label: 'Wall', spacing: 6, outline: [3, 0, -3, 6] },
  moving: { label: 'Moving wall', spacing: 16, outline: [0, 1, 3, 4, 0, 7, -3, 4, 0, 1] },
  slip: bare('Slip wall', stroke(ink, 2)),
  open: bare('Open to flow', { ...stroke(ink, 1), 'stroke-dasharray': '2 4' }),
  axis: bare('Symmetry line', { ...stroke(ink, 1), 'stroke-dasharray': '10 4 1 4' }),
  surface: bare('Free surface', stroke(loadColor, 2)),
  plain: bare('', stroke(ink, 1)),
};

/** Lines that carry on from one another as one line, so that symbols are evenly spaced over many short edges. */
function joinLines(lines: Point[][]): Point[][] {
  const joined: Point[][] = [];
  for (const line of lines) {
    const last = joined.at(-1);
    if (last && distance(last[last.length - 1], line[0]) < 0.01) for (const point of line) last.push(point);
    else joined.push([...line]);
  }
  return joined;
}

function symbolsAlong(line: Point[], style: EdgeStyle): Point[][] {
  const { spacing, outline } = edgeSymbols[style];
  const lengths = line.slice(1).map((point, i) => distance(line[i], point));
  const total = addUp(lengths);
  const step = total / Math.max(1, Math.round(total / spacing));
  const symbols: Point[][] = [];
  let next = step / 2;
  lengths.forEach((length, i) => {
    const [x, y] = line[i];
    const [tx, ty] = [(line[i + 1][0] - x) / length, (line[i + 1][1] - y) / length];
    for (; next < length; next += step) {
      // The domain is on the left and y points down, so the outward normal is (−ty, tx).
      const corner = (k: number): Point => {
        const [along, out] = [next + outline[2 * k], outline[2 * k + 1]];
        return [x + along * tx - out * ty, y + along * ty + out * tx];
      };
      symbols.push(Array.from({ length: outline.length / 2 }, (_, k) => corner(k)));
    }
    next -= length;
  });
  return symbols;
}

function drawEdges(lines: Point[][], style: EdgeStyle): string {
  const joined = joinLines(lines);
  const symbols = joined.flatMap((line) => symbolsAlong(line, style));
  const weight = { ...(edgeSymbols[style].paint ?? stroke(ink, 2)), 'stroke-linecap': 'round' };
  return path(symbols, stroke(ink, 0.9)) + path(joined, weight);
}

/** A white line under a stroke keeps it visible on any color. */
const haloed = (lines: Point[][], color: string, width: number, extra: Attributes = {}): string =>
  path(lines, { ...stroke('#fff', width + 2), 'stroke-opacity': 0.8 }) +
  path(lines, { ...stroke(color, width), ...extra });

function drawColumn([x, y]: Point, isSpring: boolean): string {
  const paint = isSpring ? { fill: '#fff', stroke: ink, 'stroke-width': 2 } : { fill: ink, stroke: '#fff' };
  return element('rect', { x: x - 5, y: y - 5, width: 10, height: 10, ...paint });
}

/** An arrow seen from behind if the force is along the deflection, and from the front if it is against it. */
function drawForce([cx, cy]: Point, force: number): string {
  const ring = element('circle', { cx, cy, r: 6, ...stroke(loadColor, 1.6), fill: '#fff' });
  if (force < 0) return ring + element('circle', { cx, cy, r: 2, fill: loadColor });
  const cross = [-4, 4].map((dy): Point[] => [
    [cx - 4, cy - dy],
    [cx + 4, cy + dy],
  ]);
  return ring + path(cross, stroke(loadColor, 1.6));
}

/** One kind of mark: which marks are of it, how to draw them all, and a sample for the legend. */
interface Layer {
  label: string;
  draw(lines: Point[][]): string;
  sample: Point[];
}

const dash: Point[] = [
  [-13, 0],
  [13, 0],
];
const dot: Point[] = [[0, 0]];

function layerOf(mark: Mark): Layer {
  const atEach = (draw: (at: Point) => string) => (lines: Point[][]) => lines.flat().map(draw).join('');
  switch (mark.type) {
    case 'edge': {
      const sample = dash.map(([x]): Point => [x, edgeSymbols[mark.style].paint ? 0 : -3]);
      return { label: edgeSymbols[mark.style].label, draw: (lines) => drawEdges(lines, mark.style), sample };
    }
    case 'line-support':
      return { label: 'Line support', draw: (lines) => haloed(lines, ink, 3.5), sample: dash };
    case 'point-support': {
      const label = mark.isSpring ? 'Spring support' : 'Point support';
      return { label, draw: atEach((at) => drawColumn(at, mark.isSpring)), sample: dot };
    }
    case 'point-load': {
      const label = mark.force < 0 ? 'Point load, negative' : 'Point load';
      return { label, draw: atEach((at) => drawForce(at, mark.force)), sample: dot };
    }
    case 'line-load':
      return { label: 'Line load', draw: (lines) => haloed(lines, loadColor, 2.5), sample: dash };
    case 'area-load': {
      const draw = (lines: Point[][]): string =>
        haloed(
          lines.map((line) => [...line, line[0]]),
          loadColor,
          1.5,
          { 'stroke-dasharray': '5 3' },
        );
      return {
        label: 'Loaded area',
        draw,
        sample: [
          [-11, -5],
          [11, -5],
          [11, 5],
          [-11, 5],
        ],
      };
    }
  }
}

const paintOrder: Mark['type'][] = ['edge', 'area-load', 'line-support', 'line-load', 'point-support', 'point-load'];

export function drawMarks(marks: Mark[], toPixel: (point: Point) => Point): { body: string; entries: LegendEntry[] } {
  const layers = new Map<string, Layer & { lines: Point[][] }>();
  for (const mark of [...marks].sort((a, b) => paintOrder.indexOf(a.type) - paintOrder.indexOf(b.type))) {
    const own = layerOf(mark);
    const layer = layers.get(own.label) ?? { ...own, lines: [] };
    layers.set(own.label, layer);
    layer.lines.push(('at' in mark ? [mark.at] : mark.path).map(toPixel));
  }
  const all = [...layers.values()];
  return {
    body: all.map(({ draw, lines }) => draw(lines)).join(''),
    entries: all.filter(({ label }) => label).map(({ label, draw, sample }) => ({ label, symbol: draw([sample]) })),
  };
}
