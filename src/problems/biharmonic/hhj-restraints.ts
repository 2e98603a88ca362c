// Boundary conditions as the restraints of a plate of unit rigidity, in its layout's frame.

import { memoize } from '../../core/memo';
import type { Point } from '../../core/schema';
import type { Segment } from '../../geometry/meshing/arrangement';
import type { Layout } from '../../geometry/meshing/layout';
import { type Curve, nearestParameter } from '../../geometry/plane/curve';
import { cross, dot, norm, rightOf, times, unit } from '../../geometry/plane/vector';
import type { EdgeDatum, Restraint } from '../../methods/hhj/model';
import { lagrangeWeights } from '../../methods/lagrange';
import type { Condition, EdgeSampler } from './boundary';

export const hhjConditions = ['clamped', 'navier', 'simple', 'free', 'guided'] as const;
export type HhjCondition = Condition<(typeof hhjConditions)[number]>;

/** The first two derivatives by a curve's parameter. The steps shrink toward its ends, where data may be singular. */
function derivatives(curve: Curve, t: number, sample: (t: number) => number): [number, number] {
  const speed = norm(curve.derivative(t));
  const step = Math.min(1 / 8, 4e-3 / speed, Math.max(1e-5 / speed, Math.min(t, 1 - t) / 8));
  const first = Math.max(0, Math.min(1 - 6 * step, t - 3 * step));
  const [, slopes, bends] = lagrangeWeights(7, (t - first) / step, step);
  const middle = sample(t);
  const rises = slopes.map((_, i) => sample(first + i * step) - middle);
  const apply = (weights: number[]): number => weights.reduce((sum, weight, i) => sum + weight * rises[i], 0);
  return [apply(slopes), apply(bends)];
}

function accelerationOf(curve: Curve, t: number): Point {
  if (curve.isStraight) return [0, 0];
  return [0, 1].map((axis) => derivatives(curve, t, (at) => curve.derivative(at)[axis])[0]) as Point;
}

/** +1 for each boundary segment that runs with the domain on its left, and −1 for the others. */
export function orientSegments({ triangles }: Layout): Map<Segment, number> {
  const signs = new Map<Segment, number>();
  for (const { vertices, sides } of triangles) {
    sides.forEach((segment, k) => {
      if (segment) signs.set(segment, segment.from === vertices[(k + 1) % 3] ? 1 : -1);
    });
  }
  return signs;
}

/** Equal conditions give the very same restraint. */
export function planRestraints(layout: Layout, nu: number): (condition: HhjCondition) => Restraint {
  const { frame, edges } = layout.domain;
  const signs = orientSegments(layout);
  const alongCurve =
    (read: (curve: Curve, t: number, sign: number) => number): EdgeDatum =>
    (x, y, segment) =>
      read(segment.curve, nearestParameter(segment, [x, y]), signs.get(segment) as number);
  const sampleAt = (sampler: EdgeSampler, curve: Curve, t: number, sign: number): number =>
    sampler(frame.toUser(curve.at(t)), times(rightOf(unit(curve.derivative(t))), sign));
  /** `order` is that of the derivative that the sampler gives. */
  const local = (sampler: EdgeSampler, order: number): EdgeDatum => {
    const factor = frame.extent ** order;
    if (sampler.constant !== undefined) return factor * sampler.constant;
    return alongCurve((...place) => factor * sampleAt(sampler, ...place));
  };

  /** Mnn = (1 − ν)(∂²u/∂s² + κ ∂u/∂n) − Δu, with κ > 0 on a convex edge: a known moment, and a rotational spring. */
  function givenLaplacian(value: EdgeSampler, laplacian: EdgeSampler): Pick<Restraint, 'moment' | 'rotationalSpring'> {
    const curvature = alongCurve((curve, t, sign) => {
      const velocity = curve.derivative(t);
      return ((1 - nu) * sign * cross(velocity, accelerationOf(curve, t))) / norm(velocity) ** 3;
    });
    const moment = alongCurve((curve, t, sign) => {
      const [first, second] = derivatives(curve, t, (at) => sampleAt(value, curve, at, sign));
      const velocity = curve.derivative(t);
      const squared = dot(velocity, velocity);
      const bend = (second - (first * dot(velocity, accelerationOf(curve, t))) / squared) / squared;
      return (1 - nu) * bend - frame.extent ** 2 * sampleAt(laplacian, curve, t, sign);
    });
    return {
      moment: value.constant !== undefined && laplacian.constant === 0 ? 0 : moment,
      rotationalSpring: edges.every(({ curve }) => curve.isStraight) ? 0 : curvature,
    };
  }

  return memoize((condition) => {
    const holdsValue = 'value' in condition;
    return {
      holdsValue,
      holdsSlope: 'normalDerivative' in condition,
      holdsTwist: holdsValue,
      value: holdsValue ? local(condition.value, 0) : 0,
      slope: 'normalDerivative' in condition ? local(condition.normalDerivative, 1) : 0,
      moment: 'moment' in condition ? local(condition.moment, 2) : 0,
      shear: 'shear' in condition ? local(condition.shear, 3) : 0,
      spring: 0,
      rotationalSpring: 0,
      ...(condition.kind === 'navier' && givenLaplacian(condition.value, condition.laplacian)),
    };
  });
}
