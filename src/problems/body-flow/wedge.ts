// Schwarz and Christoffel's map from rings and rays onto the outside of a wedge with a flat base. With ζ = u + iφ,
// dz/dζ = C e^ζ Π (1 − e^(iθ − ζ))^β, over the three corners at the angles θ, where the outline turns by βπ.
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { along, radians } from '../../geometry/plane/vector';
import { polar, product } from '../../methods/trefftz/complex';
import { gaussJacobi } from '../../numerics/quadrature/gauss';
import type { Body } from '../body';
import { FlowUnits } from '../viscous/fields';
import { sine } from './exterior';
import type { Section } from './section';

/** At 90° the cells at the rim would collapse. */
const flattestDeg = 89.9;

/** The displacement from a corner to the image of ζ, for C = 1. */
function offsetsFrom([angle, turn]: Point, corners: Point[]): (u: number, phi: number) => Point {
  const { points, weights } = gaussJacobi(20, 0, turn, [0, 1]);
  return (u, phi) => {
    let sum: Point = [0, 0];
    for (const [k, t] of points.entries()) {
      const [x, y] = [t * u, angle + t * (phi - angle)];
      let [size, direction] = [x - turn * Math.log(t), y];
      for (const [at, power] of corners) {
        const [cos, sin] = polar(Math.exp(-x), y - at);
        size += (power / 2) * Math.log((1 - cos) ** 2 + sin ** 2);
        direction += power * Math.atan2(sin, 1 - cos);
      }
      sum = along(sum, polar(Math.exp(size), direction), weights[k]);
    }
    return product(sum, [u, phi - angle]);
  };
}

export function wedgeSection({ halfAngleDeg, halfWidth }: Body & { type: 'wedge' }, isAxisymmetric: boolean): Section {
  if (halfAngleDeg > 90)
    throw new InputError(`body.halfAngleDeg is ${halfAngleDeg}, but a wedge with a flat base has at most 90.`);
  const halfAngle = radians(Math.min(halfAngleDeg, flattestDeg));
  const halfLength = 0.5 / Math.tan(halfAngle);
  const [noseTurn, rimTurn] = [1 - (2 * halfAngle) / Math.PI, 0.5 + halfAngle / Math.PI];
  // This angle closes the outline.
  const rim = Math.acos(noseTurn / (2 * rimTurn));
  const corners: Point[] = [
    [Math.PI, noseTurn],
    [rim, rimTurn],
    [-rim, rimTurn],
  ];
  const [fromNose, fromRim] = corners.map((corner) => offsetsFrom(corner, corners));
  const radius = -1 / fromRim(0, 0)[1];
  return {
    units: new FlowUnits([halfLength * halfWidth, 0], halfWidth, 1, isAxisymmetric),
    radius,
    halfLength,
    corners: [rim],
    at(u, _, phi) {
      const isFront = phi > (rim + Math.PI) / 2;
      const start: Point = isFront ? [-halfLength, 0] : [halfLength, 1];
      if (Math.hypot(u, phi - (isFront ? Math.PI : rim)) < 1e-12) return start;
      const [x, y] = along(start, (isFront ? fromNose : fromRim)(u, phi), radius);
      return [x, sine(phi) === 0 ? 0 : y];
    },
  };
}
