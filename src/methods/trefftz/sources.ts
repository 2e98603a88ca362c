// The bases, nodes and weights of Li, Lee, Chiang and Liu (2011), "The Trefftz method using fundamental solutions for
// biharmonic equations".
import type { Point } from '../../core/schema';
import { along, boxAround, distance, minus, norm, times } from '../../geometry/plane/vector';
import { type Basis, one, zero } from './basis';
import { type Complex, polar, product } from './complex';
import type { Node, Weight } from './fit';
import type { Corner, Region, Side } from './region';

/** These bases depend on the unit of length. It is half the domain's extent, as in all of the paper's examples. */
export const paperUnit = 0.5;
const scale: Complex = [1 / paperUnit, 0];

/** ln r, r² ln r, or Almansi's ρ² ln r, where r is the distance from the source and ρ from the domain's center. */
export interface Kernel {
  type: 'harmonic' | 'fundamental' | 'almansi';
  at: Point;
}

export function addKernel(basis: Basis, { type, at }: Kernel): void {
  basis.start({ kind: 'log', center: at, scale });
  if (type === 'harmonic') basis.use(one);
  else basis.useFundamental(type === 'almansi' ? zero : at, scale);
}

const bothKernels = (points: Point[], type: Kernel['type'] = 'fundamental'): Kernel[] =>
  [type, 'harmonic' as const].flatMap((each) => points.map((at) => ({ type: each, at })));

/** Sources in each hole. Only the traditional kernel has the terms r² ln r that a hole needs. */
function holeKernels(region: Region, count: number, depth: number): Kernel[] {
  return region.loops.slice(1).flatMap((_, hole) => {
    const { gap } = region.centerOf(hole + 1);
    return bothKernels(region.placesOn(hole + 1, count).map((place) => region.offsetFrom(place, depth * gap).at));
  });
}

/** `count` sources on a circle round the domain, and as many in each hole. */
export function circleKernels(region: Region, type: Kernel['type'], count: number, radius: number): Kernel[] {
  const points = Array.from({ length: count }, (_, j) => polar(radius, (2 * Math.PI * j) / count));
  return [...bothKernels(points, type), ...holeKernels(region, count, 0.5)];
}

/** Many sources to choose from: on four boxes round the domain, in holes, and on rays that close in on singular points. */
export function candidateKernels(region: Region): Kernel[] {
  const ends = region.sides.map(({ curve }) => curve.at(0));
  const outline = [...ends, ...region.placesOn(0, 64).map(({ point }) => point)];
  const points = [0.2, 0.4, 0.8, 1.6].flatMap((margin) => {
    const [left, bottom, right, top] = boxAround(outline, margin * paperUnit);
    const box: Point[] = [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ];
    return box.flatMap((from, i) =>
      Array.from({ length: 40 }, (_, j) => along(from, minus(box[(i + 1) % 4], from), j / 40)),
    );
  });
  for (const { at, angle, direction } of region.corners.filter(({ isSingular }) => isSingular)) {
    for (const share of [0.75, 0.5, 0.25]) {
      const ray = product(direction, polar(1, angle + share * (2 * Math.PI - angle)));
      const reach = Math.min(0.3 * paperUnit, region.freePath(at, ray) / 2);
      for (let j = 0; j < 24; j++) points.push(along(at, times(ray, reach * 0.7 ** j)));
    }
  }
  return [...bothKernels(points), ...[0.3, 0.6].flatMap((depth) => holeKernels(region, 40, depth))];
}

/** Adds the harmonic polynomials up to `degree`, and ρ² times those up to `degree` or to a total degree. Constants are ½. */
export function addPolynomials(basis: Basis, degree: number, center: Point = zero, total = degree + 2): void {
  basis.start();
  for (let k = 0; k <= degree + 1; k++) {
    const partsOf = (power: number): Complex[] => (power === 0 ? [[0.5, 0]] : [one, [0, -1]]);
    for (const part of k <= degree ? partsOf(k) : []) basis.use(part);
    for (const part of k > 0 && k < total ? partsOf(k - 1) : []) basis.use(zero, product(part, scale), center);
    basis.multiply({ kind: 'linear', center, scale });
  }
}

/** The midpoints of equal steps, or of steps that shrink as s⁴ toward each singular end if `isGraded`. */
export function midpoints(side: Side, count: number, isGraded = false): Node[] {
  const [atStart, atEnd] = side.corners.map((corner) => isGraded && corner?.isSingular);
  const grade = (s: number): number => {
    if (atStart && atEnd) return s < 0.5 ? 8 * s ** 4 : 1 - 8 * (1 - s) ** 4;
    return atStart ? s ** 4 : atEnd ? 1 - (1 - s) ** 4 : s;
  };
  const steps = atStart || atEnd ? 2 * count : count;
  return Array.from({ length: steps }, (_, i) => {
    const t = grade((i + 0.5) / steps);
    return { side, t, spacing: (grade((i + 1) / steps) - grade(i / steps)) * norm(side.curve.derivative(t)) };
  });
}

/**
 * The paper's weights √Δs · N⁻ᵏ for a condition of order k. Beside singular points those leave a small residual and a
 * large error, so there they are √Δs · r^(k − 3/2) · 4⁻ᵏ, with r the distance to the nearest.
 */
export function paperWeight(terms: number, singular: Corner[]): Weight {
  return ({ spacing }, point, order) => {
    const root = Math.sqrt(spacing / paperUnit) * paperUnit ** order;
    if (singular.length === 0) return root / terms ** order;
    return (
      (root * (Math.min(...singular.map(({ at }) => distance(at, point))) / paperUnit) ** (order - 1.5)) / 4 ** order
    );
  };
}
