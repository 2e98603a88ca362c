// The boundary of an orthogonal grid, as a curve round the origin of a disc-like region. An exterior is turned into
// such a region by the inversion z → z/|z|².

import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { type Fn1, toSampler } from '../../core/functions';
import type { Point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { bisect } from '../../numerics/bisection';
import { antiderivative } from '../../numerics/quadrature/adaptive';
import { type Body, bodyOutline } from '../body';

export type GridBoundary =
  | Body
  /** The curvature of a symmetric outline, as a function of `angle`, that of its normal from the x axis, from 0 to π. */
  | { type: 'curvature'; value: Fn1 }
  /** hξ on the boundary, as a function of `eta` from 0 to 1. Outside, it is that of the inverted grid. */
  | { type: 'scale-factor'; value: Fn1 };

export function positiveSampler(value: Fn1, variable: string): (at: number) => number {
  const sample = toSampler(value, [variable], 'boundary.value');
  return (at) => {
    if (sample(at) > 0) return sample(at);
    throw new InputError(
      `boundary.value is ${formatNumber(sample(at))} at ${variable} = ${formatNumber(at)}; it must be positive.`,
    );
  };
}

/** The upper half, from the +x side to the −x side as t goes from 0 to 1. */
function halfOf(boundary: Exclude<GridBoundary, { type: 'scale-factor' }>): (t: number) => Point {
  if (boundary.type !== 'curvature') {
    const { curve, isClosed } = bodyOutline(boundary, 'boundary');
    if (!isClosed)
      throw new InputError('boundary must be closed: a circle, an ellipse, or points from the axis back to it.');
    return (t) => curve.at(1 - t);
  }
  const curvature = positiveSampler(boundary.value, 'angle');
  const [x, y] = [Math.sin, Math.cos].map(
    (wave) => antiderivative((t) => (Math.PI * wave(Math.PI * t)) / curvature(Math.PI * t)).at,
  );
  if (Math.abs(y(1)) > 1e-6 * x(1))
    throw new InputError(
      'boundary.value gives an outline that does not close: the integral of cos(angle)/curvature must be 0.',
    );
  return (t) => [x(1) / 2 - x(t), y(t) - t * y(1)];
}

export interface StarBoundary {
  /** The grid's origin, and the size that its coordinates are counted in. */
  center: number;
  size: number;
  /** As t goes from 0 to 1 it goes once round, anticlockwise. */
  at(t: number): Point;
  logRadiusAt(angle: number): number;
}

export function starOf(boundary: Exclude<GridBoundary, { type: 'scale-factor' }>, isExterior: boolean): StarBoundary {
  const half = halfOf(boundary);
  const [center, size] = [1, -1].map((sign) => (half(0)[0] + sign * half(1)[0]) / 2);
  const at = (t: number): Point => {
    const [x, y] = half(2 * Math.min(t, 1 - t));
    const factor = isExterior ? size / ((x - center) ** 2 + y * y) : 1 / size;
    return [factor * (x - center), factor * (t > 0.5 ? -y : y)];
  };
  const angleAt = (t: number): number => Math.abs(Math.atan2(at(t)[1], at(t)[0]));
  const angles = evenly(0, 0.5, 400).map(angleAt);
  if (angles.some((angle, k) => angle <= angles[k - 1]))
    throw new InputError('boundary is too hollow: each part of it must be in sight of its middle.');
  // A difference Jacobian asks for the same angles again and again.
  const known = new Map<number, number>();
  const logRadiusAt = (angle: number): number => {
    const folded = Math.abs(Math.atan2(Math.sin(angle), Math.cos(angle)));
    if (!known.has(angle))
      known.set(angle, Math.log(Math.hypot(...at(bisect((t) => t === 0 || angleAt(t) < folded, 0, 0.5, 52)))));
    return known.get(angle) as number;
  };
  return { center, size, at, logRadiusAt };
}
