// The drag, the separation and the eddies of a flow past a body of half-width 1.
import type { Point } from '../../core/schema';
import { valueAt } from '../../methods/quads/locate';
import { Trace } from '../../methods/quads/trace';
import type { FlowField } from '../../methods/stream-vorticity/field';
import type { Flow } from '../../methods/stream-vorticity/solve';
import { bisect, negativeStretches } from '../../numerics/bisection';
import { type ExteriorCondition, streamAt } from './exterior';

type Field = FlowField<ExteriorCondition>;

export const traceOf = ({ space }: Field, part: ExteriorCondition['part']): Trace<ExteriorCondition> =>
  new Trace(space, (tag) => tag.part === part);

/** From a force on the upper half, or on a radian of the circumference, to a drag coefficient. */
const dragFactor = ({ model }: Field): number => (model.isAxisymmetric ? 4 : 2);

/** The integral over a part of the boundary, with the weight y about an axis. */
function integrate(
  field: Field,
  part: ExteriorCondition['part'],
  integrand: (q: number, tangent: Point, curvature: number) => number,
): number {
  const { space, metrics, model } = field;
  let sum = 0;
  for (const border of traceOf(field, part).borders) {
    const { y, speed, tangentX, tangentY, curvature } = metrics.shapeOf(border);
    for (const [k, q] of border.places.entries()) {
      const weight = space.rule.weights[k] * speed[k] * (model.isAxisymmetric ? y[k] : 1);
      sum += weight * integrand(q, [tangentX[k], tangentY[k]], curvature[k]);
    }
  }
  return sum;
}

/**
 * The momentum equations that the surface makes needless hold the gradient of the total pressure along it, more
 * accurately than any derivative of the fields. On a closed surface, the vorticity gives all of the viscous force.
 */
export function stressDrag({ field, terms }: Flow<ExteriorCondition>): { pressure: number; viscous: number } {
  const { u, v, vorticity, metrics, model, fluids } = field;
  const residual = terms();
  const places = traceOf(field, 'surface').borders.flatMap((border) => border.places);
  const total = -places.reduce((sum, q) => sum + residual[q] * streamAt(metrics.y[q], model.isAxisymmetric), 0);
  const dynamic = integrate(
    field,
    'surface',
    (q, [, across]) => (fluids[0].density * across * (u[q] ** 2 + v[q] ** 2)) / 2,
  );
  const viscous = -fluids[0].viscosity * integrate(field, 'surface', (q, [along]) => along * vorticity[q]);
  const factor = dragFactor(field) / fluids[0].density;
  return { pressure: factor * (total - dynamic), viscous: factor * viscous };
}

/** Bobyleff and Forsythe's form of the dissipation, plus the kinetic energy that the wake carries past the last ring. */
export function dissipationDrag(field: Field): number {
  const { u, v, vorticity, metrics, model, fluids, space } = field;
  let sum = 0;
  metrics.area.forEach((area, q) => {
    const { viscosity } = fluids[space.mesh.quads[Math.floor(q / space.rule.n ** 2)].region];
    sum += viscosity * area * (model.isAxisymmetric ? metrics.y[q] : 1) * vorticity[q] ** 2;
  });
  const contrast = fluids[0].viscosity - (fluids[1]?.viscosity ?? 0);
  // A wall is at rest, and the curvature of a sharp rim would magnify the noise in its velocity.
  if (traceOf(field, 'surface').borders[0].tag.isSlip)
    sum -= 2 * contrast * integrate(field, 'surface', (q, _, curvature) => curvature * (u[q] ** 2 + v[q] ** 2));
  if (model.isAxisymmetric) {
    // The last ring is so large that the mesh's errors would swamp the wake, which by there is Gaussian.
    const [drag, axis] = [dragFactor(field) * sum, traceOf(field, 'rear')];
    return drag + drag ** 2 / (32 * fluids[0].viscosity * axis.at(metrics.x, axis.nodes[axis.nodes.length - 1]));
  }
  sum += integrate(field, 'far', (q, [tx, ty]) => (((u[q] - 1) ** 2 + v[q] ** 2) * (u[q] * ty - v[q] * tx)) / 2);
  return dragFactor(field) * sum;
}

/** The speed along the surface toward the rear, as a function of v. */
export function surfaceSpeed(field: Field, surface: Trace<ExteriorCondition>): (v: number) => number {
  const speeds = new Float64Array(field.u.length);
  for (const border of surface.borders) {
    const { tangentX, tangentY } = field.metrics.shapeOf(border);
    for (const [k, q] of border.places.entries()) speeds[q] = field.u[q] * tangentX[k] + field.v[q] * tangentY[k];
  }
  return (v) => surface.at(speeds, v);
}

