// The interior-penalty methods on meshes: discontinuous, continuous and reconstructed spaces.
import * as v from 'valibot';
import { InputError } from '../../../core/errors';
import { integerFrom } from '../../../core/schema';
import type { MappedMesh } from '../../../geometry/mapped/mapped-mesh';
import { Refiner } from '../../../geometry/mapped/refine';
import { climb, type Outcome } from '../../../methods/galerkin/ladder';
import { refuseMechanism } from '../../../methods/galerkin/model';
import type { Space } from '../../../methods/galerkin/space';
import { adapt } from '../../../methods/interior-penalty/adapt';
import { type Solved, solveScheme } from '../../../methods/interior-penalty/solve';
import { brokenSpace } from '../../../methods/interior-penalty/spaces/broken';
import { continuousSpace } from '../../../methods/interior-penalty/spaces/continuous';
import { type Reconstruction, reconstructedSpace } from '../../../methods/interior-penalty/spaces/reconstructed';
import { basisOf } from '../../../numerics/polynomials/basis';
import type { Solution } from '../method';
import { firstMesh, type GalerkinTask, type MeshSettings, meshEntries, modelOf, type Preference } from './meshes';
import {
  formOf,
  type PenaltyRule,
  type PenaltySettings,
  penaltyEntries,
  penaltySolution,
  standardRule,
} from './penalty-form';
import { defaultTolerance, mostUnknowns, refineUniformly } from './refinement';

export interface DgSettings extends MeshSettings, PenaltySettings {
  type: 'dg';
  /** From 2 to 16, or one for each cell of a mesh. */
  degree?: number | number[];
  /** What the tolerance bounds. Default 'value'; 'energy' is the relative error of the second derivatives in L². */
  norm?: 'value' | 'energy';
}

export interface ContinuousSettings extends MeshSettings, PenaltySettings {
  type: 'c0-dg';
  /** From 2 to 10. */
  degree?: number;
}

export interface PatchSettings extends MeshSettings, PenaltySettings {
  type: 'patch-dg';
  /** From 2 to 8. */
  degree?: number;
  /** The least number of cells in a patch. Default: the paper's. */
  patchSize?: number;
}

const shared = { ...meshEntries, ...penaltyEntries };
const dgDegree = integerFrom(2, 16);
export const dgEntries = {
  ...shared,
  degree: v.optional(
    v.lazy((input): v.GenericSchema<number | number[]> => (Array.isArray(input) ? v.array(dgDegree) : dgDegree)),
  ),
  norm: v.optional(v.picklist(['value', 'energy'])),
};
export const continuousEntries = { ...shared, degree: v.optional(integerFrom(2, 10)) };
export const patchEntries = {
  ...shared,
  degree: v.optional(integerFrom(2, 8)),
  patchSize: v.optional(integerFrom(1, 1000)),
};

/** A function that solves the task on any space. */
export function solverFor(task: GalerkinTask<PenaltySettings>, rule: PenaltyRule): (space: Space) => Solved {
  const [form, model] = [formOf(task, rule), modelOf(task)];
  let isChecked = false;
  return (space) => {
    if (!isChecked) refuseMechanism(space.mesh, model);
    isChecked = true;
    return solveScheme({ space, form, model }, task.monitor, task.settings.penalty !== undefined);
  };
}

/** In space, where cutting cells is dear, the degree rises first. */
function raiseDegrees(
  first: MappedMesh,
  firstDegrees: number[],
  solve: (mesh: MappedMesh, degrees: number[]) => Solved,
  task: GalerkinTask<DgSettings>,
  tolerance: number,
): Outcome<Solved> {
  const refiner = new Refiner(first);
  let [mesh, degrees] = [first, firstDegrees];
  const isCubes = first.cells[0].reference.family === 'cube';
  return climb(
    (level) => {
      if (level > 0 && Math.max(...degrees) < 9) degrees = degrees.map((degree) => degree + (isCubes ? 2 : 1));
      else if (level > 0) {
        const finer = refiner.refine(mesh);
        [mesh, degrees] = [finer.mesh, finer.parents.map((parent) => degrees[parent] - 1)];
      }
      const size = mesh.cells.reduce(
        (sum, { reference }, cell) => sum + basisOf(reference.family, 3, degrees[cell]).size,
        0,
      );
      return level > 1 && size > mostUnknowns(3) ? undefined : solve(mesh, degrees);
    },
    tolerance,
    task.monitor,
  );
}

