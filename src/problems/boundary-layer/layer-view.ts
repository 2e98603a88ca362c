// A boundary layer as plots and files see it: its quantities along the wall, and charts across it.
import { formatNumber } from '../../core/text';
import type { Chart, LineView, Series } from '../view';
import { type LayerReader, type LayerStation, velocitiesOf } from './fields';

const labels = {
  wallGradient: 'Wall gradient ∂u/∂y',
  displacementThickness: 'Displacement thickness',
  momentumThickness: 'Momentum thickness',
  shapeFactor: 'Shape factor',
  outerVelocity: 'Outer velocity',
  wallVelocity: 'Wall velocity',
};

export const profileChart = (title: string, series: Series[]): Chart => ({
  name: 'profiles',
  title,
  series,
  xAxis: { label: 'u' },
  yAxis: { label: 'y' },
});

export function layerView(reader: LayerReader): LineView {
  const { model, layer, end } = reader;
  const first = layer.stations[0];
  const read = (name: string, at: number): number => {
    if (!reader.holds(at)) return Number.NaN;
    const x = Math.max(first, Math.min(end, at));
    if (name.endsWith('Velocity')) return name === 'outerVelocity' ? model.outer(x) : model.wall(x);
    return reader.at(x)[name as keyof LayerStation];
  };
  const sample: LineView['sample'] = (name, points) => Float64Array.from(points, (x) => read(name, x));
  // The wall gradient at a sharp leading edge would dwarf the rest.
  const begin = model.start ? first : Math.max(first, model.from + (end - model.from) / 200);
  const even = Array.from({ length: 301 }, (_, i) => end - ((end - begin) * i) / 300);
  const stride = Math.ceil(layer.stations.length / 600);
  const x = Float64Array.from([...even, ...layer.stations.filter((at, i) => at > begin && i % stride === 0)]).sort();
  const profiles = (): Series[] =>
    [0.1, 0.4, 0.7, 1].map((share) => {
      const at = end - (1 - share) * (end - model.from);
      const { u, y } = velocitiesOf(reader.sectionAt(at).profile());
      return { label: `x = ${formatNumber(at, 3)}`, x: u, y };
    });
  return {
    type: 'line',
    title: layer.separation === null ? 'Boundary layer' : `Boundary layer, separating at x = ${formatNumber(end, 4)}`,
    fields: Object.entries(labels).map(([name, label]) => ({ name, label })),
    defaultFields: ['wallGradient', 'displacementThickness', 'shapeFactor'],
    nodes: Float64Array.from(layer.stations),
    trace: () => ({ x, values: (name) => sample(name, x) }),
    sample,
    charts: () => [profileChart('Velocity profiles', profiles())],
  };
}
