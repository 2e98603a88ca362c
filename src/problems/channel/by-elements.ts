// A channel flow by spectral elements, attached or separated.

import { evenly, innerProduct } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { distance } from '../../geometry/plane/vector';
import { type AdaptiveSettings, type Attempt, solveAdaptively } from '../../methods/quads/adapt';
import { pointOf, singularPoints } from '../../methods/quads/quad-mesh';
import { tailsOf } from '../../methods/quads/tails';
import { Trace } from '../../methods/quads/trace';
import { type FlowField, flowDifference } from '../../methods/stream-vorticity/field';
import { inviscidProblem, shearLaw } from '../../methods/stream-vorticity/inviscid';
import type { FlowModel } from '../../methods/stream-vorticity/model';
import { flowIndicators, flowProblem } from '../../methods/stream-vorticity/solve';
import { findZero, negativeStretches } from '../../numerics/bisection';
import { FlowReader, type StyledCondition, wholePicture } from '../viscous/spectral';
import { meshOf, type Part } from './cells';
import type { Separation } from './problem';
import type { Solved } from './result';
import type { Channel, End } from './setup';

interface Tag extends StyledCondition {
  part: Part;
}

function modelOf(channel: Channel): FlowModel<Tag> {
  const { walls, inlet, outlet, viscosity, density } = channel;
  const wall = (k: number, part: Part): Tag => {
    const { condition } = walls[k];
    const kept = condition === 'far-field' ? (inlet.vorticity?.(k) ?? -inlet.slope(k)) : 0;
    const style = condition === 'no-slip' ? 'wall' : condition === 'symmetry' ? 'axis' : 'slip';
    const isGiven = condition === 'symmetry' || condition === 'far-field';
    return { part, style, stream: () => k, isSlip: condition === 'slip', ...(isGiven && { vorticity: () => kept }) };
  };
  const end = (part: Part, given?: End): Tag => ({
    part,
    style: 'open',
    ...(given && { stream: (_, [, y]) => given.stream(y), velocity: ([, y]) => [0, given.v(y)] }),
    ...(given?.vorticity && { vorticity: ([, y]) => given.vorticity?.(y) ?? 0 }),
  });
  const mesh = meshOf(channel, {
    lower: wall(0, 'lower'),
    upper: wall(1, 'upper'),
    lowerFace: wall(0, 'lowerFace'),
    upperFace: wall(1, 'upperFace'),
    inlet: end('inlet', inlet),
    outlet: end('outlet', outlet),
  });
  return { mesh, isAxisymmetric: false, fluids: [{ viscosity, density }] };
}

const wallsOf = ({ space }: FlowField<Tag>): Trace<Tag>[] =>
  ['lower', 'upper'].map((name) => new Trace(space, ({ part }) => part === name));

/** The nodes of a wall that are clear of the corners where the vorticity is singular, and of the two ends. */
function clearNodes({ space, metrics }: FlowField<Tag>, wall: Trace<Tag>): number[] {
  const corners = singularPoints(space.mesh);
  const margin = Math.min(0.05, wall.nodes[wall.nodes.length - 1] / 10);
  const inner = wall.nodes.filter((x) => x > margin && x < wall.nodes[wall.nodes.length - 1] - margin);
  return inner.filter((x) => corners.every((corner) => distance(corner, wall.pointAt(metrics, x)) > 0.1));
}

/** The largest change of the wall vorticity, over its peak. */
function wallDifference(coarse: FlowField<Tag>, fine: FlowField<Tag>): number {
  const before = wallsOf(coarse);
  let [change, peak] = [0, 1];
  wallsOf(fine).forEach((wall, k) => {
    for (const x of clearNodes(fine, wall)) {
      const value = wall.at(fine.vorticity, x);
      change = Math.max(change, Math.abs(value - before[k].at(coarse.vorticity, x)));
      peak = Math.max(peak, Math.abs(value));
    }
  });
  return change / peak;
}

