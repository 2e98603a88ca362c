// The settings that the interior-penalty methods share, and their results.
import * as v from 'valibot';
import { InputError } from '../../../core/errors';
import { positive } from '../../../core/schema';

import type { ModalField } from '../../../methods/galerkin/modal-field';
import { energyErrors, reactionsOf, recover } from '../../../methods/interior-penalty/by-products';
import type { Form } from '../../../methods/interior-penalty/form';
import type { Solved } from '../../../methods/interior-penalty/solve';
import { pointSampler } from '../boundary';
import type { Solution } from '../method';
import type { Fn3 } from '../problem';
import { type BiharmonicFields, buildResult, readJet } from '../result';
import type { GalerkinTask } from './meshes';
import type { Refined } from './refinement';
import { fieldSolution, type SharedExtras } from './solution';

const signs = {
  symmetric: [1, 1],
  'non-symmetric': [-1, -1],
  'symmetric-value': [1, -1],
  'symmetric-slope': [-1, 1],
} as const;
const forms = ['laplacian', 'hessian', 'lifted', 'reduced'] as const;

export interface PenaltySettings {
  /** Default 'symmetric'. The last two are symmetric only in the terms that they name. */
  variant?: keyof typeof signs;
  /** Default: 'laplacian', or 'hessian' where a moment or a shear is given. 'lifted' and 'reduced' are Laplacian forms. */
  form?: (typeof forms)[number];
  /** The constant in both penalties, or in those of the value and of the slope. By default it is raised as needed. */
  penalty?: number | [number, number];
}

export const penaltyEntries = {
  variant: v.optional(v.picklist(Object.keys(signs) as (keyof typeof signs)[])),
  form: v.optional(v.picklist(forms)),
  penalty: v.optional(v.union([positive, v.strictTuple([positive, positive])], 'a positive number, or two')),
};

/** A method's penalties are `constant` times `growth` of the degree. */
export interface PenaltyRule extends Pick<Form, 'length'> {
  constant: number;
  growth(degree: number): [number, number];
}

export const standardRule: PenaltyRule = {
  constant: 10,
  growth: (degree) => [degree ** 6, degree ** 2],
  length: 'mean',
};

export function formOf(
  { settings, boundary, nu, dimension }: GalerkinTask<PenaltySettings>,
  { constant, growth, length }: PenaltyRule,
): Form {
  const natural = [...boundary.byName.values()].find((condition) => 'moment' in condition || 'shear' in condition);
  const { variant = 'symmetric', form = natural ? 'hessian' : 'laplacian', penalty = constant } = settings;
  if (natural && form !== 'hessian')
    throw new InputError(`${natural.field} gives a moment or a shear, which needs form: 'hessian'.`);
  if (form === 'hessian' && nu <= -1 / (dimension - 1))
    throw new InputError(`nu is ${nu}, but must be above −0.5 in three dimensions.`);
  const constants = typeof penalty === 'number' ? [penalty, penalty] : penalty;
  return {
    nu: form === 'hessian' ? nu : 1,
    signs: signs[variant],
    isReduced: form === 'reduced',
    isLifted: form === 'lifted',
    penalties: (degree) => [constants[0] * growth(degree)[0], constants[1] * growth(degree)[1]],
    length,
  };
}

export interface PenaltyExtras extends SharedExtras {
  /** The flux of ∂Δu/∂n through each part of the boundary where the value is given. They add up to the load. */
  reactions?(): { total: number; edges: Record<string, number> };
  /** ∇u, Δu and ∇Δu, corrected for the jumps between cells. */
  recovered?(x: number, y?: number, z?: number): { gradient: number[]; laplacian: number; laplacianGradient: number[] };
  /** The space's own interpolant or projection of a function, as a result of its own. */
  approximate?(exact: Fn3): BiharmonicFields;
}

/** `norm`: the energy norm leaves out the penalties' constants, or comes with Moore's second norm. */
export function penaltySolution(
  task: GalerkinTask<PenaltySettings & { type: string }>,
  refined: Refined<Solved>,
  warnings: string[],
  norm?: 'bare' | 'extended',
): Solution<PenaltyExtras> {
  const { dimension, boundary } = task;
  const { best, errorEstimate } = refined.outcome;
  const { space, form } = best.scheme;
  const solutionOf = (solved: Solved): Solution<SharedExtras> => ({
    ...fieldSolution(task, solved),
    norms: (exact) =>
      energyErrors(
        solved,
        exact.jet,
        norm === 'bare' ? form.penalties(space.bases[0].degree) : [1, 1],
        norm === 'extended',
      ),
  });
  const solution = solutionOf(best);
  let recovered: ModalField[] | undefined;
  const extras: PenaltyExtras = {
    ...solution.extras,
    reactions() {
      const edges = new Map<string, number>();
      for (const [part, force] of reactionsOf(best)) {
        const { names, label } = space.mesh.naming.parts[part];
        const { name } = boundary.conditionFor(names);
        const key = name === 'default' ? label : name;
        edges.set(key, (edges.get(key) ?? 0) + force);
      }
      return { total: [...edges.values()].reduce((a, b) => a + b, 0), edges: Object.fromEntries(edges) };
    },
    recovered(...at) {
      recovered ??= recover(best);
      const [gradient, [laplacian], laplacianGradient] = recovered.map((field) =>
        readJet([at[0], at[1], at[2]].slice(0, dimension), (point) => field.sample(point, 0)),
      );
      return { gradient, laplacian, laplacianGradient };
    },
    approximate: (exact) =>
      buildResult(
        task.settings.type,
        dimension,
        solutionOf({ ...best, field: space.approximate(pointSampler(exact, dimension, 'exact')) }),
      ),
  };
  const caution = form.isReduced
    ? ['The reduced form is inconsistent where the space is discontinuous, which lowers its order.']
    : [];
  return {
    ...solution,
    extras,
    errorEstimate,
    failure: refined.failure,
    warnings: [...warnings, ...refined.warnings, ...caution],
  };
}
