// SVG elements as strings. Positions are in pixels, with y downwards. Nothing has an id, so pictures can share a page.
import type { Point } from '../core/schema';
import { escapeMarkup } from '../io/markup';

export const ink = '#1f2933';
export const mutedInk = '#616e7c';
export const pageMargin = 20;

export type Attributes = Record<string, string | number | undefined>;

/** A strip of a picture, drawn from y = 0 down to its height. */
export interface Panel {
  height: number;
  body: string;
}

export function element(name: string, attributes: Attributes, body?: string): string {
  const spelled = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return '';
    return ` ${key}="${typeof value === 'number' ? Number(value.toFixed(2)) : escapeMarkup(value)}"`;
  });
  return `<${name}${spelled.join('')}${body === undefined ? '/>' : `>${body}</${name}>`}`;
}

export function text([x, y]: Point, content: string, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escapeMarkup(content));
}

/** A little more than text takes in a sans-serif face. */
export const textWidth = (content: string, size = 12): number => 0.6 * size * content.length;

/** Douglas and Peucker's algorithm: drops the points that are within a tenth of a pixel of what remains. */
function simplify(points: Point[]): Point[] {
  const isKept = points.map((_, i) => i === 0 || i === points.length - 1);
  const spans = [[0, points.length - 1]];
  for (const [first, last] of spans) {
    const [x, y] = points[first];
    const [dx, dy] = [points[last][0] - x, points[last][1] - y];
    let [farthest, gap] = [-1, 0.01];
    for (let i = first + 1; i < last; i++) {
      const [px, py] = [points[i][0] - x, points[i][1] - y];
      const t = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
      const squared = (px - t * dx) ** 2 + (py - t * dy) ** 2;
      if (squared > gap) [farthest, gap] = [i, squared];
    }
    if (farthest < 0) continue;
    isKept[farthest] = true;
    spans.push([first, farthest], [farthest, last]);
  }
  return points.filter((_, i) => isKept[i]);
}

/** Many lines as one path, in relative steps of tenths of a pixel. */
export function path(lines: Point[][], attributes: Attributes): string {
  const parts = lines
    .filter((line) => line.length > 1)
    .map((line) => {
      const tenths = simplify(line).map(([x, y]) => [Math.round(10 * x), Math.round(10 * y)]);
      const [start, ...rest] = tenths;
      const steps = rest.map(([x, y], i) => `${(x - tenths[i][0]) / 10} ${(y - tenths[i][1]) / 10}`);
      return `M${start[0] / 10} ${start[1] / 10}l${steps.join(' ')}`;
    });
  const d = parts
    .join('')
    .replace(/ -/g, '-')
    .replace(/(?<!\d)0\./g, '.');
  return d && element('path', { d, ...attributes });
}

export const stroke = (color: string, width = 1): Attributes => ({
  fill: 'none',
  stroke: color,
  'stroke-width': width,
});

export function heading(title: string, subtitle: string, width: number): Panel {
  const fit = (content: string, size: number): string => {
    const most = Math.floor((width - 2 * pageMargin) / (0.5 * size));
    return content.length > most ? `${content.slice(0, most - 1)}…` : content;
  };
  const first = text([pageMargin, 30], fit(title, 16), { 'font-size': 16, 'font-weight': 600 });
  const second = subtitle && text([pageMargin, 49], fit(subtitle, 12), { fill: mutedInk });
  return { height: subtitle ? 58 : 40, body: first + second };
}

export interface LegendEntry {
  label: string;
  /** Drawn about the origin, at most 28 pixels wide. */
  symbol: string;
}

/** Entries in rows that wrap at the width. */
export function legend(entries: LegendEntry[], width: number): Panel {
  let [x, y] = [pageMargin, 12];
  const items = entries.map(({ label, symbol }) => {
    const room = 50 + textWidth(label);
    if (x > pageMargin && x + room > width) [x, y] = [pageMargin, y + 22];
    const transform = `translate(${Math.round(x) + 14} ${y})`;
    x += room;
    return element('g', { transform }, symbol + text([20, 4], label));
  });
  return { height: entries.length > 0 ? y + 12 : 0, body: items.join('') };
}

/** A whole picture: the panels from top to bottom, on white. */
export function picture(title: string, width: number, panels: Panel[]): string {
  let top = 0;
  const groups = panels.map(({ height, body }) => {
    const transform = `translate(0 ${top})`;
    top += Math.ceil(height);
    return element('g', { transform }, body);
  });
  const height = top + 10;
  const frame = { xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, role: 'img' };
  const font = {
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': 12,
    fill: ink,
    'stroke-linejoin': 'round',
  };
  const parts = [
    element('title', {}, escapeMarkup(title)),
    element('rect', { width, height, fill: '#fff' }),
    ...groups,
  ];
  return `${element('svg', { ...frame, ...font }, `\n${parts.join('\n')}\n`)}\n`;
}