/** Those of the velocity, and on the walls those of the vorticity itself. */
function indicatorsOf(field: FlowField<Tag>): Float64Array {
  const [indicators, tails] = [flowIndicators(field), tailsOf(field.metrics, field.vorticity)];
  const clear = wallsOf(field).flatMap((wall) =>
    clearNodes(field, wall).map((x) => ({ ...wall.siteAt(x), value: wall.at(field.vorticity, x) })),
  );
  const peak = clear.reduce((most, { value }) => Math.max(most, Math.abs(value)), 1);
  for (const cell of new Set(clear.map((site) => site.cell))) {
    for (const strip of [2 * cell, 2 * cell + 1]) indicators[strip] += (tails[strip] / peak) ** 2;
  }
  return indicators;
}

function separationsOf(field: FlowField<Tag>, { walls, margin }: Channel): Separation[] {
  return wallsOf(field).flatMap((trace, k) => {
    const { name, condition, breaks, y } = walls[k];
    const forward = (x: number): number =>
      condition === 'no-slip' ? (2 * k - 1) * trace.at(field.vorticity, x) : trace.at(field.u, x);
    const clear = clearNodes(field, trace);
    const sizeOn = (from: number, to: number): number =>
      Math.max(0, ...clear.filter((x) => x > from && x < to).map((x) => Math.abs(forward(x))));
    // The wall's values jump at a step, so it is sampled on either side of one.
    const steps = breaks
      .filter(({ order }) => order === 0)
      .map(({ at }) => ({ at, rise: (1 - 2 * k) * (y(at + 2 * margin) - y(at - 2 * margin)) }));
    const corners = singularPoints(field.space.mesh);
    const samples = trace.nodes.filter((x) =>
      corners.every((corner) => distance(corner, trace.pointAt(field.metrics, x)) > 0.01),
    );
    const found = negativeStretches(forward, samples, 1e-4 * sizeOn(-1, Infinity)).map(([from, to]): Point => {
      // An eddy at a step starts there, although weaker eddies in the corner turn the flow at the wall once more.
      for (const { at, rise } of steps) {
        const [near, far] = rise < 0 ? [at, from] : [to, at];
        const gap = far - near;
        if (
          gap > 3 * Math.abs(rise) ||
          (rise < 0 ? to <= at : from >= at) ||
          sizeOn(near, far) > 0.3 * sizeOn(from, to)
        )
          continue;
        if (rise < 0 && gap > -0.02) from = at;
        if (rise > 0 && gap > -0.02) to = at;
      }
      return [from, to];
    });
    const isWithin = ([from, to]: Point, i: number): boolean =>
      found.some(
        (other, j) => j !== i && other[0] <= from && other[1] >= to && (other[1] - other[0] > to - from || j < i),
      );
    return found.filter((stretch, i) => !isWithin(stretch, i)).map(([from, to]) => ({ wall: name, from, to }));
  });
}

