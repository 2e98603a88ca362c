// Fields along a line as charts, one under another, below a sketch of the beam that they belong to.

import { largest } from '../core/arrays';
import type { Point } from '../core/schema';
import { findField } from '../io/surface';
import type { LineFieldInfo, LineMark, LineView } from '../problems/view';
import { formatValue } from './axes';
import { chartSides, lineChart } from './line-chart';
import { loadColor } from './marks';
import { element, heading, ink, mutedInk, type Panel, path, picture, stroke, text } from './svg';

export interface DiagramOptions {
  /** Undefined for the view's own fields, and null for none. */
  field?: string | null;
  showsMesh: boolean;
  title?: string;
  width: number;
}

/** The beam's height in its sketch, in pixels from the top. */
const level = 66;
/** More labels than this would run into each other. */
const mostLabels = 12;

/** Strokes about a point of the beam, each as x and y in turn, with x pointing away from the beam's middle. */
const supportStrokes = {
  simple: [
    [0, 2, 8, 15, -8, 15, 0, 2],
    [-12, 15, 12, 15],
  ],
  spring: [
    [0, 2, 0, 5, 5, 7, -5, 11, 5, 15, -5, 19, 0, 21, 0, 24],
    [-9, 24, 9, 24],
  ],
  clamped: [[0, -15, 0, 15], ...[-15, -9, -3, 3, 9, 15].map((y) => [0, y, 7, y + 5])],
  guided: [
    [0, -11, 0, 11],
    [5, -15, 5, 15],
  ],
};

function strokesAt(x: number, strokes: number[][], direction = 1): Point[][] {
  return strokes.map((line) =>
    Array.from({ length: line.length / 2 }, (_, i): Point => [x + direction * line[2 * i], level + line[2 * i + 1]]),
  );
}

function drawDistributed(
  { x, values }: Extract<LineMark, { type: 'distributed' }>,
  toX: (x: number) => number,
): string {
  const peak = largest(Float64Array.from(values));
  if (peak === 0) return '';
  const outline = x.map((at, i): Point => [toX(at), level - 22 * (values[i] / peak)]);
  const area: Point[] = [[outline[0][0], level], ...outline, [outline[outline.length - 1][0], level]];
  const first = values.findIndex((value) => Math.abs(value) >= peak * (1 - 1e-9));
  const isRight = first > x.length / 2;
  const label = text([outline[first][0] + (isRight ? -4 : 4), level - 26], `${formatValue(values[first])} per length`, {
    fill: loadColor,
    'font-size': 11,
    'text-anchor': isRight ? 'end' : 'start',
  });
  return path([area], { ...stroke(loadColor), fill: loadColor, 'fill-opacity': 0.14 }) + label;
}

function drawMark(mark: LineMark, toX: (x: number) => number, [left, right]: Point, isLabelled: boolean): string {
  if (mark.type === 'distributed') return drawDistributed(mark, toX);
  if (mark.type === 'foundation') {
    const hatches = Array.from({ length: Math.floor((right - left) / 8) }, (_, i) => [8 * i + 8, 3, 8 * i + 1, 12]);
    return path(strokesAt(left, hatches), stroke(mutedInk));
  }
  const x = toX(mark.at);
  if (mark.type === 'support')
    return path(strokesAt(x, supportStrokes[mark.style], 2 * x < left + right ? -1 : 1), stroke(ink, 1.4));
  const [tail, tip, barb] = mark.value > 0 ? [-46, -3, -11] : [-3, -46, -38];
  const arc = Array.from({ length: 13 }, (_, i) => [
    -14 * Math.cos((i * Math.PI) / 12),
    -4 - 14 * Math.sin((i * Math.PI) / 12),
  ]);
  const arrow =
    mark.type === 'force'
      ? [
          [0, tail, 0, tip],
          [-4, barb, 0, tip, 4, barb],
        ]
      : [arc.flat(), [8, -10, 14, -4, 17, -12]];
  const style = { fill: loadColor, 'font-size': 11, 'text-anchor': 'middle' };
  const label = text([x, level + (mark.type === 'force' ? -51 : 30)], formatValue(Math.abs(mark.value)), style);
  return path(strokesAt(x, arrow, Math.sign(mark.value)), stroke(loadColor, 1.8)) + (isLabelled ? label : '');
}

function sketch({ nodes, marks }: LineView, showsMesh: boolean, width: number): Panel[] {
  if (!marks && !showsMesh) return [];
  const [left, right] = chartSides(width);
  const toX = (x: number): number => left + (right - left) * ((x - nodes[0]) / (nodes[nodes.length - 1] - nodes[0]));
  const isLabelled = (marks ?? []).filter((mark) => 'value' in mark).length <= mostLabels;
  const ticks = showsMesh ? [...new Set(nodes.map((x) => Math.round(toX(x))))].map((x) => [x, -5, x, 5]) : [];
  const body = [
    ...(marks ?? []).map((mark) => drawMark(mark, toX, [left, right], isLabelled)),
    path(strokesAt(0, [[left, 0, right, 0]]), stroke(ink, marks ? 3.5 : 1)),
    path(strokesAt(0, ticks), stroke(mutedInk)),
  ];
  const unused = marks?.some((mark) => mark.type !== 'support' && mark.type !== 'foundation') ? 0 : 44;
  return [{ height: level + 34 - unused, body: element('g', { transform: `translate(0 ${-unused})` }, body.join('')) }];
}

export function drawDiagrams(view: LineView, { field, showsMesh, title, width }: DiagramOptions): string {
  const names = field === undefined ? view.defaultFields : field === null ? [] : [field];
  const { x, values } = view.trace();
  const charts = names.flatMap((name, index) => {
    const { label, isDownward }: LineFieldInfo = findField(view.fields, name);
    const y = values(name);
    const most = largest(y) * (1 - 1e-12);
    const peak = y.findIndex((value) => Math.abs(value) >= most);
    const xAxis = { label: index === names.length - 1 ? 'x' : undefined };
    const yAxis = {
      label: `${label} · peak ${formatValue(y[peak])} at x = ${formatValue(x[peak])}`,
      isReversed: isDownward,
    };
    const series = [{ label, x, y, isFilled: view.marks !== undefined }];
    return lineChart({ series, xAxis, yAxis, height: names.length > 3 ? 80 : names.length > 1 ? 130 : 280 }, width);
  });
  return picture(title ?? view.title, width, [
    heading(title ?? view.title, '', width),
    ...sketch(view, showsMesh, width),
    ...charts,
  ]);
}
