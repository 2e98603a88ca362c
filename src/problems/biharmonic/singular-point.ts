// The one singular point that a series is taken about.
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { formatPoint } from '../../core/text';
import { samplePoints, whole } from '../../geometry/plane/curve';
import { distance, times, unit } from '../../geometry/plane/vector';
import { type Cut, cutOf } from '../../methods/trefftz/corner-terms';
import type { Model } from '../../methods/trefftz/fit';
import type { Corner, Side } from '../../methods/trefftz/region';
import { absorbData, type Expansion } from '../../methods/trefftz/series';
import { paperUnit } from '../../methods/trefftz/sources';
import { isInteger } from '../../methods/trefftz/wedge';
import type { Setup } from './mesh-free-model';

export interface SingularExpansion extends Expansion {
  at: Point;
  /** The opening angle. */
  angleDeg: number;
}

export interface SingularPoint {
  cut: Cut;
  /** Its particular solution takes on the data beside the point. */
  model: Model;
  /** The sides that do not end there. */
  far: Side[];
  /** The distance to the nearest of those, or to a point load. */
  clearance: number;
  /** Why the series cannot stand for the solution in the whole domain, if it cannot. */
  refusal?: string;
  warnings: string[];
  describe(expansion: Expansion): SingularExpansion;
}

const strength = ({ modes }: Corner): number => modes.find(({ lambda }) => !isInteger(lambda))?.lambda[0] ?? 1e3;

/** The corner at `at`, or else the most singular one. */
export function singularPointOf({ model, frame, task }: Setup, at?: Point): SingularPoint {
  const { region } = model;
  const [corner] = at
    ? region.corners.filter((each) => distance(each.at, frame.toLocal(at)) < 1e-5)
    : [...region.corners].sort((a, b) => strength(a) - strength(b));
  if (!corner) {
    const where = at ? `options.method.at, ${formatPoint(at)}, is not` : 'The domain does not have';
    throw new InputError(`${where} a point at which the boundary turns or its condition changes.`);
  }
  const cut = cutOf(region, corner, paperUnit);
  const absorbed = absorbData(model, corner);
  const refusal = (fault: string): string =>
    `A series about ${frame.describe(corner.at)} cannot solve this problem: ${fault}. The method 'trefftz' with its default basis can.`;
  if (corner.edges.some(({ curve }) => !curve.isStraight)) throw new InputError(refusal('a side there is curved'));
  if (corner.angle < 0.05) throw new InputError(refusal('the corner is too sharp'));
  if (!absorbed) throw new InputError(refusal('no polynomial takes on the load and the data of the two sides there'));
  const far = region.sides.filter((side) => !corner.edges.includes(side));
  const others = [
    ...far.flatMap(({ curve }) => samplePoints(whole(curve), 64)),
    ...task.pointLoads.map((load) => frame.toLocal(load.at)),
  ];
  const obstacle =
    region.loops.length > 1 ? 'the domain has a hole' : cut.hasEnd && 'the domain wraps round that point';
  const isAdded = absorbed.degree > 0 || model.particular;
  return {
    cut: { ...cut, hasEnd: false, scale: times(unit(cut.scale), 1 / paperUnit) },
    model: { ...model, particular: absorbed.particular },
    far,
    clearance: others.reduce((least, point) => Math.min(least, distance(point, corner.at)), 1),
    refusal: obstacle ? refusal(obstacle) : undefined,
    warnings: isAdded
      ? ['The series is added to a solution that takes on the load and the data beside the singular point.']
      : [],
    describe: (expansion) => ({ at: frame.toUser(corner.at), angleDeg: (corner.angle * 180) / Math.PI, ...expansion }),
  };
}