/** The heights at x of the streamlines with these shares of the flux below them, outside any eddy. */
function streamlinesAt({ space, stream }: FlowField<Tag>, x: number, shares: number[]): number[] {
  const { rule, mesh } = space;
  const last = Math.max(...mesh.quads.map(({ box }) => box[0][1]));
  const column = mesh.quads
    .flatMap((quad, cell) =>
      quad.box[0][0] <= x && (x < quad.box[0][1] || quad.box[0][1] === last) ? { quad, cell } : [],
    )
    .sort((a, b) => a.quad.box[1][0] - b.quad.box[1][0])
    .map(({ quad, cell }) => {
      const xi = (x - quad.box[0][0]) / (quad.box[0][1] - quad.box[0][0]);
      const [low, high] = [pointOf(quad, xi, 0)[1], pointOf(quad, xi, 1)[1]];
      const [across, { n }] = [rule.basis(xi), rule];
      return {
        low,
        high,
        values: rule.points.map((_, j) => innerProduct(across, stream.subarray((cell * n + j) * n))),
      };
    });
  const nodes = column.flatMap((part) => Array.from(rule.points.subarray(1), (_, k) => ({ part, k })));
  const middle = nodes.findIndex(({ part, k }) => part.values[k + 1] >= 0.5);
  return shares.map((share) => {
    // The search runs outward from the middle of the stream. Rounding must not lift a wall's own streamline off it.
    const level = share === 0 ? -1e-9 : share === 1 ? 1 + 1e-9 : share;
    const found =
      share < 0.5
        ? nodes.findLast(({ part, k }, i) => i <= middle && part.values[k] < level)
        : nodes.find(({ part, k }, i) => i >= middle && part.values[k + 1] >= level);
    if (!found) return share < 0.5 ? column[0].low : column[column.length - 1].high;
    const { part, k } = found;
    const isBracketed = (part.values[k] - level) * (part.values[k + 1] - level) <= 0;
    const excess = (eta: number): number => innerProduct(rule.basis(eta), part.values) - level;
    const eta = isBracketed
      ? findZero(excess, rule.points[k], rule.points[k + 1], 1e-12)
      : rule.points[part.values[k] < level ? k + 1 : k];
    return part.low + (part.high - part.low) * eta;
  });
}

function solvedOf(field: FlowField<Tag>, channel: Channel): Solved {
  const { units, length, inlet, walls } = channel;
  const outlet = new Trace(field.space, ({ part }) => part === 'outlet');
  const reader = new FlowReader(field, () => outlet.at(field.pressure, 0.5));
  const traces = wallsOf(field);
  return {
    probe: reader.probe,
    wallVorticity: (wall, x) => traces[wall].at(field.vorticity, x),
    streamline: (share, x) => streamlinesAt(field, x, [share])[0],
    separations: separationsOf(field, channel),
    grid() {
      const shares = evenly(0, 1, 16).map((y) => inlet.stream(y));
      const inner = shares.filter((share, j) => share > 1e-6 && share < 1 - 1e-6 && share > shares[j - 1] + 1e-6);
      const [x, streamFunction] = [evenly(0, length, 400), [0, ...inner, 1]];
      return { x, streamFunction, y: x.map((at) => streamlinesAt(field, at, streamFunction)) };
    },
    picture: () => wholePicture(reader, units, Math.min(length, 4 * (walls[1].y(length) - walls[0].y(length)))),
  };
}

export function solveByElements(channel: Channel, settings: AdaptiveSettings): Attempt<Solved> {
  const { viscosity, density, inlet, units } = channel;
  const model = modelOf(channel);
  const row = (y: number) => ({
    y,
    stream: inlet.stream(y),
    u: inlet.u(y),
    slope: inlet.slope(y),
    bend: inlet.slope(y, 2),
  });
  const describe = (strength: number): string =>
    density === 0
      ? 'Re = 0'
      : `Re = ${formatNumber(strength / viscosity, 4)} (viscosity ${formatNumber((viscosity * units.speed * units.length) / strength, 4)})`;
  const task =
    viscosity === 0
      ? inviscidProblem({ ...model, law: shearLaw(evenly(0, 1, 256).map(row)) })
      : flowProblem(model, { easyStrength: (60 * viscosity) / density, describe });
  task.difference = ({ field: coarse }, { field: fine }) =>
    Math.max(flowDifference(coarse, fine), wallDifference(coarse, fine));
  task.indicators = ({ field }) => indicatorsOf(field);
  const { solution, ...attempt } = solveAdaptively(task, settings);
  const isSteep = channel.walls.some(({ y, breaks }) =>
    breaks.some(({ at, order }) => order > 0 && Math.abs(y(at + 1e-4) - y(at - 1e-4)) > 4e-3),
  );
  if (attempt.obstacle && isSteep)
    attempt.obstacle += ' A wall is all but vertical at a corner, which suits solveNavierStokes better.';
  return { ...attempt, solution: solution && solvedOf(solution.field, channel) };
}
