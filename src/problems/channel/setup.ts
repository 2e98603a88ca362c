// A channel in units of its inlet: the width there is 1, the flux is 1, and the lower wall starts at the origin.

import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { isRecord } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { bisect } from '../../numerics/bisection';
import { type Break, findBreaks } from '../../numerics/breaks';
import { antiderivative } from '../../numerics/quadrature/adaptive';
import { type Profile, toProfile } from '../profile';
import { FlowUnits } from '../viscous/fields';
import type { ChannelEnd, ChannelProblem, ChannelWall, WallName } from './problem';

export interface Wall {
  name: WallName;
  y(x: number): number;
  condition: NonNullable<ChannelWall['condition']>;
  breaks: Break[];
}

/** The given flow through an end. */
export interface End {
  low: number;
  high: number;
  u(y: number): number;
  /** A derivative of u. */
  slope(y: number, order?: number): number;
  v(y: number): number;
  vorticity?(y: number): number;
  stream(y: number): number;
  heightOf(stream: number): number;
  breaks: Break[];
}

export interface Channel {
  units: FlowUnits;
  length: number;
  walls: [Wall, Wall];
  inlet: End;
  /** Absent for a zero gradient. */
  outlet?: End;
  viscosity: number;
  /** 0 for creeping flow, and otherwise 1. */
  density: number;
  /** How far to either side of a step its two heights are found. */
  margin: number;
}

const mostBreaks = 200;

function breaksOf(
  datum: Profile,
  declared: number[],
  f: (x: number) => number,
  a: number,
  b: number,
  margin: number,
): Break[] {
  if (typeof datum === 'number') return [];
  if (!Array.isArray(datum)) return findBreaks(f, a, b, 1 + Math.abs(f(a)));
  const inside = declared.filter((at) => at > a + 2 * margin && at < b - 2 * margin);
  return inside.map((at) => ({ at, order: Math.abs(f(at + margin) - f(at - margin)) > 1e-7 ? 0 : 1 }));
}

/** The flux in the user's units, and the end as it is once that is 1. */
function toEnd(
  given: Profile | ChannelEnd,
  field: string,
  [low, high]: number[],
  frame: FlowUnits,
  speed?: number,
): [number, End] {
  const end = (isRecord(given) ? given : { u: given }) as ChannelEnd;
  if (end.v !== undefined && end.vorticity !== undefined)
    throw new InputError(`${field} may have v or vorticity, but not both.`);
  const toUser = (y: number): number => frame.toUser([0, Math.max(low, Math.min(high, y))])[1];
  const profile = (key: keyof ChannelEnd) =>
    toProfile(end[key] ?? 0, 'y', isRecord(given) ? `${field}.${key}` : field, [toUser(low), toUser(high)]);
  const [u, v, vorticity] = [profile('u'), profile('v'), profile('vorticity')];
  const integral = antiderivative((t) => u.value(toUser(low + t * (high - low))));
  // A wall may start a little off the zero of the profile, and a spline through measured points may dip below it.
  const dip = (Array.isArray(end.u) ? 1e-2 : 1e-3) * integral.peak;
  const reversed = evenly(low, high, 500).find((y) => u.value(toUser(y)) < -dip);
  if (reversed !== undefined && speed === undefined) {
    const at = toUser(reversed);
    throw new InputError(
      `${field} is reversed: u is ${formatNumber(u.value(at))} at y = ${formatNumber(at)}. The fluid must enter along +x.`,
    );
  }
  const mean = integral.at(1) * (high - low);
  if (!(mean > 0)) throw new InputError(`${field} carries no fluid along +x.`);
  const stream = (y: number): number =>
    integral.at(Math.max(0, Math.min(1, (y - low) / (high - low)))) / integral.at(1);
  const local = (y: number): number => u.value(toUser(y)) / mean;
  return [
    mean,
    {
      low,
      high,
      u: local,
      slope: (y, order = 1) => (u.derivative(toUser(y), order) * frame.length ** order) / mean,
      v: (y) => v.value(toUser(y)) / (speed ?? mean),
      ...(end.vorticity !== undefined && {
        vorticity: (y) => (vorticity.value(toUser(y)) * frame.length) / (speed ?? mean),
      }),
      stream,
      heightOf: (value) => (value <= 0 ? low : value >= 1 ? high : bisect((y) => stream(y) < value, low, high, 53)),
      breaks: breaksOf(
        end.u,
        u.breaks.map((y) => frame.toLocal([0, y])[1]),
        local,
        low,
        high,
        1e-12,
      ),
    },
  ];
}

