// The level of a computed flow's pressure, and what the flow does to its boundary.
import { addUp } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { along, between, cross, dot, minus, norm, rightOf, times } from '../../geometry/plane/vector';
import type { Border } from '../../methods/quads/space';
import type { FlowField } from '../../methods/stream-vorticity/field';
import type { Flow } from '../../methods/stream-vorticity/solve';
import type { FlowLoop } from '../flow-edges';
import type { EdgeCondition, Setup } from './setup';

type Field = FlowField<EdgeCondition>;

/** The mean of the normal stress less the given one on the open edges, or without those the mean pressure. */
export function pressureDatum({ space, metrics, pressure, u, v, fluids }: Field): number {
  let [sum, total] = [0, 0];
  for (const border of space.borders) {
    if (!border.tag.pressure) continue;
    const { x, y, speed, tangentX, tangentY, curvature } = metrics.shapeOf(border);
    for (const [k, q] of border.places.entries()) {
      const spreading = 2 * fluids[0].viscosity * curvature[k] * (u[q] * tangentY[k] - v[q] * tangentX[k]);
      sum += space.rule.weights[k] * speed[k] * (pressure[q] + spreading - border.tag.pressure([x[k], y[k]]));
      total += space.rule.weights[k] * speed[k];
    }
  }
  if (total > 0) return sum / total;
  return metrics.area.reduce((all, area, q) => all + area * pressure[q], 0) / addUp(metrics.area);
}

/** The torque is about the frame's center. */
export interface Load {
  force: Point;
  torque: number;
}

type Part = Border<EdgeCondition>;

function addForce(load: Load, at: Point, force: Point): void {
  load.force = along(load.force, force);
  load.torque += cross(at, force);
}

/** The borders between a loop's open sides, in order. */
function wallsOf({ space }: Field, { edges }: FlowLoop): Part[][] {
  const start = edges.findIndex(({ type }) => type === 'open') + 1;
  const walls: Part[][] = [[]];
  for (const side of [...edges.slice(start), ...edges.slice(0, start)]) {
    const own = space.borders.filter(({ tag }) => tag.side === side).sort((a, b) => addUp(a.range) - addUp(b.range));
    if (side.type === 'open') walls.push([]);
    else walls[walls.length - 1].push(...own);
  }
  return walls.filter((wall) => wall.length > 0);
}

/**
 * Adds the load of the total pressure on a wall. The momentum equations that a wall makes needless hold the `rises`
 * of that pressure at its nodes, and unlike the fitted pressure they stay accurate round a singular corner.
 */
function addWallPressure(field: Field, wall: Part[], rises: Float64Array, datum: number, loads: Map<Part, Load>): void {
  const { space, metrics, pressure, u, v, fluids } = field;
  const pointAt = (q: number): Point => [metrics.x[q], metrics.y[q]];
  let total = 0;
  const steps = wall.map(({ places, sign }) => {
    const path = sign > 0 ? places : places.toReversed();
    return path.slice(1).map((to, k) => {
      total += rises[space.nodes[path[k]]];
      return { total, from: pointAt(path[k]), to: pointAt(to) };
    });
  });
  // Each border tells the level of that pressure, by its push across its own chord. Most are far from corners.
  const levels = wall.map((border, i) => {
    const { tangentX, tangentY, speed } = metrics.shapeOf(border);
    const chord = minus(steps[i][steps[i].length - 1].to, steps[i][0].from);
    const fitted = border.places.map((q, k) => {
      const head = pressure[q] - datum + (fluids[0].density * (u[q] ** 2 + v[q] ** 2)) / 2;
      return space.rule.weights[k] * speed[k] * head * dot([tangentX[k], tangentY[k]], chord);
    });
    const summed = steps[i].map((step) => step.total * dot(minus(step.to, step.from), chord));
    return { length: norm(chord), level: (addUp(fitted) - addUp(summed)) / dot(chord, chord) };
  });
  let half = addUp(levels.map(({ length }) => length)) / 2;
  const median = levels
    .sort((a, b) => a.level - b.level)
    .find(({ length }) => {
      half -= length;
      return half <= 0;
    });
  for (const [i, border] of wall.entries()) {
    for (const step of steps[i]) {
      const push = times(rightOf(minus(step.to, step.from)), step.total + (median?.level ?? NaN));
      addForce(loads.get(border) as Load, between(step.from, step.to, 0.5), push);
    }
  }
}

/**
 * What the pressure less `datum` and the vorticity do to each border of the loops. The rest of the traction is a
 * derivative along the boundary, and adds nothing to the force on a closed loop.
 */
export function borderLoads({ field, terms }: Flow<EdgeCondition>, loops: FlowLoop[], datum = 0): Map<Part, Load> {
  const { space, metrics, pressure, vorticity, u, v, fluids } = field;
  const loads = new Map<Part, Load>();
  for (const border of space.borders.filter(({ tag }) => loops.includes(tag.loop))) {
    const { x, y, tangentX, tangentY, speed } = metrics.shapeOf(border);
    const load: Load = { force: [0, 0], torque: 0 };
    for (const [k, q] of border.places.entries()) {
      const step = times([tangentX[k], tangentY[k]], space.rule.weights[k] * speed[k]);
      const push = border.tag.stream ? (-fluids[0].density * (u[q] ** 2 + v[q] ** 2)) / 2 : pressure[q] - datum;
      addForce(load, [x[k], y[k]], along(times(rightOf(step), push), step, -fluids[0].viscosity * vorticity[q]));
    }
    loads.set(border, load);
  }
  const [residual, rises] = [terms(), new Float64Array(space.count)];
  for (const [q, node] of space.nodes.entries()) rises[node] += residual[q];
  for (const wall of loops.flatMap((loop) => wallsOf(field, loop))) addWallPressure(field, wall, rises, datum, loads);
  return loads;
}

export function forcesOnHoles(flow: Flow<EdgeCondition>, { units, boundary }: Setup): Record<string, Point> {
  const holes = boundary.loops.filter(({ isHole }) => isHole);
  const forces = new Map<string, Point>();
  for (const [{ tag }, { force }] of holes.length > 0 ? borderLoads(flow, holes) : []) {
    const { title } = tag.loop;
    forces.set(title, along(forces.get(title) ?? [0, 0], force, units.length * units.of('pressure')));
  }
  return Object.fromEntries([...forces].sort());
}
