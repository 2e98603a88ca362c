// The points at which a beam is held or takes a concentrated load, and the equations that hold there.
// The states are w, w′, EI·w″ and (EI·w″)′, so the last two are minus the moment and minus the shear.
import { InputError } from '../../core/errors';
import { formatNumber } from '../../core/text';
import type { Condition } from '../../methods/collocation/links';
import { checkWithin } from '../../methods/compact/clamped';
import type { Beam, BeamEndData, BeamLoad } from './problem';
import { isEndPair } from './schema';

export type Side = 'left' | 'right';

/** A spring, which is rigid if its stiffness is infinite. */
export interface Restraint {
  /** An end, or the index of a support. */
  owner: Side | number;
  stiffness: number;
  /** The deflection or slope at which it is slack. */
  rest: number;
}

/** Each pair is for the deflection and then for the slope. */
export interface Joint {
  at: number;
  restraints: [Restraint[], Restraint[]];
  loads: [force: number, moment: number];
}

export const isRigid = ({ stiffness }: Restraint): boolean => stiffness === Infinity;

export function endsOf({ ends }: Beam): Record<Side, BeamEndData> {
  const [left, right] = (isEndPair(ends) ? [ends.left, ends.right] : [ends, ends]).map((end = 'free') =>
    typeof end === 'string' ? { type: end } : end,
  );
  return { left, right };
}

function endJoint(side: Side, end: BeamEndData, at: number, name: string): Joint {
  const restraint = (isHeld: boolean, ...[rest, load, spring]: Exclude<keyof BeamEndData, 'type'>[]): Restraint[] => {
    const stray = isHeld
      ? [load, spring].find((key) => end[key])
      : end[spring] === undefined && end[rest]
        ? rest
        : undefined;
    if (stray) {
      const reason = isHeld ? `holds its ${rest}` : `leaves it free, unless it has a ${spring}`;
      throw new InputError(`${name}.${stray} does not apply: a ${end.type} end ${reason}.`);
    }
    const stiffness = isHeld ? Infinity : (end[spring] ?? 0);
    return stiffness > 0 ? [{ owner: side, stiffness, rest: end[rest] ?? 0 }] : [];
  };
  const isClamped = end.type === 'clamped';
  return {
    at,
    restraints: [
      restraint(isClamped || end.type === 'simple', 'deflection', 'shear', 'stiffness'),
      restraint(isClamped || end.type === 'guided', 'slope', 'moment', 'rotationalStiffness'),
    ],
    loads: [end.shear ?? 0, (side === 'left' ? 1 : -1) * (end.moment ?? 0)],
  };
}

/** The stretch that a distributed load covers. */
export function spanOf(load: { from?: number; to?: number }, name: string, length: number): [number, number] {
  const [from, to] = [
    checkWithin(`${name}.from`, load.from ?? 0, 0, length),
    checkWithin(`${name}.to`, load.to ?? length, 0, length),
  ];
  if (from > to) throw new InputError(`${name}.from is ${from}, which is past its "to" of ${to}.`);
  return [from, to];
}

/** In order along the beam, with both ends and the edges of distributed loads. Points apart by rounding are one. */
export function jointsOf(beam: Beam, loads: readonly BeamLoad[]): Joint[] {
  const { length, supports = [] } = beam;
  const { left, right } = endsOf(beam);
  const nameOf = (side: Side): string => (isEndPair(beam.ends) ? `ends.${side}` : 'ends');
  const all = [endJoint('left', left, 0, nameOf('left')), endJoint('right', right, length, nameOf('right'))];
  const add = (name: string, at: number, rest: Partial<Joint>): unknown =>
    all.push({ at: checkWithin(`${name}.at`, at, 0, length), restraints: [[], []], loads: [0, 0], ...rest });
  supports.forEach(({ at, settlement = 0, stiffness = Infinity, rotationalStiffness = 0 }, owner) => {
    const spring = (size: number, rest: number): Restraint[] => (size > 0 ? [{ owner, stiffness: size, rest }] : []);
    add(`supports[${owner}]`, at, { restraints: [spring(stiffness, settlement), spring(rotationalStiffness, 0)] });
  });
  loads.forEach((load, i) => {
    const name = `loads[${i}]`;
    if (load.type === 'point') add(name, load.at, { loads: [load.force, 0] });
    else if (load.type === 'moment') add(name, load.at, { loads: [0, load.moment] });
    else if (load.type === 'distributed') for (const at of spanOf(load, name, length)) add(name, at, {});
  });
  const joints: Joint[] = [];
  for (const joint of all.sort((a, b) => a.at - b.at)) {
    const last = joints.at(-1);
    if (!last || joint.at - last.at > 1e-13 * length) {
      joints.push(joint);
      continue;
    }
    if (joint.at === length) last.at = length;
    for (const k of [0, 1]) {
      last.restraints[k].push(...joint.restraints[k]);
      last.loads[k] += joint.loads[k];
    }
    if (new Set(last.restraints[0].filter(isRigid).map(({ rest }) => rest)).size > 1) {
      throw new InputError(`supports hold the beam at x = ${formatNumber(last.at)} twice, with different settlements.`);
    }
  }
  return joints;
}

/** Without `isLoaded`, every load and settlement is zero. */
export function conditionsOf(joints: Joint[], isLoaded: boolean): Map<number, Condition[]> {
  const entries = joints.map(({ at, restraints, loads }, i): [number, Condition[]] => {
    const sides = (['after', 'before'] as const).filter((side) => i !== (side === 'after' ? joints.length - 1 : 0));
    const jump = (series: number): Condition['terms'] => sides.map((side) => [side, series, side === 'after' ? 1 : -1]);
    const conditions = [0, 1].flatMap((k): Condition[] => {
      const rigid = restraints[k].find(isRigid);
      if (rigid) return sides.map((side) => ({ terms: [[side, k, 1]], value: isLoaded ? rigid.rest : 0 }));
      // A force raises (EI·w″)′, and a moment lowers EI·w″.
      const sign = k === 0 ? 1 : -1;
      const stiffness = restraints[k].reduce((sum, spring) => sum + spring.stiffness, 0);
      const load = restraints[k].reduce((sum, spring) => sum + spring.stiffness * spring.rest, loads[k]);
      const balance: Condition = {
        terms: [...jump(3 - k), [sides[0], k, sign * stiffness]],
        value: isLoaded ? sign * load : 0,
      };
      return sides.length === 2 ? [{ terms: jump(k), value: 0 }, balance] : [balance];
    });
    return [at, conditions];
  });
  return new Map(entries);
}

/** What the joints leave free: a translation, a turn about any point, or a turn about one point. */
export interface RigidMotions {
  moves: boolean;
  turns: boolean;
  pivot?: number;
}

export function rigidMotionsOf(joints: Joint[]): RigidMotions {
  const held = joints.filter(({ restraints }) => restraints[0].length > 0);
  const turns = held.length < 2 && joints.every(({ restraints }) => restraints[1].length === 0);
  return { moves: held.length === 0, turns, pivot: held[0]?.at };
}
