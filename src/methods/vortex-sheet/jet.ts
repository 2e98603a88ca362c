// A jet that leaves a lip at (0, 1) with unit speed, along +x.
import type { Point } from '../../core/schema';
import type { Curve } from '../../geometry/plane/curve';
import { times, turn, unit } from '../../geometry/plane/vector';
import {
  type Arc,
  angleAlong,
  chebyshevRoots,
  cornerPower,
  endlessArc,
  freeShape,
  fromStart,
  toSeries,
  wallArcs,
} from './arcs';
import type { Model, State, Trial } from './shape-solver';

/** A wall, from the lip back into the vessel. Past its curve, if it has one, it runs straight on for ever. */
export interface Vessel {
  curve?: Curve;
  corners: number[];
  /** The direction in which it runs on. */
  outward: Point;
}

export interface JetTrial extends Trial {
  free: Arc;
  /** The jet's radius past the free arc. */
  farRadius(x: number): number;
}

function vesselArcs({ curve, corners, outward }: Vessel, power: number): Arc[] {
  const end = curve?.at(1) ?? [0, 1];
  const near = curve ? cornerPower(Math.PI - turn(curve.derivative(1), outward)) : 0;
  // In a pipe the speed tends to a constant, and elsewhere it falls as toward a sink.
  const isPipe = outward[0] < 0 && outward[1] < 1e-9;
  const reach = isPipe || outward[0] >= 0 ? end[1] : end[1] / Math.max(0.05, outward[1]);
  return [
    endlessArc('wall', end, outward, reach, isPipe ? 0 : power, near),
    ...(curve ? wallArcs(curve, [1, ...corners.toReversed(), 0], -1, [near, 0]) : []),
  ];
}

/** The speed on the jet is √(1 + 2 · gravity · x). With gravity, the scalar `slope` is the angle at the free arc's end. */
export function jetModel(
  vessel: Vessel,
  isAxisymmetric: boolean,
  gravity: number,
): Model<JetTrial> & { start(terms: number): State } {
  const power = isAxisymmetric ? 2 : 1;
  const walls = vesselArcs(vessel, power);
  const [backX, backY] = vessel.curve ? unit(vessel.curve.derivative(0)) : vessel.outward;
  const first = backX > 0 && backY <= 1e-9 ? -Math.PI - Math.atan2(-backY, backX) : Math.atan2(-backY, -backX);
  const length = gravity > 0 ? 16 : isAxisymmetric ? 7 : 10;
  const stretch = fromStart(length);
  const speedAt = (x: number): number => Math.sqrt(1 + 2 * gravity * x);

  function build({ series, scalars: { slope } }: State, terms: number): JetTrial {
    const shape = freeShape([0, 1], angleAlong(first, slope, series[0]), stretch, terms);
    const [endX, endY] = shape.end;
    const farRadius = (x: number): number => endY * (speedAt(endX) / speedAt(x)) ** (1 / power);
    const slopeAt = (x: number): number => (-gravity * farRadius(x)) / (power * speedAt(x) ** 2);
    const tail: Arc = {
      role: 'tail',
      at(t, rest) {
        const x = endX + t / rest;
        return [x, farRadius(x), (speedAt(x) * Math.hypot(1, slopeAt(x))) / rest ** 2];
      },
      tangent: (t) => times([1, slopeAt(endX + t / (1 - t))], (1 - t) ** -2),
      speed: (t) => speedAt(endX + t / (1 - t)),
    };
    const free = shape.withSpeed((_, x) => speedAt(x));
    const joins = [{ arc: walls[walls.length - 1], end: 1, speed: 1 }];
    return {
      sheet: { arcs: [...walls, free, tail], isAxisymmetric, isJet: true, joins },
      constraints: () => [Math.tan(slope) - slopeAt(endX)],
      free,
      farRadius,
    };
  }

  /** The angle dies away as exp(−3√s). */
  function start(terms: number): State {
    const beta = Math.asinh(Math.sqrt(length));
    const rate = Math.max(3, -1.5 * first);
    const values = chebyshevRoots(terms).map(
      (t) =>
        (first * (Math.exp(-rate * Math.sinh(beta * t)) - Math.exp(-rate * Math.sqrt(length)) * t - (1 - t))) /
        (t * (1 - t)),
    );
    return { series: [toSeries(values)], scalars: { slope: 0 } };
  }

  // A wall that folds back runs beside the jet.
  return { unknowns: gravity > 0 ? ['slope'] : [], build, start, density: first < -3 ? 10 : first < -2 ? 4 : 1.5 };
}
