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

import type { Solution } from '../method';
import { firstMesh, type GalerkinTask, type MeshSettings, meshEntries, modelOf } from './meshes';
import {
  formOf,
  type PenaltyRule,
  type PenaltySettings,
  penaltyEntries,
  penaltySolution,
  standardRule,
} from './penalty-form';
import { mostUnknowns, type Refined, refineUniformly, settle } from './refinement';

export interface DgSettings extends MeshSettings, PenaltySettings {
  type: 'dg';
  /** From 2 to 16, or one for each cell of a mesh. */
  degree?: number | number[];
  /** What the tolerance bounds. Default 'value'; 'energy' is the energy error over the second derivatives in L². */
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

/** The sum of the cubes of the cells' sizes at which a solve takes some twenty seconds. */
const mostDenseWork = 2e10;

/** On a mesh in space, where cutting cells is dear, the degree rises first. */
function raiseDegrees(
  task: GalerkinTask<{ type: string }>,
  first: MappedMesh,
  firstDegrees: number[],
  spaceOn: (mesh: MappedMesh, degrees: number[]) => Space,
  solve: (space: Space) => Solved,
): Refined<Solved> {
  const refiner = new Refiner(first);
  let [mesh, degrees] = [first, firstDegrees];
  const step = first.cells[0].reference.family === 'cube' ? 2 : 1;
  const mostDegree = task.settings.type === 'dg' ? 14 : 8;
  const attempt = (level: number): Solved | undefined => {
    if (level > 0 && degrees.every((degree) => degree + step <= mostDegree))
      degrees = degrees.map((degree) => degree + step);
    else if (level > 0) {
      const finer = refiner.refine(mesh);
      [mesh, degrees] = [finer.mesh, finer.parents.map((parent) => (degrees[parent] ?? degrees[0]) - 2)];
    }
    const space = spaceOn(mesh, degrees);
    return level > 1 &&
      (space.size > mostUnknowns(3) || space.bases.reduce((sum, { size }) => sum + size ** 3, 0) > mostDenseWork)
      ? undefined
      : solve(space);
  };
  return settle(task, (tolerance) => climb(attempt, tolerance, task.monitor));
}

export function solveByDg(task: GalerkinTask<DgSettings>): Solution {
  const {
    dimension,
    monitor,
    settings: { degree, refinements = 0, norm = 'value' },
  } = task;
  const isFixed = degree !== undefined && task.options.tolerance === undefined;
  const { mesh: coarse, warnings } = firstMesh(task, {
    family: 'cube',
    across: (isFixed ? 2 : 1) * (dimension < 3 ? 2 : 1),
  });
  if (Array.isArray(degree) && degree.length !== coarse.cells.length)
    throw new InputError(
      `options.method.degree has ${degree.length} entries, but the mesh has ${coarse.cells.length} cells.`,
    );
  const { mesh, parents } = new Refiner(coarse).refineAll(coarse, refinements);
  const degrees = parents.map((parent) =>
    Array.isArray(degree) ? degree[parent] : (degree ?? (dimension === 3 ? 4 : 3)),
  );
  const solver = solverFor(task, standardRule);
  if (isFixed)
    return penaltySolution(task, { outcome: { best: solver(brokenSpace(mesh, degrees)) }, warnings: [] }, warnings);
  if (dimension === 3 && task.settings.norm === undefined)
    return penaltySolution(task, raiseDegrees(task, mesh, degrees, brokenSpace, solver), warnings);
  const limits = { mostDegree: dimension === 3 ? 8 : 12, mostUnknowns: mostUnknowns(dimension) };
  const search = (tolerance: number): Outcome<Solved> =>
    adapt(mesh, degrees, (cells, each) => solver(brokenSpace(cells, each)), { ...limits, tolerance, norm, monitor });
  return penaltySolution(task, settle(task, search, norm === 'value' && dimension < 3 ? 1e-5 : undefined), warnings);
}

export function solveByContinuous(task: GalerkinTask<ContinuousSettings>): Solution {
  const { dimension, settings, options } = task;
  const { degree = dimension === 3 ? 4 : 5, refinements = 0 } = settings;
  const { mesh, warnings } = firstMesh(
    task,
    dimension === 3 ? { family: 'cube', across: 2 } : { family: 'simplex', across: 4 },
  );
  const solver = solverFor(task, standardRule);
  const refined =
    dimension === 3 && (settings.degree === undefined || options.tolerance !== undefined)
      ? raiseDegrees(
          task,
          new Refiner(mesh).refineAll(mesh, refinements).mesh,
          [degree],
          (cells, [each]) => continuousSpace(cells, each),
          solver,
        )
      : refineUniformly(task, mesh, (cells) => solver(continuousSpace(cells, degree)));
  return penaltySolution(task, refined, warnings);
}

/** This small space locks under the usual penalties. */
const patchRule: PenaltyRule = { constant: 3, growth: (degree) => [degree ** 4, degree ** 2], length: 'diameter' };

export function solveByPatches(task: GalerkinTask<PatchSettings>): Solution {
  const { degree = 4, patchSize } = task.settings;
  const { mesh, warnings } = firstMesh(task, { family: 'simplex', across: task.dimension === 3 ? 4 : 16 });
  const solver = solverFor(task, patchRule);
  const refined = refineUniformly(task, mesh, (cells) => solver(reconstructedSpace(cells, degree, patchSize)));
  const solution = penaltySolution(task, refined, warnings, 'bare');
  return {
    ...solution,
    extras: { ...solution.extras, stability: (refined.outcome.best.scheme.space as Reconstruction).stability },
  };
}