/** The parallel flow between the walls at the outlet, in the user's units. */
function developed([lower, upper]: Wall[], [low, high]: number[], flux: number): (y: number) => number {
  return (y) => {
    const t = (y - low) / (high - low);
    const [below, above] = [lower.condition === 'no-slip', upper.condition === 'no-slip'];
    const shape = below && above ? 6 * t * (1 - t) : below ? 1.5 * t * (2 - t) : above ? 1.5 * (1 - t * t) : 1;
    return (shape * flux) / (high - low);
  };
}

export function setUp(problem: ChannelProblem): Channel {
  const {
    x: [a, b],
    viscosity,
    inertia = true,
    outflow = 'zero-gradient',
  } = problem;
  if (viscosity === 0 && !inertia)
    throw new InputError('viscosity is 0 and inertia is false, which leaves no equation.');
  if (viscosity === 0 && outflow === 'developed')
    throw new InputError("outflow cannot be 'developed' without viscosity.");
  const names: WallName[] = ['lower', 'upper'];
  const profiles = names.map((name) => toProfile(problem[name].y, 'x', `${name}.y`, [a, b]));
  const slack = 1e-13 * (b - a) + 8 * Number.EPSILON * Math.max(Math.abs(a), Math.abs(b));
  // At an end, a wall has the height that it has just inside.
  const heightAt = (k: number, x: number): number => profiles[k].value(Math.max(a + slack, Math.min(b - slack, x)));
  const checkGap = (x: number, low = heightAt(0, x), high = heightAt(1, x)): void => {
    if (high - low > 1e-9 * (heightAt(1, a) - heightAt(0, a)) && high > low) return;
    const [at, lower, upper] = [x, low, high].map((value) => formatNumber(value));
    throw new InputError(`The walls cross or touch at x = ${at}, where lower.y is ${lower} and upper.y is ${upper}.`);
  };
  for (const x of evenly(a, b, 4096)) checkGap(x);
  const frame = new FlowUnits([a, heightAt(0, a)], heightAt(1, a) - heightAt(0, a), 1);
  const [length, margin] = [(b - a) / frame.length, slack / frame.length];
  checkLimit(length, 1e5, 'inlet widths in the length of the channel');
  const walls = names.map((name, k): Wall => {
    const y = (x: number): number => frame.toLocal([0, heightAt(k, frame.toUser([x, 0])[0])])[1];
    const declared = profiles[k].breaks.map((x) => (x - a) / frame.length);
    const breaks = breaksOf(problem[name].y, declared, y, 0, length, margin);
    checkLimit(breaks.length, mostBreaks, `corners and steps of ${name}.y`, 'Give a smooth function, or points.');
    return { name, y, condition: viscosity === 0 ? 'far-field' : (problem[name].condition ?? 'no-slip'), breaks };
  }) as [Wall, Wall];
  for (const { at } of walls.flatMap(({ breaks }) => breaks)) {
    const sides = [-2, 2].map((side) => frame.toUser([at, 0])[0] + side * slack);
    checkGap(sides[0], Math.max(...sides.map((x) => heightAt(0, x))), Math.min(...sides.map((x) => heightAt(1, x))));
  }
  const [speed, inlet] = toEnd(problem.inflow, 'inflow', [0, 1], frame);
  const ends = walls.map(({ y }) => y(length));
  const given =
    outflow === 'developed' ? developed(walls, [heightAt(0, b), heightAt(1, b)], speed * frame.length) : outflow;
  const [leaving, outlet] = given === 'zero-gradient' ? [speed] : toEnd(given, 'outflow', ends, frame, speed);
  if (Math.abs(leaving / speed - 1) > 1e-4) {
    const [into, out] = [speed, leaving].map((flux) => formatNumber(flux * frame.length));
    throw new InputError(`outflow carries a flux of ${out}, but inflow one of ${into}. They must be equal.`);
  }
  const units = new FlowUnits(frame.origin, frame.length, speed);
  return {
    units,
    length,
    walls,
    inlet,
    outlet,
    viscosity: viscosity / (speed * frame.length),
    density: Number(inertia),
    margin,
  };
}
