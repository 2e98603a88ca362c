// Contour levels, their colors, and the bar that explains them.
import type { Point } from '../core/schema';
import { bottomAxis, multiples, roundStep, type Tick, widestLabel } from './axes';
import { type Panel, path } from './svg';

export interface ColorScale {
  /** Ascending. Band i lies between levels i and i + 1; the first and last also take all values beyond them. */
  levels: Tick[];
  colors: string[];
}

// Both ramps grow darker away from zero, so they also read in gray.
const sequential = ['#fbf8d4', '#d3ecb4', '#8ed1b5', '#4db3c0', '#2a88bb', '#2b5aa3', '#28347c'];
const negative = ['#eaf2f7', '#bcd9ea', '#7db5d6', '#3f87bd', '#22539a'];
const positive = ['#fdf1e4', '#fbcfa6', '#f29a6b', '#d85c42', '#a32530'];

function blend(ramp: string[], fraction: number): string {
  const position = fraction * (ramp.length - 1);
  const index = Math.min(Math.floor(position), ramp.length - 2);
  const channels = [1, 3, 5].map((start) => {
    const [from, to] = [ramp[index], ramp[index + 1]].map((color) =>
      Number.parseInt(color.slice(start, start + 2), 16),
    );
    return Math.round(from + (position - index) * (to - from));
  });
  return `#${channels.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

/** Round levels over a range: diverging about zero if it has both signs, and sequential otherwise. */
export function colorScale(low: number, high: number): ColorScale {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const isConstant = high - low <= 1e-9 * size;
  const step = roundStep(isConstant ? size / 10 || 1 : (high - low) / 18, [1, 2, 2.5, 5]);
  // An overshoot of a fiftieth of a band, such as rounding error on a support, does not earn a band of its own.
  const first = Math.floor(low / step + 0.02);
  const last = Math.max(first + 1, Math.ceil(high / step - 0.02));
  const count = last - first;
  const colors = Array.from({ length: count }, (_, band) => {
    if (count === 1) return sequential[2];
    if (first >= 0 || last <= 0) return blend(sequential, (first >= 0 ? band : count - 1 - band) / (count - 1));
    const middle = first + band + 0.5;
    return blend(middle < 0 ? negative : positive, Math.abs(middle) / Math.max(-first, last));
  });
  return { levels: multiples(first, last, step), colors };
}

/** A horizontal bar, with a pointed end where the field runs on past the scale. */
export function colorBar(
  { levels, colors }: ColorScale,
  [from, to]: Point,
  runsOn: [below: boolean, above: boolean],
): Panel {
  const [low, high] = [levels[0].value, levels[colors.length].value];
  const toX = (value: number): number => from + (to - from) * ((value - low) / (high - low));
  const [top, middle, bottom] = [6, 13, 20];
  const bands = colors.map((fill, band) => {
    const left = toX(levels[band].value);
    const rightTip: Point[] = runsOn[1] ? [[to + 12, middle]] : [];
    const leftTip: Point[] = runsOn[0] && band === 0 ? [[from - 12, middle]] : [];
    const lastTip = band === colors.length - 1 ? rightTip : [];
    return path([[[left, top], [to, top], ...lastTip, [to, bottom], [left, bottom], ...leftTip]], { fill });
  });
  const stride = Math.ceil(((widestLabel(levels) + 8) * colors.length) / (to - from));
  const zero = Math.max(
    0,
    levels.findIndex(({ value }) => value === 0),
  );
  const labelled = levels.filter((_, i) => (i - zero) % stride === 0);
  return { height: 48, body: bands.join('') + bottomAxis(labelled, toX, [from, to], bottom) };
}
