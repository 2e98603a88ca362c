import { ConvergenceError } from '../../core/errors';
import { Monitor, type Report } from '../../core/options';
import { parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import type { LayerModel } from '../../methods/boundary-layer/model';
import { solveLayer } from '../../methods/boundary-layer/refine';
import { withView } from '../view';
import { type LayerFields, LayerReader, type LayerStation } from './fields';
import { layerView } from './layer-view';
import { toModel } from './model';
import { type BoundaryLayerOptions, type BoundaryLayerProblem, layerOptionsSchema, layerSchema } from './problem';

export interface BoundaryLayerSummary {
  /** The x at which the wall shear vanishes and the march ends, or null if the layer stays attached. */
  separation: number | null;
  /** At the last x, or at separation. */
  end: LayerStation & { x: number };
  report: Report;
}

export interface BoundaryLayerResult extends LayerFields, BoundaryLayerSummary {
  toJSON(): BoundaryLayerSummary;
}

/** Past these, a real layer is no longer thin, or no longer laminar. */
const [mostSlenderness, mostThicknessReynolds] = [0.3, 3000];

function warningsOf({ model, layer, end }: LayerReader, { displacementThickness }: LayerStation): string[] {
  const reynolds = (model.outer(end) * displacementThickness) / model.viscosity;
  return [
    layer.obstacle === 'edge' && 'The layer reaches the edge of the mesh. Raise psiMax.',
    !model.start &&
      displacementThickness > mostSlenderness * (model.to - model.from) &&
      'The layer is not thin beside its length, so the result holds only as a scaled form of one at a higher Reynolds number.',
    reynolds > mostThicknessReynolds &&
      `The Reynolds number of the displacement thickness reaches ${formatNumber(reynolds, 2)}, at which a real layer is likely to be turbulent.`,
  ].filter((warning) => warning !== false);
}

/** The result, and the ConvergenceError's message if it is only the best attempt. */
export function marchLayer(
  model: LayerModel,
  options: BoundaryLayerOptions,
  monitor: Monitor,
): { result: BoundaryLayerResult; reader: LayerReader; failure?: string } {
  const { method = { type: 'collocation' } } = options;
  const tolerance = options.tolerance ?? (method.type === 'collocation' ? 1e-5 : 5e-3);
  const fallback = options.tolerance ?? Math.max(tolerance, 1e-3);
  const { layer, errorEstimate, obstacle } = solveLayer(model, method, { tolerance, fallback }, monitor);
  const reader = new LayerReader(model, layer);
  const end = { x: reader.end, ...reader.at(reader.end) };
  const estimated = errorEstimate === undefined ? {} : { errorEstimate };
  const report = { method: method.type, unknowns: layer.unknowns, ...estimated, warnings: warningsOf(reader, end) };
  const summary = { separation: layer.separation, end, report };
  const result = withView({ ...reader.fields, ...summary, toJSON: () => summary }, () => layerView(reader));
  const cause =
    obstacle === 'time'
      ? 'the time ran out. Raise timeLimitMs'
      : layer.obstacle === 'breakdown'
        ? `the march broke down at x = ${formatNumber(reader.end)}. Check the data there, or give a mesh more cells and steps`
        : 'the finest march is not enough. Loosen tolerance, or smooth the data';
  const reached = errorEstimate === undefined ? '' : ` The best error estimate was ${formatNumber(errorEstimate, 2)}.`;
  return {
    result,
    reader,
    failure: obstacle && `The tolerance of ${formatNumber(fallback)} was not met: ${cause}.${reached}`,
  };
}

/**
 * Marches a steady plane laminar boundary layer to the last x, or to separation. `options.tolerance` bounds the relative
 * error of the thicknesses, the wall shear and the separation point. With none given it aims for 1e-5, and settles for
 * 1e-3 where the data are rough; on a mesh in ψ the default is 5e-3.
 */
export function solveBoundaryLayer(
  problem: BoundaryLayerProblem,
  options: BoundaryLayerOptions = {},
): BoundaryLayerResult {
  const model = toModel(parse(layerSchema, problem));
  const checked = parse(layerOptionsSchema, options, 'options');
  const { result, failure } = marchLayer(model, checked, new Monitor(checked));
  if (failure) throw new ConvergenceError(failure, result);
  return result;
}
