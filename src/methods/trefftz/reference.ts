// The rational basis as a check on the others. Their misfit bounds their error, but beside a singular point only loosely.

import { largest } from '../../core/arrays';
import type { Monitor } from '../../core/options';
import { along } from '../../geometry/plane/vector';
import { type Attempt, adapt } from './adapt';
import type { Parts } from './basis';
import { polar, product } from './complex';
import type { Cut } from './corner-terms';
import { fit, type Model, readGauges } from './fit';
import { apply, derivative, scaled } from './functionals';
import { type Series, seriesAt } from './series';

export interface Reference extends Attempt {
  /** A solution's largest distance from this one, inside and on the boundary, over its size, plus this one's error. */
  errorOf(solution: Parts): number;
}

export function referenceFor(model: Model, tolerance: number, monitor: Monitor): Reference | undefined {
  const { best } = adapt(model, { tolerance, aim: Math.min(tolerance, 1e-10), monitor });
  if (!best) return undefined;
  const { region } = model;
  const edge = region.loops.flatMap((_, loop) => region.placesOn(loop, 200).flatMap(({ point }) => point));
  const everywhere = { ...model, probes: [...model.probes, ...edge] };
  const known = readGauges(everywhere, best.solution);
  const errorOf = (solution: Parts): number => {
    const gap = largest(readGauges(everywhere, solution).map((value, i) => value - known[i]));
    return gap === 0 ? best.errorEstimate : Math.min(1e3, gap / largest(known) || 1e3) + best.errorEstimate;
  };
  return { ...best, errorOf };
}

/**
 * The series about a corner of a solution, less the model's particular one, from its values and slopes on an arc. The
 * series must converge out to twice the radius.
 */
export function expand(
  solution: Parts,
  { particular }: Model,
  cut: Cut,
  radius: number,
): Series & { coefficients: Float64Array } {
  const { at, direction, angle } = cut.corner;
  const count = Math.ceil((30 * angle) / Math.PI) + 10;
  const series = seriesAt(cut, count);
  const rays = Array.from({ length: 4 * count }, (_, i) =>
    product(direction, polar(1, angle * Math.sin((Math.PI * (i + 0.5)) / (8 * count)) ** 2)),
  );
  const points = Float64Array.from(rays.flatMap((ray) => along(at, ray, radius)));
  const weights = Float64Array.from(rays.flatMap((ray) => [...derivative(), ...scaled(derivative(ray), radius / 8)]));
  const [whole, known] = [solution(points), particular?.(points)];
  const rhs = points.map(
    (_, row) => apply(weights, whole, row >> 1, row) - (known ? apply(weights, known, row >> 1, row) : 0),
  );
  return { ...series, coefficients: fit(series.basis, { points, weights, rhs }) };
}