/** What has the sign of the flow beside the surface, toward the rear. */
const forwardOf = (field: Field, surface: Trace<ExteriorCondition>): ((v: number) => number) =>
  surface.borders[0].tag.isSlip ? surfaceSpeed(field, surface) : (v) => -surface.at(field.vorticity, v);

/**
 * Negative if there is an eddy, and smooth as that is born. An attached one starts as a reversal at the very rear. Behind
 * a second fluid it may start further off, on the axis.
 */
export function eddyMargin(field: Field): number {
  const [surface, axis] = [traceOf(field, 'surface'), traceOf(field, 'rear')];
  if (field.fluids.length > 1) return -axis.peak((u) => -axis.at(field.u, u + 1e-4) / Math.tanh(u + 1e-4));
  return forwardOf(field, surface)(1e-3) / 1e-3;
}

/** The first point from the front at which the flow along the surface turns back. */
export function separationOf(field: Field): Point | null {
  const surface = traceOf(field, 'surface');
  const forward = forwardOf(field, surface);
  // The largest value has no bound at a corner, so the median of the cells sets the scale.
  const middles = surface.borders.map(({ range }) => Math.abs(forward((range[0] + range[1]) / 2)));
  const noise = 2e-4 * middles.sort((a, b) => a - b)[middles.length >> 1];
  // Wiggles at the nose are not reversals. Those that a corner spreads are told from one by the stream function nearby.
  const { mesh, rule } = field.space;
  const isTrusted = (v: number): boolean =>
    v < 0.9 * Math.PI &&
    (mesh.singular.size === 0 || valueAt(rule, field.potential, { ...surface.siteAt(v), xi: 0.5 }) < 0);
  const first = negativeStretches(forward, surface.nodes, noise).findLast(([from, to]) => isTrusted((from + to) / 2));
  const at = first && surface.pointAt(field.metrics, first[1]);
  // The last sliver of a sharp tail is not resolved.
  return at && at[1] > 2e-3 ? at : null;
}

/** The stretches of the rear axis on which the flow runs backwards, as their x. */
export function eddiesOf(field: Field): Point[] {
  const axis = traceOf(field, 'rear');
  const stretches = negativeStretches((u) => axis.at(field.u, u), axis.nodes, 2e-5);
  return stretches.map((ends) => ends.map((u) => axis.at(field.metrics.x, u)) as Point);
}

/** The greatest height of the dividing streamline behind the body. */
export function eddyHalfWidth({ space, metrics, potential }: Field): number {
  const { n, points, basis } = space.rule;
  const noise =
    1e-4 *
    potential.reduce(
      (least, value, q) => (space.mesh.quads[Math.floor(q / n / n)].region ? least : Math.min(least, value)),
      0,
    );
  let highest = 0;
  for (let q = 0; q < potential.length - n; q++) {
    const j = Math.floor(q / n) % n;
    if (
      space.mesh.quads[Math.floor(q / n / n)].region > 0 ||
      j === n - 1 ||
      !(potential[q] < noise && potential[q + n] >= noise)
    )
      continue;
    const along = (values: Float64Array, t: number): number =>
      basis(t).reduce((sum, weight, k) => sum + weight * values[q + (k - j) * n], 0);
    highest = Math.max(
      highest,
      along(
        metrics.y,
        bisect((t) => along(potential, t) < 0, points[j], points[j + 1], 20),
      ),
    );
  }
  return highest;
}

export function largestSurfaceVorticity(field: Field): number {
  const surface = traceOf(field, 'surface');
  return surface.peak((v) => Math.abs(surface.at(field.vorticity, v)));
}

/** The change between two grids in the drag, and a fifth of that in the end of the eddy, each relative to its size. */
export function dragDifference(coarse: Flow<ExteriorCondition>, fine: Flow<ExteriorCondition>): number {
  const [before, after] = [coarse, fine].map(stressDrag).map(({ pressure, viscous }) => pressure + viscous);
  const [short, long] = [coarse, fine].map(({ field }) => eddiesOf(field).at(-1)?.[1]);
  return Math.max(Math.abs(before / after - 1), short && long ? Math.abs(short - long) / 5 / Math.max(1, long) : 0);
}

/**
 * What the field's own pressure is in the stream. Far upstream, the total pressure is the stream's. Inside, the pressure
 * is counted so that it meets the outer one at the front.
 */
export function pressureDatum(field: Field, region = 0): number {
  const front = traceOf(field, 'front');
  const far = front.nodes[front.nodes.length - 1];
  const outer = front.at(field.pressure, far) + (field.fluids[0].density * (front.at(field.u, far) ** 2 - 1)) / 2;
  if (region === 0) return outer;
  const inner = new Trace(field.space, ({ isSlip, part }) => isSlip === true && part === 'inside');
  return outer + inner.at(field.pressure, Math.PI) - traceOf(field, 'surface').at(field.pressure, Math.PI);
}
