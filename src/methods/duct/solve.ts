// A duct's flow by Newton's method, and what is read from it.
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import type { Point3 } from '../../core/schema';
import { krylovSolver } from '../../numerics/nonlinear/krylov-step';
import { newton } from '../../numerics/nonlinear/newton';
import { withWorkspace } from '../../wasm/workspace';
import { gaussStations, preconditionerOf, residualOf } from './equations';
import { hydraulicRise } from './plan';
import { blockOf, columnAt, type Duct, type Space, sizeOf, stationAt, stationIn } from './space';

export interface DuctSolution {
  space: Space;
  unknowns: Float64Array;
}

/** The flow that is uniform over each section. */
function hydraulicStart(space: Space, riseAt: (x: number) => number): Float64Array {
  const { stops, sections } = space;
  const [start, block] = [new Float64Array(sizeOf(space)), blockOf(space)];
  const nodes = sections.map((_, i) => (stops[i >> 1] + stops[(i + 1) >> 1]) / 2);
  const areas = sections.map(({ inner, outer, bed }, i) => (outer - inner) * (1 + riseAt(nodes[i]) - bed));
  for (let i = nodes.length - 1; i >= 0; i--) {
    start[block * (i + 1) - 1] = riseAt(nodes[i]);
    if (i > 0)
      start[block * (i - 1)] =
        start[block * i] - (nodes[i] - nodes[i - 1]) * ((2 * areas[0]) / (areas[i] + areas[i - 1]) - 1);
  }
  return start;
}

/** Undefined if Newton's method fails, as it does when waves would break. `near` is a start in place of the hydraulic one. */
export function solveOn(duct: Duct, space: Space, monitor: Monitor, near?: Float64Array): DuctSolution | undefined {
  // A strut is left out of the start: a short one does not act as a narrow channel does.
  const open = (x: number): ReturnType<Duct['sectionAt']> => ({ ...stationAt(space, x).section, inner: 0 });
  const riseAt = (x: number): number => hydraulicRise(duct, space.sections[0], open(x)) ?? 0;
  const preconditioner = preconditionerOf(space, riseAt);
  try {
    return withWorkspace((workspace) => {
      const weak = residualOf(workspace, space);
      // A supercritical stream's oblique waves take longer, and do not break so soon.
      const [mostProducts, most] =
        space.gravity === undefined ? [150, 1500] : space.gravity < 1 ? [120, 600] : [40, 200];
      let budget = most;
      // With the preconditioner on the left, the residual measures the error.
      const residual = (x: Float64Array): Float64Array => {
        if (budget-- === 0 || monitor.isOutOfTime) throw new ConvergenceError('The steps do not settle.');
        const values = weak(x);
        if (!Number.isNaN(values[0])) preconditioner.apply(values);
        return values;
      };
      const jacobian = (x: Float64Array): ReturnType<typeof krylovSolver> =>
        krylovSolver(residual, x, { share: 0.01, mostProducts });
      const start =
        near ??
        hydraulicStart({ ...space, sections: space.sections.map((section) => ({ ...section, inner: 0 })) }, riseAt);
      return {
        space,
        unknowns: newton({ residual, jacobian, start }, { tolerance: 1e-6, scale: 1, maxIterations: 14 }).solution,
      };
    });
  } catch (error) {
    if (error instanceof ConvergenceError) return undefined;
    throw error;
  } finally {
    preconditioner.dispose();
  }
}

/** The largest speed on the boundary, up to some x. Slopes are most accurate at an element's two Gauss points. */
export function topSpeed({ space, unknowns }: DuctSolution, last: number): number {
  let most = 1;
  for (let element = 0; space.stops[element + 1] <= last; element++) {
    for (const t of [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)]) {
      const station = stationIn(space, element, t);
      for (const share of space.up.count === 1 ? [0, 1] : [0, 0.2, 0.4, 0.6, 0.8, 1]) {
        const { velocity } = columnAt(space, unknowns, station, share);
        most = Math.max(most, Math.hypot(...velocity(0)), Math.hypot(...velocity(1)));
      }
    }
  }
  return most;
}

/** The force along x on both sides of a strut, over the density. */
export function strutDrag({ space, unknowns }: DuctSolution): number {
  let drag = 0;
  for (const station of gaussStations(space).filter(({ change }) => change.inner !== 0)) {
    const { top, velocity } = columnAt(space, unknowns, station, 0);
    const { bed } = station.section;
    const moving = space.up.points.reduce(
      (sum, s, q) => sum + (space.up.weights[q] * (1 - Math.hypot(...velocity(s)) ** 2)) / 2,
      0,
    );
    drag +=
      2 * station.weight * station.change.inner * (top - bed) * (moving + (space.gravity ?? 0) * (1 - (top + bed) / 2));
  }
  return drag;
}

/** The root mean square difference of two flows' velocities on the top, between two places. */
export function velocityGap(solutions: DuctSolution[], from: number, to: number): number {
  const gaps = Array.from({ length: 300 }, (_, i) => {
    const [a, b] = solutions.map(
      ({ space, unknowns }): Point3 =>
        columnAt(
          space,
          unknowns,
          stationAt(space, from + ((to - from) * (i + 0.5)) / 300),
          (i * 0.618034 + 0.3) % 1,
        ).velocity(1),
    );
    return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
  });
  return Math.hypot(...gaps) / Math.sqrt(gaps.length);
}