export function solveByDg(task: GalerkinTask<DgSettings>): Solution {
  const {
    dimension,
    monitor,
    settings: { degree, refinements = 0, norm = 'value' },
  } = task;
  const isFixed = degree !== undefined && task.options.tolerance === undefined;
  const { mesh: coarse, warnings } = firstMesh(task, { family: 'cube', across: isFixed && dimension < 3 ? 4 : 2 });
  if (Array.isArray(degree) && degree.length !== coarse.cells.length)
    throw new InputError(
      `options.method.degree has ${degree.length} entries, but the mesh has ${coarse.cells.length} cells.`,
    );
  const { mesh, parents } = new Refiner(coarse).refineAll(coarse, refinements);
  const degrees = parents.map((parent) => (Array.isArray(degree) ? degree[parent] : (degree ?? 3)));
  const solver = solverFor(task, standardRule);
  const solve = (cells: MappedMesh, each: number[]): Solved => solver(brokenSpace(cells, each));
  if (isFixed) return penaltySolution(task, { best: solve(mesh, degrees) }, { warnings });
  const tolerance = task.options.tolerance ?? (norm === 'value' && dimension < 3 ? 1e-5 : defaultTolerance);
  const outcome =
    dimension === 3 && task.settings.norm === undefined
      ? raiseDegrees(mesh, degrees, solve, task, tolerance)
      : adapt(mesh, degrees, solve, {
          tolerance,
          norm,
          mostDegree: dimension === 3 ? 8 : 12,
          mostUnknowns: mostUnknowns(dimension),
          monitor,
        });
  return penaltySolution(task, outcome, { tolerance, warnings });
}

function solveOnMeshes(
  task: GalerkinTask<ContinuousSettings | PatchSettings>,
  preference: Preference,
  rule: PenaltyRule,
  spaceOn: (mesh: MappedMesh) => Space,
): Solution {
  const { mesh, warnings } = firstMesh(task, preference);
  const solver = solverFor(task, rule);
  const { outcome, tolerance } = refineUniformly(task, mesh, (cells) => solver(spaceOn(cells)));
  const isPatch = task.settings.type === 'patch-dg';
  const solution = penaltySolution(task, outcome, { tolerance, warnings, norm: isPatch ? 'bare' : undefined });
  return isPatch
    ? {
        ...solution,
        extras: { ...solution.extras, stability: (outcome.best.scheme.space as Reconstruction).stability },
      }
    : solution;
}

export function solveByContinuous(task: GalerkinTask<ContinuousSettings>): Solution {
  const { degree = task.dimension === 3 ? 4 : 5 } = task.settings;
  return solveOnMeshes(
    task,
    { family: task.dimension === 3 ? 'cube' : 'simplex', across: task.dimension === 3 ? 2 : 4 },
    standardRule,
    (mesh) => continuousSpace(mesh, degree),
  );
}

/** This small space locks under the usual penalties. */
const patchRule: PenaltyRule = { constant: 3, growth: (degree) => [degree ** 4, degree ** 2], length: 'diameter' };

export function solveByPatches(task: GalerkinTask<PatchSettings>): Solution {
  const { degree = 4, patchSize } = task.settings;
  return solveOnMeshes(task, { family: 'simplex', across: task.dimension === 3 ? 4 : 16 }, patchRule, (mesh) =>
    reconstructedSpace(mesh, degree, patchSize),
  );
}
