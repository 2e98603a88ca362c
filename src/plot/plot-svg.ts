import * as v from 'valibot';
import { InputError } from '../core/errors';
import { finite, integerFrom, object, type Point, parse, point } from '../core/schema';
import { formatPoint } from '../core/text';
import { distance } from '../geometry/plane/vector';
import { findChart, findField } from '../io/surface';
import { type FieldInfo, type SurfaceView, viewOf } from '../problems/view';
import { withMinus } from './axes';
import { drawDiagrams } from './diagrams';
import { lineChart } from './line-chart';
import { drawPlan } from './plan';
import { type Slice, sliceOf } from './slice';
import { heading, picture } from './svg';

export interface PlotOptions {
  /** Default: the result's first field, such as a plate's deflection. With null, no field is drawn. */
  field?: string | null;
  /** Draws the edges of the solver's cells. Default false. */
  mesh?: boolean;
  /** Draws the field along this straight line as a chart, in place of the contours. */
  section?: { from: Point; to: Point };
  /** Draws one of the result's charts, such as a flow's 'wallVorticity', in place of a field. */
  chart?: string;
  /** The plane on which a result in space is drawn. Default: across z, through the middle. */
  slice?: Slice;
  /** Default: the field's label. */
  title?: string;
  /** In pixels, from 320. Default 760. The height follows from the shape. */
  width?: number;
}

const optionsSchema = object({
  field: v.optional(v.nullable(v.string())),
  mesh: v.optional(v.boolean(), false),
  section: v.optional(object({ from: point, to: point })),
  chart: v.optional(v.string()),
  slice: v.optional(object({ axis: v.picklist(['x', 'y', 'z']), at: v.optional(finite) })),
  title: v.optional(v.string()),
  width: v.optional(integerFrom(320, 10_000), 760),
});

function drawSection(view: SurfaceView, field: FieldInfo, [from, to]: Point[], title: string, width: number): string {
  const length = distance(from, to);
  const line = `from ${formatPoint(from)} to ${formatPoint(to)}`;
  if (length === 0) throw new InputError(`The section ${line} has no length.`);
  const fractions = Array.from({ length: width + 1 }, (_, i) => i / width);
  const points = fractions.flatMap((t) => [0, 1].map((axis) => (1 - t) * from[axis] + t * to[axis]));
  const y = view.sample(field.name, points);
  if (y.every(Number.isNaN)) throw new InputError(`The section ${line} does not cross the domain.`);
  const series = [{ label: field.label, x: fractions.map((t) => t * length), y, isFilled: true }];
  const isOnLine = (at: Point): boolean => distance(from, at) + distance(at, to) < length * (1 + 1e-5);
  const caution =
    field.isUnbounded && view.singularPoints.some(isOnLine) ? ' · peaks at singular points are unbounded' : '';
  return picture(title, width, [
    heading(title, `${view.title} · section ${withMinus(line)}${caution}`, width),
    ...lineChart({ series, xAxis: { label: 'Distance along the section' }, yAxis: {} }, width),
  ]);
}

/**
 * Draws a result as an SVG picture: filled contours of one field with a color bar, the supports, the loads and the
 * extreme value. Near a singular point, where the field is infinite, the color scale does not follow it. A result along
 * a line is drawn as charts: for a beam, its shear, moment and deflection, unless `field` names one.
 */
export function plotSvg(result: object, options: PlotOptions = {}): string {
  const { field: name, mesh, section, chart, slice, title, width } = parse(optionsSchema, options, 'options');
  const whole = viewOf(result);
  if (whole.type === 'chart' || chart !== undefined) {
    const found = findChart(whole, chart ?? name ?? undefined);
    const caption = title ?? found.title;
    return picture(caption, width, [heading(caption, whole.title, width), ...lineChart(found, width)]);
  }
  if (slice && whole.type !== 'volume') throw new InputError('options.slice is for results in space.');
  const view = whole.type === 'volume' ? sliceOf(whole, slice) : whole;
  if (view.type === 'line') {
    if (section) throw new InputError('options.section is for results over a plane, but this one lies along a line.');
    return drawDiagrams(view, { field: name, showsMesh: mesh, title, width });
  }
  const field = name === null ? undefined : findField(view.fields, name);
  if (!section) return drawPlan(view, { field, showsMesh: mesh, title, width });
  if (!field) throw new InputError('options.section needs a field, but options.field is null.');
  return drawSection(view, field, [section.from, section.to], title ?? field.label, width);
}
