// Integrals along the boundary. The traction is the derivative of Φ = 2∇ψ − 4f, which stays finite at corners where the
// stresses do not, so forces are differences of Φ, and torques are integrated by parts.
import type { Point } from '../../core/schema';
import { along, cross, dot, minus, rightOf, times } from '../../geometry/plane/vector';
import type { Attempt } from '../../methods/trefftz/adapt';
import { partsLength } from '../../methods/trefftz/basis';
import { product } from '../../methods/trefftz/complex';
import { apply, cartesian } from '../../methods/trefftz/functionals';
import { oddDirection, type Plan } from '../../methods/trefftz/rational-basis';
import type { Corner, Region, Side } from '../../methods/trefftz/region';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import { flowOf } from './conditions';
import type { SideLoad } from './problem';

/** Where the velocity jumps the force is infinite. It is summed up to this distance from there, over the extent. */
export const jumpClearance = 1e-6;

/** The parameters of a side's two ends and of Gauss points between them, and their weights. */
function ruleOn(side: Side, { nodes }: Attempt, jumps: Set<Corner>): { ts: number[]; weights: number[] } {
  const cuts = nodes
    .filter((node) => node.side === side)
    .flatMap(({ t }, i, all) => (i % 3 === 0 || i === all.length - 1 ? t : []));
  while (side.corners[0] && cuts[0] > 1e-7) cuts.unshift(cuts[0] / 8);
  while (side.corners[1] && cuts[cuts.length - 1] < 1 - 1e-7) cuts.push(1 - (1 - cuts[cuts.length - 1]) / 8);
  const [first, last] = side.corners.map((corner) =>
    corner ? (jumps.has(corner) ? jumpClearance : 1e-14) / side.length : 0,
  );
  const [ts, weights, rule] = [[first], [0], gaussLegendre(7, [0, 1])];
  const stops = [first, ...cuts.filter((t) => t > first && t < 1 - last), 1 - last];
  for (let i = 1; i < stops.length; i++) {
    const width = stops[i] - stops[i - 1];
    ts.push(...rule.points.map((x) => stops[i - 1] + width * x));
    weights.push(...rule.weights.map((weight) => weight * width));
  }
  return { ts: [...ts, 1 - last], weights: [...weights, 0] };
}

/** Each side's load, and the pressure to subtract: if its level is free, its mean, which is ∮ z̄ df up to a factor. */
export function integrateBoundary(
  region: Region,
  { centers }: Plan,
  attempt: Attempt,
  jumps: Set<Corner>,
  isLevelFree: boolean,
): { loads: SideLoad[]; meanPressure: number } {
  const { coefficients, logColumns, solution } = attempt;
  const [[value], [byX, byY]] = [cartesian(0), cartesian(1)];
  const loads: SideLoad[] = [];
  let [area, pressure] = [0, 0];
  for (const loop of region.loops.keys()) {
    // The holes' logarithms jump across their cuts. These undo the jumps of f and ψ, from point to point of the loop.
    let [offset, valueOffset, angles]: [Point, number, number[]] = [[0, 0], 0, []];
    const follow = (point: Point): void => {
      angles = logColumns.map((column, hole) => {
        const [x, y] = product(oddDirection, minus(point, centers[hole + 1].at));
        const angle = Math.atan2(y, x);
        const turns = Math.round(((angles[hole] ?? angle) - angle) / (2 * Math.PI));
        offset = along(offset, [-coefficients[column + 2], coefficients[column + 1]], Math.PI * turns);
        valueOffset += 2 * Math.PI * turns * coefficients[column + 3];
        return angle;
      });
    };
    const sides = region.sides.filter((side) => side.loop === loop);
    for (const side of sides) {
      const { ts, weights } = ruleOn(side, attempt, jumps);
      const points = ts.map((t) => side.curve.at(t));
      const parts = solution(points.flat());
      const load: SideLoad = { side: flowOf(side), force: [0, 0], torque: 0, flux: 0 };
      points.forEach((point, i) => {
        follow(point);
        const f = along([parts[partsLength * i + 8], parts[partsLength * i + 9]], offset);
        const potential = along(times([apply(byX, parts, i), apply(byY, parts, i)], 2), f, -4);
        const step = times(side.curve.derivative(ts[i]), weights[i]);
        const end = Number(i === points.length - 1) - Number(i === 0);
        load.force = along(load.force, potential, -end);
        load.torque += cross(along(step, point, -end), potential);
        load.flux += end * (apply(value, parts, i) + valueOffset);
        area += cross(point, step) / 2;
        pressure -= 2 * dot(step, f);
        // The stretch that was left out beside a jump still counts toward the means.
        if (end !== 0) {
          const gap = times(minus(side.curve.at((end + 1) / 2), point), end);
          area += cross(point, gap) / 2;
          pressure -= 2 * dot(gap, f);
        }
      });
      loads.push(load);
    }
    const start = sides[0].curve.at(0);
    follow(start);
    pressure += 2 * dot(start, offset);
  }
  const meanPressure = isLevelFree ? pressure / area : 0;
  for (const load of loads) {
    const [from, to] = [load.side.curve.at(0), load.side.curve.at(1)];
    load.force = along(load.force, rightOf(minus(to, from)), -meanPressure);
    load.torque += (meanPressure * (dot(to, to) - dot(from, from))) / 2;
  }
  return { loads, meanPressure };
}
