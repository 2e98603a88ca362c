// One step of a backward differentiation formula in ln s, on any spacing.
import { differenceWeights } from '../../numerics/differences';
import { type Basis, profileOf, sumOver } from './basis';
import type { LayerModel, Section } from './model';
import { type State, suctionAt } from './start';
import type { Station } from './station';

/** The weights of states in their polynomial's value, or its derivative, at a distance. */
export const weightsAt = (states: Pick<State, 'distance'>[], distance: number, order: number): number[] =>
  differenceWeights(
    states.map((state) => Math.log1p((state.distance - distance) / distance)),
    0,
    order,
  );

export function combine(states: State[], weights: number[]): Float64Array {
  const sum = new Float64Array(states[0].z.length);
  states.forEach(({ z }, k) => {
    for (let i = 0; i < sum.length; i++) sum[i] += weights[k] * z[i];
  });
  return sum;
}

export const extend = (states: State[], distance: number): Float64Array =>
  combine(states, weightsAt(states, distance, 0));

/** The formula's order is the number of `earlier` states. It differentiates U too, so U′ is never needed. */
export function stationAfter(
  model: LayerModel,
  earlier: State[],
  next: Omit<State, 'z'>,
  wall: number,
): Station & { weights: number[] } {
  const weights = weightsAt([...earlier, next], next.distance, 1);
  return {
    exponent: earlier.reduce((sum, { outer }, k) => sum + weights[k] * Math.log(outer / next.outer), 0),
    suction: suctionAt(model, wall, next.distance, next.outer),
    lead: weights[earlier.length],
    lag: combine(earlier, weights),
    weights,
  };
}

export function sectionOf({ viscosity }: LayerModel, basis: Basis, { z, distance, outer }: State): Section {
  const thickness = Math.exp(z[basis.size]) * Math.sqrt((viscosity * distance) / outer);
  return {
    wallGradient: (outer * sumOver(basis.wallRow, z)) / thickness,
    displacementThickness: thickness,
    momentumThickness: thickness * sumOver(basis.weights, z, (w) => w * (1 - w)),
    profile: () => profileOf(basis, z, outer, thickness),
  };
}
