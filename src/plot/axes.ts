// Round numbers for axes and color bars, and the axes themselves.
import { InputError } from '../core/errors';
import type { Point } from '../core/schema';
import { formatNumber } from '../core/text';
import { element, mutedInk, path, stroke, text, textWidth } from './svg';

export interface Tick {
  value: number;
  label: string;
}

/** The least of 1, 2 and 5 times a power of ten that is no smaller than `least`. */
export function roundStep(least: number, factors = [1, 2, 5]): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * (factors.find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10);
}

export const withMinus = (label: string): string => label.replaceAll('-', '−').replace('e+', 'e');

/** A value in a caption. */
export const formatValue = (value: number): string => withMinus(formatNumber(value, 4));

/** The multiples of a step from `first` to `last`, labelled in one notation and with the digits that tell them apart. */
export function multiples(first: number, last: number, step: number): Tick[] {
  const largest = Math.max(Math.abs(first), Math.abs(last)) * step;
  if (!(step > 1e-307 && 2 * largest < Number.MAX_VALUE))
    throw new InputError('The values are too large or too small to draw on a scale. Check their units.');
  const isPlain = step >= 1e-4 && (largest < 1e6 || largest > 100 * step);
  return Array.from({ length: last - first + 1 }, (_, i) => {
    const value = Number(((first + i) * step).toPrecision(14));
    return { value, label: withMinus(isPlain || value === 0 ? String(value) : value.toExponential()) };
  });
}

/** Ticks inside a range that is `pixels` long, far enough apart for their labels if those lie along the axis. */
export function linearTicks(low: number, high: number, pixels: number, isHorizontal: boolean): Tick[] {
  const ticksFor = (spacing: number): Tick[] => {
    const step = roundStep((high - low) * (spacing / pixels));
    return multiples(Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6), step);
  };
  const ticks = ticksFor(Math.min(isHorizontal ? 50 : 36, Math.max(16, pixels / 3)));
  const needed = isHorizontal ? widestLabel(ticks) + 10 : 0;
  return ticks.length > 1 && ((ticks[1].value - ticks[0].value) / (high - low)) * pixels < needed
    ? ticksFor(needed)
    : ticks;
}

export const widestLabel = (ticks: Tick[]): number => Math.max(0, ...ticks.map(({ label }) => textWidth(label, 11)));

const labelStyle = { 'font-size': 11, fill: mutedInk };

/** A horizontal axis at height y, from one pixel column to another, with its labels below. */
export function bottomAxis(ticks: Tick[], toX: (value: number) => number, [from, to]: Point, y: number): string {
  const across = (x: number): Point[] => [
    [x, y],
    [x, y + 4],
  ];
  const lines: Point[][] = [
    [
      [from, y],
      [to, y],
    ],
    ...ticks.map(({ value }) => across(toX(value))),
  ];
  const labels = ticks.map(({ value, label }) => text([toX(value), y + 17], label));
  return path(lines, stroke('#9aa5b1')) + element('g', { ...labelStyle, 'text-anchor': 'middle' }, labels.join(''));
}

/** A vertical axis at column x, from one pixel row to another, with its labels on the left. */
export function leftAxis(ticks: Tick[], toY: (value: number) => number, [from, to]: Point, x: number): string {
  const across = (y: number): Point[] => [
    [x, y],
    [x - 4, y],
  ];
  const lines: Point[][] = [
    [
      [x, from],
      [x, to],
    ],
    ...ticks.map(({ value }) => across(toY(value))),
  ];
  const labels = ticks.map(({ value, label }) => text([x - 7, toY(value) + 4], label));
  return path(lines, stroke('#9aa5b1')) + element('g', { ...labelStyle, 'text-anchor': 'end' }, labels.join(''));
}
