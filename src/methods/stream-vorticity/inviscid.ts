// Inviscid plane flow, in which each streamline keeps the vorticity that it had upstream: Δψ = F(ψ).
import type { Point } from '../../core/schema';
import { intervalOf } from '../../numerics/differences';
import type { AdaptiveProblem, Discretization } from '../quads/adapt';
import { within } from '../quads/quad-mesh';
import { QuadSystem, type WeakForm } from '../quads/system';
import { FlowField, flowDifference } from './field';
import type { Condition, FlowModel, FlowSpace } from './model';
import { type Flow, flowIndicators } from './solve';

/** F and its derivative. */
export type ShearLaw = (stream: number) => Point;

/** F from a parallel flow: its ψ, u, u′ and u″ at ascending heights. Past the last of them, F stays as it is. */
export function shearLaw(rows: { y: number; stream: number; u: number; slope: number; bend: number }[]): ShearLaw {
  const streams = rows.map(({ stream }) => stream);
  /** The cubic with these end values and slopes, and its slope. */
  const cubic = (t: number, a: number, b: number, da: number, db: number): Point => {
    const [square, cube] = [3 * (b - a) - 2 * da - db, 2 * (a - b) + da + db];
    return [a + t * (da + t * (square + t * cube)), da + t * (2 * square + 3 * t * cube)];
  };
  return (stream) => {
    const k = intervalOf(streams, stream);
    const [a, b] = [rows[k], rows[k + 1]];
    if (stream <= a.stream && k === 0) return [a.slope, 0];
    if (stream >= b.stream) return [b.slope, 0];
    const step = b.y - a.y;
    let [t, rate] = [(stream - a.stream) / (b.stream - a.stream), 1];
    for (let iteration = 0, move = 1; iteration < 40 && Math.abs(move) > 1e-13; iteration++) {
      const here = cubic(t, a.stream, b.stream, step * a.u, step * b.u);
      rate = Math.max(here[1], 1e-6 * (b.stream - a.stream));
      move = Math.max(-t / 2, Math.min((1 - t) / 2, (stream - here[0]) / rate));
      t += move;
    }
    const [slope, change] = cubic(t, a.slope, b.slope, step * a.bend, step * b.bend);
    return [slope, change / rate];
  };
}

/** The unknown is ψ less `background`, which must itself solve the equation. A condition's `stream` is that difference. */
export interface InviscidModel<Tag extends Condition> extends FlowModel<Tag> {
  law: ShearLaw;
  background?(at: Point): number;
}

function discretize<Tag extends Condition>(
  space: FlowSpace<Tag>,
  model: InviscidModel<Tag>,
): Discretization<Flow<Tag>> {
  const { nodes, count, metrics, rule } = space;
  const { law, background } = model;
  const pointAt = (q: number): Point => [metrics.x[q], metrics.y[q]];
  const [given, unknowns] = [new Float64Array(count), new Int32Array(count).fill(-2)];
  const first = space.borders.some(({ tag }) => tag.island !== undefined) ? 1 : 0;
  for (const { tag, range, places } of space.borders) {
    places.forEach((q, k) => {
      if (tag.stream)
        [given[nodes[q]], unknowns[nodes[q]]] = [
          tag.stream(within(range, rule.points[k]), pointAt(q)),
          tag.island ?? -1,
        ];
    });
  }
  for (let [node, size] = [0, first]; node < count; node++) if (unknowns[node] === -2) unknowns[node] = size++;
  const offsets = metrics.x.map((_, q) => given[nodes[q]]);
  const system = new QuadSystem(space, {
    fields: 1,
    unknownOf: nodes.map((node) => unknowns[node]),
    offsets,
    cellOfExtra: [],
  });
  const bases = metrics.x.map((_, q) => background?.(pointAt(q)) ?? 0);
  const sources = bases.map((base) => (background ? law(base)[0] : 0));
  const form = (strength: number): WeakForm => ({
    fluxes({ value, byX, byY }, out) {
      for (let q = 0; q < value.length; q++) out.value[q] = strength * (law(bases[q] + value[q])[0] - sources[q]);
      out.byX.set(byX);
      out.byY.set(byY);
    },
    slopes({ value }, q, out) {
      out[0] = strength * law(bases[q] + value[q])[1];
      out[4] = out[8] = 1;
    },
  });
  const ones = new Float64Array(system.size).fill(1);
  const residual = (x: Float64Array, strength: number): Float64Array =>
    system.gather(system.terms(form(strength), metrics, system.slotsOf(x)));
  const factor = (x: Float64Array, strength: number) => system.factor(form(strength), metrics, system.slotsOf(x), ones);
  return {
    scales: ones,
    residual,
    factor,
    start(previous) {
      if (previous) return system.unknownsOf(space.resample(previous.field.space, previous.field.potential));
      const factors = factor(ones, 0);
      const step = factors.solve(residual(ones, 0));
      factors.dispose();
      return step.map((value) => 1 - value);
    },
    solution({ x, strength }) {
      const stream = system.slotsOf(x);
      const vorticity = stream.map((value, q) => -strength * (law(bases[q] + value)[0] - sources[q]));
      return {
        field: new FlowField(space, model, model.fluids, stream, vorticity),
        strength,
        terms: () => new Float64Array(),
      };
    },
  };
}

export function inviscidProblem<Tag extends Condition>(model: InviscidModel<Tag>): AdaptiveProblem<Tag, Flow<Tag>> {
  return {
    mesh: model.mesh,
    easyStrength: 1,
    describe: (strength) => `${Math.round(100 * strength)}% of the shear`,
    discretize: (space) => discretize(space, model),
    difference: (coarse, fine) => flowDifference(coarse.field, fine.field),
    indicators: ({ field }) => flowIndicators(field),
  };
}
