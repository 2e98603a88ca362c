// The default basis: a series for each loop, the singular functions of each corner, poles clustered at corners
// (Brubeck and Trefethen 2022, "Lightning Stokes solver"), and rows of poles beside the stretches that need them.
import type { Point } from '../../core/schema';
import { along, distance, minus, times } from '../../geometry/plane/vector';
import { Basis, one, zero } from './basis';
import { type Complex, conjugate, polar, product, quotient } from './complex';
import { addCornerTerms, type Cut } from './corner-terms';
import { placeOn, type Region, type Side } from './region';
import type { Source } from './sampling';

export interface CornerPlan {
  cut: Cut;
  /** The highest λ of its singular functions. */
  order: number;
  poles: number;
}

/** A stretch of a side, with poles beside it. */
export interface Panel {
  side: Side;
  from: number;
  to: number;
  sources: Source[];
}

export interface Plan {
  degrees: number[];
  /** The center of each loop's series. */
  centers: Source[];
  corners: CornerPlan[];
  panels: Panel[];
  /** Holes are sources of fluid, as for a stream function, and not of force, as for a plate. */
  isFlow: boolean;
}

/** The logarithms of holes and loads are cut along an odd direction, so that the cut misses every special point. */
export const oddDirection: Complex = /* @__PURE__ */ polar(1, 1);

const polesPerPanel = 5;
/** A panel's poles lie this share of its length away. Their error is about exp(−2π · depth · polesPerPanel). */
const panelDepth = 0.65;

export function panelOn(region: Region, side: Side, from: number, to: number): Panel {
  const sources = Array.from({ length: polesPerPanel }, (_, k) => {
    const t = from + ((k + 0.5) * (to - from)) / polesPerPanel;
    const length = (to - from) * Math.hypot(...side.curve.derivative(t));
    return { ...region.offsetFrom(placeOn(side.curve, t), panelDepth * length), count: 1 };
  });
  return { side, from, to, sources };
}

/** The distances of a corner's poles, descending. They taper as for a root-exponential rate. */
export function poleDistances({ cut, poles }: CornerPlan): number[] {
  const taper = 2.6 * Math.sqrt(Math.max(0.03, 2 - cut.corner.angle / Math.PI));
  const distances = Array.from(
    { length: poles },
    (_, j) => cut.reach * Math.exp(-taper * (Math.sqrt(poles) - Math.sqrt(poles - j))),
  );
  return distances.filter((gap) => gap > 1e-11);
}

/** Adds 1, x, y and r². Im(z̄z) is zero, but sets the level of the pressure, which an open edge needs. */
function addLowest(basis: Basis, hasPressure: boolean): void {
  basis.start();
  basis.use(one);
  basis.start({ kind: 'linear', center: zero, scale: one });
  basis.use(one);
  basis.use([0, -1]);
  basis.use(zero, one);
  if (hasPressure) basis.use(zero, [0, -1]);
}

/**
 * Adds the products of the factors z − aₖ, or for a hole of (z − aₖ)/(z − center). Each aₖ is the point of the loop at
 * which the product so far is largest (Leja's order), which conditions them about as well as orthogonal polynomials.
 * Returns the side of each aₖ.
 */
function addSeries(basis: Basis, region: Region, loop: number, degree: number, center: Point): Side[] {
  const places = region.placesOn(loop, 30 + 6 * degree);
  const points = places.map(({ point }) => point);
  const owners: Side[] = [];
  const sizes = new Float64Array(points.length).fill(1);
  basis.start(loop === 0 ? undefined : { kind: 'pole', center, scale: one });
  for (let k = 0, next = 0; k < degree; k++) {
    if (loop > 0) basis.useAll(center);
    const root = points[next];
    owners.push(places[next].side);
    for (let i = 0; i < sizes.length; i++) {
      sizes[i] *= distance(points[i], root) / (loop === 0 ? 1 : distance(points[i], center));
      if (i === 0 || sizes[i] > sizes[next]) next = i;
    }
    const peak = sizes[next];
    for (let i = 0; i < sizes.length; i++) sizes[i] /= peak;
    if (loop === 0) {
      basis.multiply({ kind: 'linear', center: root, scale: [1 / peak, 0] });
      if (k > 0) basis.useAll(center);
    } else
      basis.multiply({
        kind: 'pole',
        center,
        scale: quotient([peak, 0], minus(center, root)),
        constant: [1 / peak, 0],
      });
  }
  return owners;
}

/**
 * Adds ln r, x ln r and y ln r about a point of a hole, and then θ for a flow, or else r² ln r, which would give a flow
 * a pressure that is not single-valued. Returns the first of the four columns.
 */
function addLogarithms(basis: Basis, center: Point, isFlow: boolean): number {
  const frame = { center, scale: oddDirection };
  basis.start({ ...frame, kind: 'log' });
  const first = basis.use(one);
  // Re(Ā(z − center)) · ln r, for A = 1 and i, has f = ½A · log and g = ½Ā(z − center) · log.
  const halves: Complex[] = [
    [0.5, 0],
    [0, 0.5],
  ];
  const columns = halves.map((half) => basis.use(zero, half, center));
  if (isFlow) basis.use([0, -1]);
  basis.multiply({ ...frame, kind: 'linear' });
  for (const [k, half] of halves.entries()) basis.use(conjugate(product(half, oddDirection)), zero, center, columns[k]);
  if (!isFlow) basis.use(zero, conjugate(oddDirection), center);
  return first;
}

export interface RationalBasis {
  basis: Basis;
  roots: Side[];
  sources: Source[];
  /** For each hole, the first column of `addLogarithms`. */
  logColumns: number[];
}

export function rationalBasis(region: Region, { degrees, centers, corners, panels, isFlow }: Plan): RationalBasis {
  const basis = new Basis();
  addLowest(basis, isFlow && region.sides.some(({ condition }) => !condition.holdsValue));
  const roots = degrees.flatMap((degree, loop) => addSeries(basis, region, loop, degree, centers[loop].at));
  const logColumns = centers.slice(1).map(({ at }) => addLogarithms(basis, at, isFlow));
  const poles = panels.flatMap(({ sources }) => sources);
  const others = centers.slice(1).map((center, hole) => ({ ...center, count: degrees[hole + 1] / 8 }));
  for (const plan of corners) {
    const { corner, bisector, depth, hasEnd } = plan.cut;
    addCornerTerms(basis, plan.cut, plan.order);
    const opening = Math.max(0.02, Math.sin(Math.min(Math.PI, 2 * Math.PI - corner.angle) / 2));
    const sourceAt = (gap: number, count: number): Source => ({
      at: along(corner.at, times(bisector, gap)),
      gap: opening * gap,
      count,
    });
    poles.push(...poleDistances(plan).map((gap) => sourceAt(gap, 1)));
    if (hasEnd) others.push(sourceAt(depth, plan.order / Math.max(2, corners.length / 4)));
  }
  for (const { at } of poles) {
    basis.start({ kind: 'pole', center: at, scale: one });
    basis.useAll(at);
  }
  return { basis, roots, sources: [...poles, ...others], logColumns };
}
