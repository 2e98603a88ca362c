// A plane domain seen from above: filled contours, the mesh, supports and loads.
import type { Point } from '../core/schema';
import { formatNumber } from '../core/text';
import type { Box } from '../geometry/plane/vector';
import { boundsOf, sidesOf } from '../io/box';
import { weldedSurface } from '../io/surface';
import type { FieldInfo, SurfaceView, Tessellation } from '../problems/view';
import { bottomAxis, formatValue, leftAxis, linearTicks, widestLabel, withMinus } from './axes';
import { colorBar, colorScale } from './color-scale';
import { regionsAbove } from './contours';
import { dominant, type Extreme, type Extremes, findExtremes, formatPlace } from './extremes';
import { drawMarks } from './marks';
import {
  element,
  heading,
  ink,
  legend,
  mutedInk,
  type Panel,
  pageMargin,
  path,
  picture,
  stroke,
  text,
  textWidth,
} from './svg';

export interface PlanSettings {
  /** Without a field, the domain is drawn in one color. */
  field?: FieldInfo;
  showsMesh: boolean;
  title?: string;
  width: number;
}

interface Layout {
  toPixel(point: Point): Point;
  axes: string;
  height: number;
  /** Says so if the axes have different scales. */
  note: string;
}

/** Room round the domain for the symbols of its edges. */
const gap = 14;
/** A side that would be shorter than this many pixels is stretched. */
const shortestSide = 24;

function layOut(box: Box, width: number): Layout {
  const sides = sidesOf(box);
  const labelRoom = widestLabel(linearTicks(box[1], box[3], 400, false)) + 8 + gap;
  const room = width - 2 * pageMargin - labelRoom - gap;
  const scale = Math.min(room / sides[0], (0.66 * width) / sides[1]);
  const stretch = sides.map((side) =>
    side * scale < shortestSide ? Math.ceil((2 * shortestSide) / (side * scale)) : 1,
  );
  const [across, down] = sides.map((side, axis) => side * scale * stretch[axis]);
  const [left, top] = [pageMargin + labelRoom + (room - across) / 2, gap + 4];
  const toX = (x: number): number => left + (across * (x - box[0])) / sides[0];
  const toY = (y: number): number => top + (down * (box[3] - y)) / sides[1];
  const axes =
    bottomAxis(linearTicks(box[0], box[2], across, true), toX, [left, left + across], top + down + gap) +
    leftAxis(linearTicks(box[1], box[3], down, false), toY, [top, top + down], left - gap);
  const note = stretch.map((factor, axis) => (factor > 1 ? `${'xy'[axis]} is stretched ${factor} times` : '')).join('');
  return { toPixel: ([x, y]) => [toX(x), toY(y)], axes, height: top + down + gap + 28, note };
}

function drawExtreme({ value, at }: Extreme, { toPixel }: Layout, width: number): string {
  const [x, y] = toPixel(at);
  const label = formatValue(value);
  const boxWidth = textWidth(label, 11) + 10;
  const left = x + 10 + boxWidth > width - pageMargin ? x - 10 - boxWidth : x + 10;
  const top = y < 30 ? y + 7 : y - 24;
  return [
    element('circle', { cx: x, cy: y, r: 3.5, fill: '#fff', stroke: ink, 'stroke-width': 1.5 }),
    element('rect', {
      x: left,
      y: top,
      width: boxWidth,
      height: 17,
      rx: 3,
      fill: '#fff',
      stroke: mutedInk,
      'stroke-width': 0.5,
    }),
    text([left + boxWidth / 2, top + 12.5], label, { 'font-size': 11, 'text-anchor': 'middle' }),
  ].join('');
}

function describeExtreme(extremes: Extremes): string {
  const { value, at, singularAt } = dominant(extremes);
  const peak = `${formatValue(value)} at ${withMinus(formatPlace(at, extremes))}`;
  if (!singularAt) return `extreme ${peak}`;
  return `${peak} is the extreme ${formatNumber(extremes.clearance)} or more from singular points`;
}

/** What a field adds to the plan. */
interface Painting {
  under: string;
  over: string;
  caption: string;
  bar: Panel[];
}

function paintField(
  view: SurfaceView,
  surface: Tessellation,
  field: FieldInfo,
  layout: Layout,
  width: number,
): Painting {
  const values = surface.values(field.name);
  const extremes = findExtremes(view, surface, field, values);
  const { least, greatest } = extremes;
  const scale = colorScale(least.value, greatest.value);
  const above = regionsAbove(surface, values);
  const bands = scale.colors.map((fill, band) => {
    const loops = above(band === 0 ? -Infinity : scale.levels[band].value);
    return path(
      loops.map((loop) => loop.map(layout.toPixel)),
      { fill },
    );
  });
  const inset = Math.max(2 * pageMargin, 0.1 * width);
  return {
    under: bands.join('\n'),
    over: drawExtreme(dominant(extremes), layout, width),
    caption: describeExtreme(extremes),
    bar: [colorBar(scale, [inset, width - inset], [Boolean(least.singularAt), Boolean(greatest.singularAt)])],
  };
}

function paintPlain(surface: Tessellation, { toPixel }: Layout): Painting {
  const loops = regionsAbove(surface, new Float64Array(surface.points.length / 2))(0);
  const under = path(
    loops.map((loop) => loop.map(toPixel)),
    { fill: '#eef2f6' },
  );
  return { under, over: '', caption: '', bar: [] };
}

function drawIsolines({ isolines = [] }: SurfaceView, surface: Tessellation, { toPixel }: Layout): string {
  const lines = isolines.flatMap(({ field, levels }) => {
    const values = surface.values(field);
    const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    const linesAt = regionsAbove(surface, values, false);
    return (levels ?? Array.from({ length: 19 }, (_, i) => low + ((high - low) * (i + 1)) / 20)).flatMap(linesAt);
  });
  const pixels = lines.map((line) => line.map(toPixel));
  return path(pixels, { ...stroke('#fff', 1.8), 'stroke-opacity': 0.35 }) + path(pixels, stroke(ink, 0.7));
}

export function drawPlan(view: SurfaceView, { field, showsMesh, title, width }: PlanSettings): string {
  const surface = weldedSurface(view);
  const layout = layOut(boundsOf(surface.points), width);
  const { under, over, caption, bar } = field
    ? paintField(view, surface, field, layout, width)
    : paintPlain(surface, layout);
  const meshLines = showsMesh ? view.meshLines().map((line) => line.map(layout.toPixel)) : [];
  const mesh = path(meshLines, { ...stroke(ink, 0.5), 'stroke-opacity': 0.5 });
  const isolines = showsMesh && !field ? '' : drawIsolines(view, surface, layout);
  const marks = drawMarks(view.marks(), layout.toPixel);
  const name = title ?? field?.label ?? (showsMesh ? 'Mesh' : view.isolines ? 'Streamlines' : 'Supports and loads');
  return picture(name, width, [
    heading(name, [view.title, caption, layout.note].filter(Boolean).join(' · '), width),
    { height: layout.height, body: [under, mesh, isolines, layout.axes, marks.body, over].join('\n') },
    ...bar,
    legend(marks.entries, width),
  ]);
}
