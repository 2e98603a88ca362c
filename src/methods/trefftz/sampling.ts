// Nodes on the boundary that are dense enough to hold a basis down, and fresh ones between them.
import type { Point } from '../../core/schema';
import { norm } from '../../geometry/plane/vector';
import type { Node } from './fit';
import type { Corner, Region, Side } from './region';

/** A singular point of a basis: how far it is from the boundary, and how many poles it counts as. */
export interface Source {
  at: Point;
  gap: number;
  count: number;
}

export interface Demand {
  /** The degree of each loop's series. */
  degrees: number[];
  /** A side for each root of the series. They show where it swings fastest. */
  roots: Side[];
  sources: Source[];
  /** The distance from a corner below which the basis has no detail. */
  floorOf(corner: Corner): number;
  /** Nodes for each pole or degree. Two would only interpolate. */
  oversampling: number;
}

function parametersOn(side: Side, perimeter: number, demand: Demand): number[] {
  const { curve, length, corners } = side;
  const { sources, oversampling } = demand;
  const roots = demand.roots.filter((owner) => owner === side).length;
  const perLength =
    oversampling * Math.max((0.7 * (demand.degrees[side.loop] + 2)) / perimeter, (roots + 0.5) / length);
  const halves = [0, 1].map((end) => {
    const corner = corners[end];
    const density = (u: number): number => {
      const t = Math.abs(end - u);
      const point = curve.at(t);
      let [poles, nearest] = [0, Infinity];
      for (const { at, gap, count } of sources) {
        const squared = (at[0] - point[0]) ** 2 + (at[1] - point[1]) ** 2;
        poles += (count * gap) / squared;
        if (squared < nearest) nearest = squared;
      }
      // No step may jump past a pole.
      poles = Math.max(poles, 1.3 / Math.sqrt(nearest));
      // Polynomials swing fastest at tips and corners, as they do at the ends of an interval.
      const turning = curve.isStraight ? 0 : norm(curve.derivative(Math.abs(end - 0.5))) / norm(curve.derivative(t));
      const series = perLength * Math.max(1, Math.sqrt(turning), corner ? 0.45 / Math.sqrt(u) : 0);
      const speed = norm(curve.derivative(t));
      return Math.max(4, corner ? oversampling / 4 / u : 0, speed * (series + (oversampling * poles) / Math.PI));
    };
    const steps = [corner ? Math.min(0.3 * demand.floorOf(corner), 0.01 * length) / length : 0.5 / density(0)];
    for (let u = steps[0]; u < 0.5; steps.push(u)) u += 1 / density(u + 0.5 / density(u));
    if (corner) steps.unshift(steps[0] / 30, steps[0] / 4);
    const overshoot = (steps.pop() as number) - 0.5;
    if (0.5 - steps[steps.length - 1] < 0.2 * overshoot) steps.pop();
    return steps;
  });
  return [...halves[0], 0.5, ...halves[1].reverse().map((u) => 1 - u)];
}

/** `fresh` holds a node between each two of `fitted`, and one close to each end of a side. */
export function sampleBoundary({ sides, perimeters }: Region, demand: Demand): { fitted: Node[]; fresh: Node[] } {
  const [fitted, fresh]: Node[][] = [[], []];
  for (const side of sides) {
    const ts = [0, ...parametersOn(side, perimeters[side.loop], demand), 1];
    for (let i = 1; i < ts.length; i++) {
      const width = ts[i] - ts[i - 1];
      const share = i === 1 ? 0.3 : i === ts.length - 1 ? 0.7 : 0.5;
      fresh.push({ side, t: ts[i - 1] + share * width, spacing: width * side.length });
      if (i < ts.length - 1) fitted.push({ side, t: ts[i], spacing: ((ts[i + 1] - ts[i - 1]) / 2) * side.length });
    }
  }
  return { fitted, fresh };
}
