// A beam's properties and loads as functions, and a mesh that follows them.
import { InputError, LimitError } from '../../core/errors';
import { type Fn1, toSampler } from '../../core/functions';
import { checkLimit } from '../../core/limits';
import { formatNumber } from '../../core/text';
import { resolveData } from '../../methods/collocation/features';
import { defaultDegree, ruleOf } from '../../methods/collocation/rule';
import type { ChainProblem, Collocation } from '../../methods/collocation/system';
import { type Forcing, pointsIn, subdivide, withNodes } from '../../methods/curve';
import type { LineMark } from '../view';
import { conditionsOf, isRigid, type Joint, jointsOf, type RigidMotions, rigidMotionsOf, spanOf } from './joints';
import type { Beam, BeamLoad } from './problem';

type Along = (x: number) => number;

export interface Model {
  beam: Beam;
  joints: Joint[];
  stiffness: Along;
  foundation: Along;
  mass: Along;
  /** The distributed loads. */
  patches: { from: number; to: number; value: Along }[];
  /** Each datum is a polynomial on each of these cells, to the tolerance. */
  nodes: Float64Array;
  hasFoundation: boolean;
  motions: RigidMotions;
}

const mostJoints = 20_000;

function property(datum: Fn1, name: string, mayVanish: boolean): Along {
  const sampler = toSampler(datum, ['x'], name);
  return (x) => {
    const value = sampler(x);
    if (value > 0 || (mayVanish && value === 0)) return value;
    const expected = mayVanish ? 'zero or a positive number' : 'a positive number';
    throw new InputError(`${name} gave ${formatNumber(value)} at x = ${formatNumber(x)}; expected ${expected}.`);
  };
}

export function modelOf(beam: Beam, loads: readonly BeamLoad[], tolerance: number): Model {
  const { length } = beam;
  checkLimit(loads.length + (beam.supports?.length ?? 0), mostJoints, 'supports and loads');
  const joints = jointsOf(beam, loads);
  const places = joints.map(({ at }) => at);
  const grid = subdivide([0, length], 4).filter((x) => places.every((at) => Math.abs(x - at) > length / 16));
  let nodes = withNodes(places, grid);
  function resolved(datum: Fn1, name: string, along: Along): Along {
    const finer = typeof datum === 'number' ? nodes : resolveData(nodes, along, defaultDegree, tolerance / 10);
    if (!finer)
      throw new LimitError(`${name} varies too quickly to follow with 20000 cells. Smooth it, or loosen tolerance.`);
    nodes = finer;
    return along;
  }
  const [stiffness, foundation, mass] = (['stiffness', 'foundation', 'massPerLength'] as const).map((name) =>
    resolved(beam[name] ?? 0, name, property(beam[name] ?? 0, name, name !== 'stiffness')),
  );
  const patches = loads.flatMap((load, i): Model['patches'] => {
    if (load.type === 'self-weight') {
      if (beam.massPerLength === undefined)
        throw new InputError(`loads[${i}] is a self-weight, which needs massPerLength.`);
      return [{ from: 0, to: length, value: (x) => load.gravity * mass(x) }];
    }
    if (load.type !== 'distributed') return [];
    const [from, to] = spanOf(load, `loads[${i}]`, length);
    const name = `loads[${i}].value`;
    const sampler = toSampler(load.value, ['x'], name);
    // The joint at a load's edge may have merged with one a rounding error away.
    const slack = 2e-13 * length;
    const [first, last] = [from, to].map((edge) => places.find((at) => Math.abs(at - edge) <= slack) ?? edge);
    const value = (x: number): number => (x >= first && x <= last ? sampler(Math.min(to, Math.max(from, x))) : 0);
    return [{ from, to, value: resolved(load.value, name, value) }];
  });
  const hasFoundation =
    Boolean(beam.foundation) && pointsIn(nodes, ruleOf(defaultDegree).points).some((x) => foundation(x) > 0);
  return { beam, joints, stiffness, foundation, mass, patches, nodes, hasFoundation, motions: rigidMotionsOf(joints) };
}

export function loadAt({ patches }: Model, x: number): number {
  let sum = 0;
  for (const { value } of patches) sum += value(x);
  return sum;
}

/** The partial derivatives of f = load − modulus·w. */
export function springPartials(moduli: Float64Array): Float64Array {
  const partials = new Float64Array(4 * moduli.length);
  for (let i = 0; i < moduli.length; i++) partials[4 * i] = -moduli[i];
  return partials;
}

/** (EI·w″)″ = load − foundation·w. Without `isLoaded`, the joints carry no loads and do not settle. */
export function chainOf(model: Model, isLoaded: boolean): ChainProblem {
  return {
    components: 1,
    conditions: conditionsOf(model.joints, isLoaded),
    flexibility: (x) => 1 / model.stiffness(x),
    forcingAt(points): Forcing {
      const [loads, moduli] = [points.map((x) => loadAt(model, x)), points.map(model.foundation)];
      return {
        values: (states) => loads.map((load, i) => load - moduli[i] * states[4 * i]),
        partials: () => springPartials(moduli),
      };
    },
  };
}

/** The weight of each of a scheme's points in an integral over the beam. */
export function quadratureWeights({ points, widths, rule }: Collocation): Float64Array {
  return points.map((_, i) => widths[Math.floor(i / rule.degree)] * rule.weights[i % rule.degree]);
}

export function marksOf(model: Model, isLoaded: boolean): LineMark[] {
  const marks: LineMark[] = model.hasFoundation ? [{ type: 'foundation' }] : [];
  for (const { at, restraints, loads } of model.joints) {
    const [isPinned, isGuided] = restraints.map((list) => list.some(isRigid));
    if (isPinned || isGuided)
      marks.push({ type: 'support', style: isGuided ? (isPinned ? 'clamped' : 'guided') : 'simple', at });
    if (!isPinned && restraints[0].length > 0) marks.push({ type: 'support', style: 'spring', at });
    for (const [k, type] of (['force', 'moment'] as const).entries())
      if (isLoaded && loads[k] !== 0) marks.push({ type, at, value: loads[k] });
  }
  if (model.patches.length === 0) return marks;
  const x = Array.from(pointsIn(withNodes(model.nodes, subdivide([0, model.beam.length], 200)), [1e-3, 1 - 1e-3]));
  return [...marks, { type: 'distributed', x, values: x.map((at) => loadAt(model, at)) }];
}
