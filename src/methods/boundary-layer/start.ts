// The first state of a march: a similarity solution at a leading edge, or a given profile.
import { InputError } from '../../core/errors';
import { formatNumber } from '../../core/text';
import { withWorkspace } from '../../wasm/workspace';
import { basisOf, profileOf, sumOver } from './basis';
import type { LayerModel } from './model';
import { StationSolver } from './station';
import type { VelocityProfile } from './velocity-profile';

/** U ∝ sᵐ and v₀ = −C√(νU/s), at a distance s from the origin. */
export interface Similarity {
  exponent: number;
  suction: number;
}

/** `distance` is s at x. It is kept apart, since near a leading edge x cannot hold its digits. */
export interface State {
  x: number;
  distance: number;
  outer: number;
  z: Float64Array;
}

export const suctionAt = ({ viscosity }: LayerModel, wall: number, distance: number, outer: number): number =>
  -wall * Math.sqrt(distance / (viscosity * outer));

/** The law that the data follow just after x. */
export function localSimilarity(model: LayerModel, x: number, distance: number): Similarity {
  const ahead = Math.min(model.to, x + 1e-3 * distance);
  const [outer, later] = [model.outer(x), model.outer(ahead)];
  return {
    exponent: Math.log(later / outer) / Math.log1p((ahead - x) / distance),
    suction: suctionAt(model, model.wall(x), distance, outer),
  };
}

/** By continuation from Blasius's solution. Each guess of g balances the momentum integral. */
function solveSimilarity(solver: StationSolver, wanted: Similarity): Float64Array {
  const { size, eta, wallRow, weights } = solver.basis;
  let z: Float64Array = Float64Array.from([...eta.map((at) => Math.tanh(Math.LN2 * at)), 0]);
  for (let reached = 0, step = 1; reached < 1; ) {
    const next = Math.min(1, reached + step);
    const [exponent, suction] = [next * wanted.exponent, next * wanted.suction];
    const [shear, momentum] = [sumOver(wallRow, z), sumOver(weights, z, (w) => w * (1 - w))];
    const growth = exponent + (momentum * (1 + 3 * exponent)) / 2;
    const guess = z.with(
      size,
      Math.log((2 * shear) / (suction + Math.sqrt(suction ** 2 + 4 * shear * growth))) || z[size],
    );
    const found = solver.solve({ exponent, suction, lead: 0, lag: new Float64Array(size + 1) }, guess, 1e-10, 30);
    if (found) [z, reached] = [found, next];
    step *= found ? 1.5 : 0.4;
    if (step > 1e-4) continue;
    const [m, c] = [wanted.exponent, wanted.suction].map((value) => formatNumber(value + 0, 4));
    throw new InputError(
      `The layer is separated from its start: no attached similarity solution has the exponent ${m} and the suction ${c}. Give a start profile, or more suction.`,
    );
  }
  return z;
}

export function similarityProfile(
  viscosity: number,
  law: Similarity,
  distance: number,
  outer: number,
): VelocityProfile {
  const basis = basisOf(64);
  const z = withWorkspace((workspace) => solveSimilarity(new StationSolver(workspace, basis), law));
  return profileOf(basis, z, outer, Math.exp(z[basis.size]) * Math.sqrt((viscosity * distance) / outer));
}

/** The first point past a leading edge at which rounding lets U follow a power of the distance. */
export function pastLeadingEdge(model: LayerModel, share: number): { x: number; distance: number } & Similarity {
  const { from, to } = model;
  for (
    let wanted = Math.max(share * (to - from), Math.min(1e-7 * Math.abs(from), 1e-3 * (to - from)));
    ;
    wanted *= 10
  ) {
    const [here, next] = [1, 1.5].map((factor) => {
      const x = from + factor * wanted;
      return { x, distance: x - from, ...localSimilarity(model, x, x - from) };
    });
    const isLast = wanted >= 1e-4 * (to - from);
    if (model.outer(here.x) > 0 && (isLast || Math.abs(here.exponent - next.exponent) < 1e-5)) return here;
    if (isLast) throw new InputError(`outerVelocity must be positive after x = ${formatNumber(from)}.`);
  }
}

/** `share` of the length lies between a leading edge and the first state. */
export function firstState(model: LayerModel, solver: StationSolver, share: number): State {
  const { start, from, viscosity } = model;
  if (!start) {
    const { x, distance, ...law } = pastLeadingEdge(model, share);
    return { x, distance, outer: model.outer(x), z: solveSimilarity(solver, law) };
  }
  const { eta, weights } = solver.basis;
  const outer = model.outer(from);
  let [thickness, w] = [start.thickness, eta];
  for (let turn = 0; turn < 3; turn++) {
    if (turn > 0) thickness *= sumOver(weights, w, (value) => 1 - value);
    w = eta.map((at, j) => (j < eta.length - 1 ? start.atY(at * thickness) / start.outer : 1));
  }
  // Any origin serves. This one makes g = 1.
  return { x: from, distance: (outer * thickness ** 2) / viscosity, outer, z: Float64Array.from([...w, 0]) };
}
