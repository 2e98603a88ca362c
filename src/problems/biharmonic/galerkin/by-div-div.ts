// H(div div) elements.
import * as v from 'valibot';
import { InputError } from '../../../core/errors';
import { integerFrom } from '../../../core/schema';
import { divergenceTerms, tensorWeights } from '../../../methods/div-div/functionals';
import { mixedErrors } from '../../../methods/div-div/norms';
import { checkSimplices, solveMixed } from '../../../methods/div-div/solve';
import { refuseMechanism } from '../../../methods/galerkin/model';
import { axes, dot, padded } from '../../../numerics/polynomials/vector';
import { hessianNames } from '../error-norms';
import type { Solution } from '../method';
import type { Hessian } from '../result';
import { firstMesh, type GalerkinTask, type MeshSettings, meshEntries, modelOf } from './meshes';
import { refineUniformly } from './refinement';
import { readerOf, refinedSolution } from './solution';

export interface DivDivSettings extends MeshSettings {
  type: 'div-div';
  /** Of the moments: 3, 4 or 5. The value has two more. */
  degree?: number;
}

export interface DivDivExtras {
  /** M = −(1 − ν)∇∇u − νΔu I. */
  moments?(x: number, y?: number, z?: number): Hessian;
  /** div M. */
  shear?(x: number, y?: number, z?: number): number[];
  /** For 'div-div': u before postprocessing. */
  rawValue?(x: number, y?: number, z?: number): number;
}

export const divDivEntries = { ...meshEntries, degree: v.optional(integerFrom(1)) };

export function solveByDivDiv(task: GalerkinTask<DivDivSettings>): Solution<DivDivExtras> {
  const { dimension, monitor, nu } = task;
  const { degree = dimension === 3 ? 3 : 4 } = task.settings;
  if (degree < 3 || degree > 5)
    throw new InputError(
      `options.method.degree is ${degree}, but 'div-div' takes 3 to 5. The methods 'hhj' and 'dg' take others.`,
    );
  if (dimension === 3 && nu <= -0.5) throw new InputError(`nu is ${nu}, but must be above −0.5 in three dimensions.`);
  const { mesh, warnings } = firstMesh(task, { family: 'simplex', across: dimension === 3 ? 1 : 4 });
  const model = modelOf(task);
  checkSimplices(mesh);
  refuseMechanism(mesh, model);
  const refined = refineUniformly(task, mesh, (cells) => solveMixed(cells, model, degree, monitor));
  const { best } = refined.outcome;
  const solution = refinedSolution(task, refined, warnings);
  const names = hessianNames(dimension);
  const shearAlong = (axis: number, jets: number[]): number =>
    divergenceTerms(axes[axis], dimension).reduce(
      (sum, [a, b, by]) =>
        sum +
        tensorWeights(a, b, dimension).reduce(
          (own, weight, c) => own + weight * dot(by, padded(jets, c * (dimension + 1) + 1, dimension)),
          0,
        ),
      0,
    );
  return {
    ...solution,
    norms: (exact) => mixedErrors(best, model, exact.jet, exact.value),
    extras: {
      ...solution.extras,
      moments: readerOf(
        () => best.moments,
        0,
        (values) =>
          Object.fromEntries(names.map((name, c) => [name, values[c] * (c < dimension ? 1 : Math.SQRT1_2)])) as never,
      ),
      shear: readerOf(
        () => best.moments,
        1,
        (jets) => axes.slice(0, dimension).map((_, axis) => shearAlong(axis, jets)),
      ),
      rawValue: readerOf(
        () => best.deflection,
        0,
        ([value]) => value,
      ),
    },
  };
}
