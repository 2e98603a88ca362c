// A chart of one or more curves, on linear or logarithmic axes.
import type { Point } from '../core/schema';
import { boundsOf, sidesOf } from '../io/box';
import type { Axis, Series } from '../problems/view';
import { bottomAxis, leftAxis, linearTicks, multiples, roundStep, type Tick, widestLabel, withMinus } from './axes';
import { element, legend, mutedInk, type Panel, pageMargin, path, stroke, text } from './svg';

export interface LineChart {
  series: Series[];
  xAxis: Axis;
  yAxis: Axis;
  /** Of the area inside the axes. Default 280. */
  height?: number;
  /** Both axes have one scale, as an outline needs. The height then follows from the curves. */
  isToScale?: boolean;
}

/** Okabe and Ito's colors, which stay distinct with color blindness. */
const seriesColors = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

/** A range and its ticks, in logarithms if the axis is logarithmic. */
interface Scale {
  low: number;
  high: number;
  ticks: Tick[];
}

function scaleFor(values: number[], { isLog }: Axis, pixels: number, isHorizontal: boolean): Scale {
  let low = values.reduce((a, b) => Math.min(a, b), values[0] ?? 0);
  let high = values.reduce((a, b) => Math.max(a, b), low);
  if (isLog) {
    [low, high] = [Math.floor(low), Math.max(Math.ceil(high), Math.floor(low) + 1)];
    const stride = Math.ceil(((high - low) * (isHorizontal ? 50 : 24)) / pixels);
    const powers = Array.from({ length: high - low + 1 }, (_, i) => low + i).filter((power) => power % stride === 0);
    const label = (power: number): string =>
      withMinus(Math.abs(power) < 4 ? String(Number(`1e${power}`)) : `1e${power}`);
    return { low, high, ticks: powers.map((value) => ({ value, label: label(value) })) };
  }
  if (high - low <= 1e-10 * Math.abs(high)) {
    const room = Math.abs(high) / 10 || 1;
    [low, high] = [low - room, high + room];
  }
  if (isHorizontal) return { low, high, ticks: linearTicks(low, high, pixels, true) };
  const step = roundStep((high - low) * Math.min(36 / pixels, 1 / 5));
  const [first, last] = [Math.floor(low / step + 1e-3), Math.ceil(high / step - 1e-3)];
  return { low: step * first, high: step * last, ticks: multiples(first, last, step) };
}

function unbrokenRuns({ x, y }: Series, xAxis: Axis, yAxis: Axis): Point[][] {
  const runs: Point[][] = [[]];
  for (let i = 0; i < x.length; i++) {
    const point: Point = [xAxis.isLog ? Math.log10(x[i]) : x[i], yAxis.isLog ? Math.log10(y[i]) : y[i]];
    if (point.every(Number.isFinite)) runs[runs.length - 1].push(point);
    else runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

function toPixels({ low, high }: Scale, { isReversed }: Axis, from: number, to: number): (value: number) => number {
  return (value) => from + (to - from) * ((isReversed ? high - value : value - low) / (high - low));
}

/** The ends of the values' range, moved apart equally until they span at least this. */
function widen(values: number[], span: number): Point {
  const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const extra = Math.max(0, span - (high - low)) / 2;
  return [low - extra, high + extra];
}

function heightToScale(points: Point[], width: number): number {
  const [across, down] = sidesOf(boundsOf(points.flat()));
  return Math.round(width * Math.min(0.6, Math.max(0.2, (0.8 * down) / across || 0)));
}

/** The pixel columns between which a chart's curves lie. */
export function chartSides(width: number, labelWidth = 0): Point {
  return [pageMargin + Math.max(60, labelWidth + 10), width - pageMargin - 10];
}

/** The chart and its legend. Charts of the same width line up when stacked, unless their labels are very long. */
export function lineChart(chart: LineChart, width: number): Panel[] {
  const { series, xAxis, yAxis, isToScale } = chart;
  const curves = series.map((one) => unbrokenRuns(one, xAxis, yAxis));
  const points = curves.flat(2);
  const height = isToScale ? heightToScale(points, width) : (chart.height ?? 280);
  const hasBaseline = !yAxis.isLog && series.some(({ isFilled }) => isFilled);
  const ys = [...points.map(([, y]) => y), ...(hasBaseline ? [0] : [])];
  const leastSpan = (sidesOf(boundsOf(points.flat()))[0] * height) / (0.8 * width);
  const yScale = scaleFor(isToScale ? widen(ys, leastSpan) : ys, yAxis, height, false);
  const [left, right] = chartSides(width, widestLabel(yScale.ticks));
  const [top, bottom] = [26, 26 + height];
  const xs = points.map(([x]) => x);
  const span = ((yScale.high - yScale.low) * (right - left)) / height;
  const xScale = scaleFor(isToScale ? widen(xs, span) : xs, xAxis, right - left, true);
  const [toX, toY] = [toPixels(xScale, xAxis, left, right), toPixels(yScale, yAxis, bottom, top)];
  const level = (value: number): Point[] => [
    [left, toY(value)],
    [right, toY(value)],
  ];
  const plumb = (value: number): Point[] => [
    [toX(value), top],
    [toX(value), bottom],
  ];
  const colorOf = (index: number): string => seriesColors[index % seriesColors.length];

  const drawn = curves.map((runs, index) => {
    const lines = runs.map((run) => run.map(([x, y]): Point => [toX(x), toY(y)]));
    const { isFilled, hasDots } = series[index];
    const fill = colorOf(index);
    const areas = lines.map((line): Point[] => [[line[0][0], toY(0)], ...line, [line[line.length - 1][0], toY(0)]]);
    const dots = hasDots ? lines.flat().map(([cx, cy]) => element('circle', { cx, cy, r: 3, fill })) : [];
    const shading = isFilled && hasBaseline ? path(areas, { fill, 'fill-opacity': 0.14 }) : '';
    return shading + path(lines, stroke(fill, 2)) + dots.join('');
  });
  const grid = [...yScale.ticks.map(({ value }) => level(value)), ...xScale.ticks.map(({ value }) => plumb(value))];
  const body = [
    path(grid, stroke('#e9ecef')),
    !yAxis.isLog && yScale.low <= 0 && yScale.high >= 0 ? path([level(0)], stroke(mutedInk)) : '',
    bottomAxis(xScale.ticks, toX, [left, right], bottom),
    leftAxis(yScale.ticks, toY, [top, bottom], left),
    ...drawn,
    yAxis.label ? text([left, top - 10], yAxis.label) : '',
    xAxis.label ? text([(left + right) / 2, bottom + 36], xAxis.label, { 'text-anchor': 'middle' }) : '',
  ];
  const entries = series.map(({ label }, index) => ({
    label,
    symbol: element('path', { d: 'M-12 0h24', ...stroke(colorOf(index), 2) }),
  }));
  return [
    { height: bottom + (xAxis.label ? 44 : 24), body: body.join('') },
    legend(series.length > 1 ? entries : [], width),
  ];
}
