// Automatic accuracy: the whole march is repeated, finer each time, until two agree.
import type { Monitor } from '../../core/options';
import { marchByCollocation } from './collocation';
import { marchByElements } from './elements';
import type { Layer, LayerModel } from './model';
import { marchByTheta } from './theta-scheme';
import { type MeshSettings, planMesh } from './von-mises';

export type Settings =
  | { type: 'collocation' }
  | ({ type: 'theta'; theta?: number } & Partial<MeshSettings>)
  | ({ type: 'elements' } & Partial<MeshSettings>);

type MeshMethod = Exclude<Settings, { type: 'collocation' }>;

export interface Outcome {
  layer: Layer;
  errorEstimate?: number;
  obstacle?: 'time' | 'size';
}

export interface Goal {
  tolerance: number;
  /** A looser tolerance, which is enough from the third march on. */
  fallback: number;
}

const collocationNodes = [32, 44, 60, 80, 110, 150];
const meshLevels = 6;

export const endOf = ({ stations, separation }: Layer): number => separation ?? stations[stations.length - 1];

/**
 * The largest relative change of the thicknesses and of the length before separation, and the change of the wall shear
 * over U/δ*. It is taken at 48 stations. The last 3% before separation is left out: there the solution is singular.
 */
function compare({ from, to, outer }: LayerModel, coarse: Layer, fine: Layer): number {
  const ends = [endOf(coarse), endOf(fine)];
  const reach = (Math.min(...ends) - from) * (Math.min(...ends) < to ? 0.97 : 1);
  const changes = Array.from({ length: 48 }, (_, i) => {
    // The stations avoid round numbers, where data often jump.
    const x = i > 0 ? from + (reach * (i + Math.SQRT1_2)) / 48 : Math.min(to, from + reach);
    const [a, b] = [coarse.sectionAt(x), fine.sectionAt(x)];
    return Math.max(
      Math.abs(a.displacementThickness / b.displacementThickness - 1),
      Math.abs(a.momentumThickness / b.momentumThickness - 1),
      (Math.abs(a.wallGradient - b.wallGradient) * b.displacementThickness) / outer(x),
    );
  });
  return Math.max(...changes, Math.abs(ends[0] - ends[1]) / (ends[1] - from));
}

/** Only a slowing stream or blowing can separate a layer. Without either, too long a step has reversed the flow. */
function isFalselySeparated({ from, to, outer, wall }: LayerModel, { stations, separation }: Layer): boolean {
  if (separation === null) return false;
  const places = [...stations, ...[1, 1.1, 2].map((part) => Math.min(to, from + part * (separation - from)))];
  const seen = places.filter((x) => x > from).sort((a, b) => a - b);
  return seen.every((x, i) => wall(x) <= 0 && (i === 0 || outer(x) >= outer(seen[i - 1])));
}

function marchOnce(model: LayerModel, settings: MeshMethod, mesh: MeshSettings, monitor: Monitor): Layer {
  for (let widening = 1; ; widening *= 1.5) {
    const plan = planMesh(model, { ...settings, ...mesh }, widening);
    const layer =
      settings.type === 'theta'
        ? marchByTheta(model, plan, settings.theta ?? 1, monitor)
        : marchByElements(model, plan, monitor);
    if (isFalselySeparated(model, layer)) return Object.assign(layer, { separation: null, obstacle: 'breakdown' });
    if (layer.obstacle !== 'edge' || settings.psiMax || widening > 3) return layer;
  }
}

export function solveLayer(
  model: LayerModel,
  settings: Settings,
  { tolerance, fallback }: Goal,
  monitor: Monitor,
): Outcome {
  if (settings.type !== 'collocation' && (settings.cells || settings.steps)) {
    monitor.report({ stage: 'march 1' });
    const layer = marchOnce(model, settings, { cells: settings.cells ?? 400, steps: settings.steps ?? 1600 }, monitor);
    return {
      layer,
      obstacle: layer.obstacle === 'time' ? 'time' : layer.obstacle === 'breakdown' ? 'size' : undefined,
    };
  }
  /** Steps past separation would be wasted, so the range ends a little after where the last march found it. */
  const marchTo = (separation: number, level: number, onMesh: MeshMethod): Layer => {
    const to = Math.min(model.to, separation + 0.2 * (separation - model.from));
    const layer = marchOnce({ ...model, to }, onMesh, { cells: 50 * 2 ** level, steps: 250 * 2 ** level }, monitor);
    return to < model.to && layer.separation === null ? marchTo(Infinity, level, onMesh) : layer;
  };
  let best: Outcome | undefined;
  let previous: Layer | undefined;
  for (let level = 0; level < (settings.type === 'collocation' ? collocationNodes.length : meshLevels); level++) {
    monitor.report({ stage: `march ${level + 1}`, errorEstimate: best?.errorEstimate });
    const layer =
      settings.type === 'collocation'
        ? marchByCollocation(model, collocationNodes[level], Math.max(3e-12, tolerance / (50 * 4 ** level)), monitor)
        : marchTo(previous?.separation ?? Infinity, level, settings);
    if (layer.obstacle === 'time') return { layer, ...best, obstacle: 'time' };
    const isWhole = layer.obstacle !== 'breakdown';
    // On a mesh the change is about the error itself, as the schemes are of first order, so it gets a margin.
    const errorEstimate =
      previous && isWhole ? compare(model, previous, layer) * (settings.type === 'collocation' ? 1 : 1.5) : undefined;
    if (best?.errorEstimate === undefined || (errorEstimate ?? Infinity) < best.errorEstimate)
      best = { layer, errorEstimate };
    if ((errorEstimate ?? Infinity) <= (level > 1 ? fallback : tolerance)) return { layer, errorEstimate };
    previous = isWhole ? layer : undefined;
  }
  return { ...(best as Outcome), obstacle: 'size' };
}
