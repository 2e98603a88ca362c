// A transported field as plots and files see it.
import type { Point, Point3 } from '../../core/schema';
import { formatNumber } from '../../core/text';
import type { Lattice } from '../../methods/transport/lattice';
import { gridView, volumeGridView } from '../grid-view';
import type { Chart, View } from '../view';

export interface History {
  time: number;
  mass: number;
  norm: number;
  peak: { value: number };
}

function chartsOf(history: History[]): Chart[] {
  const x = history.map(({ time }) => time);
  const chart = (name: string, title: string, y: number[]): Chart => ({
    name,
    title,
    series: [{ label: title, x, y, hasDots: true }],
    xAxis: { label: 't' },
    yAxis: {},
  });
  return [
    chart(
      'peak',
      'Peak',
      history.map(({ peak }) => peak.value),
    ),
    chart(
      'mass',
      'Mass',
      history.map(({ mass }) => mass),
    ),
    chart(
      'norm',
      'L² norm',
      history.map(({ norm }) => norm),
    ),
  ];
}

/** `read` gives NaN outside the box. Past three dimensions there are only the charts of the outputs. */
export function transportView(
  { axes }: Lattice,
  read: (point: number[]) => number,
  time: number,
  history: History[],
): View {
  const dimension = axes.length;
  const common = { title: `Transport at t = ${formatNumber(time)}`, charts: () => chartsOf(history) };
  if (dimension > 3) return { type: 'chart', ...common };
  const settings = {
    ...common,
    fields: [{ name: 'value', label: 'φ' }],
    sample: (_: string, points: ArrayLike<number>): Float64Array =>
      new Float64Array(points.length / dimension).map((_, i) => read(axes.map((_, k) => points[dimension * i + k]))),
  };
  const counts = axes.map(
    ({ cells }) => 1 + Math.min(dimension < 3 ? 2 * cells : cells, [4000, 160, 40][dimension - 1]),
  );
  const pointAt = (...node: number[]): number[] =>
    axes.map(({ from, spacing, cells }, k) => from + (spacing * cells * node[k]) / (counts[k] - 1));
  const valueAt = (_: string, ...node: number[]): number => read(pointAt(...node));
  if (dimension === 3) {
    return volumeGridView({ counts: counts as Point3, pointAt: pointAt as () => Point3, valueAt }, settings);
  }
  if (dimension === 2)
    return gridView([{ counts: counts as Point, pointAt: pointAt as () => Point, valueAt }], settings);
  const x = new Float64Array(counts[0]).map((_, i) => pointAt(i)[0]);
  const nodes = new Float64Array(axes[0].cells + 1).map((_, i) => axes[0].from + i * axes[0].spacing);
  const trace = () => ({ x, values: (name: string) => settings.sample(name, x) });
  return { type: 'line', ...settings, defaultFields: ['value'], nodes, trace };
}
