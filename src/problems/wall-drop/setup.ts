// A drop at a wall, with lengths in its volume-equivalent radius and the outer viscosity 1. Time keeps its unit.

import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { radians } from '../../geometry/plane/vector';
import { Meridian } from '../../methods/stokes-rings/meridian';
import type { DropPhysics } from '../../methods/stokes-rings/motion';
import { bodyOutline } from '../body';
import type { DropShape, EvolveDropProblem } from './problem';

export interface Setup {
  /** With many more nodes than it needs. */
  start: Meridian;
  radius: number;
  physics: DropPhysics;
}

/** The meridian from its top, as t goes from 0 to 1. */
function curveOf(shape: DropShape): (t: number) => Point {
  if (shape.type === 'sphere')
    return (t) => [shape.radius * Math.sin(Math.PI * t), shape.gap + shape.radius * (1 + Math.cos(Math.PI * t))];
  if (shape.type === 'points') {
    if (shape.points.some(([r, z]) => r < 0 || z < 0)) throw new InputError('shape.points must have r ≥ 0 and z ≥ 0.');
    // A body's outline starts at its least x, so x is −z.
    const { curve } = bodyOutline({ type: 'points', points: shape.points.map(([r, z]) => [-z, r]) }, 'shape');
    return (t) => [curve.at(t)[1], -curve.at(t)[0]];
  }
  const { contactRadius, height } = shape;
  if (!(height > 1e-4 * contactRadius && height < 100 * contactRadius))
    throw new InputError('shape.height must be from 1e-4 to 100 times shape.contactRadius.');
  if (shape.type === 'gaussian') {
    const foot = Math.exp(-((contactRadius / shape.width) ** 2));
    if (foot < 1e-4)
      throw new InputError('shape.contactRadius is more than three widths, which leaves a film too thin to follow.');
    // A very wide Gaussian is a parabola, which the quotient below would lose in rounding.
    if (foot > 1 - 1e-8) return (t) => [t * contactRadius, height * (1 - t * t)];
    return (t) => [t * contactRadius, (height * (foot ** (t * t) - foot)) / (1 - foot)];
  }
  const [angle, radius] = [2 * Math.atan(height / contactRadius), (height ** 2 + contactRadius ** 2) / (2 * height)];
  return (t) => [radius * Math.sin(angle * t), height - 2 * radius * Math.sin((angle * t) / 2) ** 2];
}

export function setUp(problem: EvolveDropProblem): Setup {
  const { viscosity = 1, viscosityRatio, surfaceTension, buoyancy = 0, injection, contactLine = 'pinned' } = problem;
  const points = evenly(0, 1, 240).map(curveOf(problem.shape));
  const size = Math.max(...points.map(([r]) => r));
  const end = points[points.length - 1];
  const isAttached = end[0] > 1e-6 * size;
  if (isAttached && Math.abs(end[1]) > 1e-6 * size)
    throw new InputError('shape.points must end on the wall z = 0, or on the axis.');
  points[0][0] = end[isAttached ? 1 : 0] = 0;
  if (points.some(([, z], k) => z <= 0 && !(isAttached && k === points.length - 1)))
    throw new InputError('shape touches the wall away from its contact line.');
  if (!isAttached && (injection || contactLine !== 'pinned')) {
    throw new InputError(`${injection ? 'injection' : 'contactLine'} needs a drop that is attached to the wall.`);
  }
  if (injection && injection.radius >= end[0])
    throw new InputError('injection.radius must be less than the contact radius.');
  const radius = Math.cbrt((3 * Meridian.through(points, isAttached).measure().volume) / (4 * Math.PI));
  const sliding = contactLine === 'pinned' ? undefined : contactLine;
  return {
    start: Meridian.through(
      points.map(([r, z]) => [r / radius, z / radius]),
      isAttached,
    ),
    radius,
    physics: {
      viscosityRatio,
      surfaceTension: surfaceTension / (viscosity * radius),
      buoyancy: (buoyancy * radius) / viscosity,
      orifice: injection && { rate: injection.rate / radius ** 3, radius: injection.radius / radius },
      contact: sliding && {
        angle: radians(sliding.angleDeg),
        slipLength: (sliding.slipLength ?? 0.1 * radius) / radius,
      },
    },
  };
}
