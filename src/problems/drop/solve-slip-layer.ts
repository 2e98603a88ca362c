// The weak boundary layer on a shear-free body of revolution at high Re (Moore 1963; Dandy 1987). The speed is
// uₑ + u₁/√Re, at a distance Y/√Re from the surface, where
//
//   ∂(uₑu₁)/∂x − (Y/r) d(r uₑ)/dx · ∂u₁/∂Y = ∂²u₁/∂Y²,   and ∂u₁/∂Y = f on the surface.
//
// In τ = ∫ r²uₑ dx and η = r uₑ Y, the product uₑu₁ solves the heat equation with the flux f/r, and so is an integral.
import * as v from 'valibot';
import { evenly, largestGap } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { Monitor, type PlainOptions, parsePlainOptions, type Report } from '../../core/options';
import { finite, nonNegative, object, parse, positive } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { antiderivative } from '../../numerics/quadrature/adaptive';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import { type Profile, profileSchema, toProfile } from '../profile';
import { withView } from '../view';
import { chartOf } from '../viscous/fields';
import { deliver } from '../viscous/spectral';

/** All are functions of x, the length along the meridian from the front. Re uses their units of length and speed. */
export interface SlipLayerProblem {
  length: number;
  radius: Profile;
  /** The potential flow's speed on the surface. */
  outerVelocity: Profile;
  /** f, which cancels that flow's shear. Default: twice the meridian's curvature times that speed. */
  stress?: Profile;
}

export interface SlipLayerSummary {
  /** u₁ on the surface, at each tenth of the length but the ends. */
  surface: { x: number; correction: number }[];
  report: Report;
}

export interface SlipLayerResult extends SlipLayerSummary {
  /** u₁, by default on the surface. It grows without bound toward a rear stagnation point. */
  correction(x: number, stretchedDistance?: number): number;
  toJSON(): SlipLayerSummary;
}

/** `options.tolerance`, by default 1e-5, bounds the error of u₁ on the surface over its peak there. */
export function solveSlipLayer(problem: SlipLayerProblem, options: PlainOptions<'heat-kernel'> = {}): SlipLayerResult {
  const monitor = new Monitor(parsePlainOptions(options, 'heat-kernel'));
  const { tolerance = 1e-5 } = options;
  const given = parse(
    object({
      length: positive,
      radius: profileSchema,
      outerVelocity: profileSchema,
      stress: v.optional(profileSchema),
    }),
    problem,
  );
  const { length } = given;
  const [radius, speed, stress] = (['radius', 'outerVelocity', 'stress'] as const).map((key) =>
    toProfile(given[key] ?? 0, 'x', key, [0, length]),
  );
  for (const x of evenly(0, length, 200).slice(1, -1)) {
    if (!(radius.value(x) > 0 && speed.value(x) > 0))
      throw new InputError(
        `radius and outerVelocity must be positive between the ends, but are not at x = ${formatNumber(x)}.`,
      );
    if (Math.abs(radius.derivative(x)) > 1.001)
      throw new InputError(
        `radius changes faster than x at ${formatNumber(x)}, but x is the length along the surface.`,
      );
  }
  // The curvature is a ratio of two zeros at the nose, so it is taken a little further on.
  const curvatureAt = (x: number): number =>
    -radius.derivative(x, 2) / Math.sqrt(Math.max(1e-12, 1 - radius.derivative(x) ** 2));
  const stressAt = (x: number): number =>
    given.stress === undefined ? 2 * speed.value(x) * curvatureAt(Math.max(x, 1e-3 * length)) : stress.value(x);
  const rateAt = (x: number): number => radius.value(x) ** 2 * speed.value(x);
  const correctionWith = (count: number, x: number, distance: number): number => {
    const [{ points, weights }, inner] = [gaussLegendre(count, [0, 1]), antiderivative((t) => rateAt(x * (1 - t)))];
    const eta = radius.value(x) * speed.value(x) * distance;
    // Counting back from x as a square takes out the kernel's singularity.
    const sum = weights.reduce((total, weight, q) => {
      const [at, age] = [x * (1 - points[q] ** 2), x * inner.at(points[q] ** 2)];
      return (
        total +
        (2 *
          weight *
          points[q] *
          stressAt(at) *
          radius.value(at) *
          speed.value(at) *
          Math.exp((-eta * eta) / (4 * age))) /
          Math.sqrt(Math.PI * age)
      );
    }, 0);
    return (-x * sum) / speed.value(x);
  };
  const stations = evenly(0, length, 10).slice(1, -1);
  let [count, errorEstimate, values] = [32, Infinity, stations.map((x) => correctionWith(32, x, 0))];
  while (errorEstimate > tolerance && count < 1000 && !(count > 32 && monitor.isOutOfTime)) {
    count *= 2;
    const finer = stations.map((x) => correctionWith(count, x, 0));
    errorEstimate = largestGap(finer, values) / Math.max(1e-300, ...finer.map(Math.abs));
    values = finer;
    monitor.report({ stage: 'Comparing two quadratures', unknowns: count, errorEstimate });
  }
  const correction = (x: number, distance = 0): number => {
    if (parse(finite, x, 'x') < 0 || x > length || (x > 0 && !(rateAt(x) > 1e-30 * rateAt(length / 2)))) {
      throw new InputError(
        `x = ${x} is not on the body, or is its rear stagnation point, where the layer has no bound.`,
      );
    }
    return x === 0 ? 0 : correctionWith(count, x, parse(nonNegative, distance, 'The distance'));
  };
  const obstacle =
    errorEstimate <= tolerance
      ? undefined
      : `The quadrature has an estimated error of ${formatNumber(errorEstimate, 2)}. ${monitor.isOutOfTime ? 'The time ran out. Raise timeLimitMs.' : 'Loosen the tolerance, or smooth the data.'}`;
  const surface = stations.map((x, k) => ({ x, correction: values[k] }));
  return deliver({ solution: surface, unknowns: count, errorEstimate, obstacle }, 'heat-kernel', [], (_, report) =>
    withView({ surface, correction, report, toJSON: () => ({ surface, report }) }, () => ({
      type: 'chart',
      title: 'Boundary layer on a shear-free surface',
      charts: () => [
        chartOf('correction', 'Correction of the surface speed', 'x', evenly(0, 0.95 * length, 60), {
          Correction: (x) => correction(x),
        }),
      ],
    })),
  );
}
