// A flow with fixed boundaries as a problem for the adaptive solver. Its strength multiplies the inertia.
import type { AdaptiveProblem, Discretization } from '../quads/adapt';
import { measureCell, tailsOf } from '../quads/tails';
import { FlowEquations } from './equations';
import { FlowField, flowDifference } from './field';
import { kinksOf } from './kinks';
import type { Condition, FlowModel, FlowSpace, Fluid } from './model';

/** A flow, with each slot's term of the residual, from which the forces on its boundaries follow. */
export interface Flow<Tag extends Condition = Condition> {
  field: FlowField<Tag>;
  strength: number;
  terms(): Float64Array;
}

/** φ and ω by cells, to start Newton's method from. */
export function startingFields(space: FlowSpace, model: FlowModel, previous?: FlowField): [Float64Array, Float64Array] {
  if (previous)
    return [space.resample(previous.space, previous.potential), space.resample(previous.space, previous.vorticity)];
  const { metrics, mesh, rule } = space;
  const regionAt = (q: number): number => mesh.quads[Math.floor(q / rule.n ** 2)].region;
  return [
    metrics.x.map((x, q) => model.guess?.([x, metrics.y[q]], regionAt(q)) ?? 0),
    new Float64Array(metrics.x.length),
  ];
}

function discretize<Tag extends Condition>(space: FlowSpace<Tag>, model: FlowModel<Tag>): Discretization<Flow<Tag>> {
  const equations = new FlowEquations(space, model);
  const { system, scales } = equations;
  const fluidsAt = (strength: number): Fluid[] =>
    model.fluids.map(({ viscosity, density }) => ({ viscosity, density: strength * density }));
  const residual = (x: Float64Array, strength: number): Float64Array =>
    system.gather(equations.terms(x, fluidsAt(strength)));
  return {
    scales,
    residual,
    factor: (x, strength) => equations.factor(x, fluidsAt(strength)),
    start(previous, strength) {
      if (previous || model.guess)
        return system.unknownsOf(equations.slotsFrom(...startingFields(space, model, previous?.field)));
      // Zeros inside do not fit the boundary values, so creeping flow is the first guess.
      const zeros = new Float64Array(system.size);
      if (strength * model.fluids[0].density === 0) return zeros;
      const factors = equations.factor(zeros, fluidsAt(0));
      const step = factors.solve(residual(zeros, 0));
      factors.dispose();
      return step.map((value) => -value);
    },
    solution({ x, strength }) {
      const [slots, places, fluids] = [system.slotsOf(x), space.nodes.length, fluidsAt(strength)];
      const field = new FlowField(space, model, fluids, slots.subarray(0, places), slots.subarray(places, 2 * places));
      return { field, strength, terms: () => equations.terms(x, fluids) };
    },
  };
}

/** The squared error of velocity that each strip leaves unresolved, times its cell's area and weight. */
export function flowIndicators(
  { metrics, potential, vorticity }: FlowField,
  weightAt?: (x: number, y: number) => number,
): Float64Array {
  const [ofPotential, ofVorticity] = [tailsOf(metrics, potential), tailsOf(metrics, vorticity)];
  const { n } = metrics.rule;
  return ofPotential.map((tail, strip) => {
    const { x, y, area, lengths } = measureCell(metrics, strip >> 1);
    const error = (tail * n) / lengths[strip % 2] + (ofVorticity[strip] * Math.min(...lengths)) / n;
    return error ** 2 * area * (weightAt?.(x, y) ?? 1);
  });
}

export function flowProblem<Tag extends Condition>(
  model: FlowModel<Tag>,
  settings: Pick<AdaptiveProblem<Tag, Flow<Tag>>, 'easyStrength' | 'describe'>,
): AdaptiveProblem<Tag, Flow<Tag>> {
  const kinks = kinksOf(model.mesh).flatMap((drags) => [...drags.keys()]);
  return {
    ...settings,
    mesh: model.mesh,
    stubborn: new Set(kinks.filter((vertex) => model.mesh.singular.has(vertex))),
    discretize: (space) => discretize(space, model),
    difference: (coarse, fine) => flowDifference(coarse.field, fine.field),
    indicators: ({ field }) => flowIndicators(field),
  };
}
