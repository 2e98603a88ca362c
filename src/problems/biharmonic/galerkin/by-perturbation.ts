// The perturbed mixed schemes.
import * as v from 'valibot';
import { addUp, range } from '../../../core/arrays';
import { InputError } from '../../../core/errors';
import { integerFrom, positive } from '../../../core/schema';
import type { MappedMesh } from '../../../geometry/mapped/mapped-mesh';
import { secondAxes } from '../../../methods/galerkin/modal-field';
import { refuseMechanism } from '../../../methods/galerkin/model';
import { checkCells, type Projection } from '../../../methods/perturbed-mixed/element';
import { type Scheme, type SlopedField, solvePerturbed } from '../../../methods/perturbed-mixed/solve';
import { combine, norm } from '../../../numerics/polynomials/vector';
import type { Exact, Solution } from '../method';
import { firstMesh, type GalerkinTask, type MeshSettings, meshEntries, modelOf } from './meshes';
import { refineUniformly } from './refinement';
import { readerOf, refinedSolution } from './solution';

export interface PerturbedSettings extends MeshSettings {
  type: 'perturbed-mixed';
  /** Only 1. */
  degree?: number;
  /** Default 'projected'. 'reduced' is Malkus and Hughes's, and 'unprojected' locks. */
  scheme?: Projection;
  /** Default 'direct'. All three give the same answer. */
  solver?: Scheme['solver'];
  /** A squared length. Default: αh^(2γ)L^(2 − 2γ), where L is the domain's width. */
  epsilon?: number;
  /** Default 0.01 on rectangles, and 0.03 on triangles. */
  alpha?: number;
  /** Default 1 on rectangles, and 0.5 on triangles. */
  gamma?: number;
}

export interface PerturbedExtras {
  /** For 'perturbed-mixed': the ε that was used. */
  epsilon?: number;
  /** Its λ, which approximates ∇Δu. */
  multiplier?(x: number, y?: number, z?: number): number[];
  /** From its splitting: r and p, with −λ = ∇r + curl p. */
  potentials?(x: number, y?: number): { r: number; p: number };
}

export const perturbedEntries = {
  ...meshEntries,
  degree: v.optional(integerFrom(1)),
  scheme: v.optional(v.picklist(['projected', 'reduced', 'unprojected'])),
  solver: v.optional(v.picklist(['direct', 'mixed', 'splitting'])),
  epsilon: v.optional(positive),
  alpha: v.optional(positive),
  gamma: v.optional(v.pipe(positive, v.maxValue(1, 'at most 1'))),
};

function epsilonFor({ cells, faces, dimension }: MappedMesh, settings: PerturbedSettings): number {
  const isBoxes = cells[0].reference.family === 'cube';
  const { alpha = isBoxes ? 0.01 : 0.03, gamma = isBoxes ? 1 : 0.5 } = settings;
  const h = cells.reduce(
    (most, { linear }) =>
      Math.max(most, ...(isBoxes ? linear.arms.map(norm) : [Math.sqrt(Math.abs(linear.determinant))])),
    0,
  );
  const volume = cells.reduce((sum, { linear }) => sum + Math.abs(linear.determinant) / (isBoxes ? 1 : 2), 0);
  const surface = faces.reduce(
    (sum, { cell, facet, other }) =>
      sum +
      (other < 0
        ? Math.abs(cells[cell].linear.determinant) * norm(combine(cells[cell].linear.inverse, facet.normal))
        : 0),
    0,
  );
  // This width is the side of a square or a cube, and the diameter of a disc.
  return settings.epsilon ?? alpha * h ** (2 * gamma) * ((2 * dimension * volume) / surface) ** (2 - 2 * gamma);
}

/** The two terms of the paper's estimates: ‖∇(w − wₕ)‖ and ‖∇(∇w − φₕ)‖. */
function firstOrderErrors({ deflection, slopes }: SlopedField, exact: Exact): Record<string, number> {
  const { dimension } = deflection.mesh;
  const second = secondAxes(dimension);
  const jet = new Float64Array(1 + dimension + second.length);
  const squares = [deflection, ...slopes].map((field, c) => {
    const entries = range(dimension).map((a) =>
      c === 0
        ? 1 + a
        : 1 + dimension + second.findIndex(([i, j]) => i === Math.min(a, c - 1) && j === Math.max(a, c - 1)),
    );
    let sum = 0;
    for (const { points, weights, jets } of field.quadrature(2, 1)) {
      weights.forEach((weight, q) => {
        exact.jet(points.subarray(dimension * q, dimension * (q + 1)), 2e-3 * weight ** (1 / dimension), jet);
        for (const [a, entry] of entries.entries())
          sum += weight * (jets[(dimension + 1) * q + 1 + a] - jet[entry]) ** 2;
      });
    }
    return sum;
  });
  return { valueH1: Math.sqrt(squares[0]), slopeH1: Math.sqrt(addUp(squares.slice(1))) };
}

export function solveByPerturbation(task: GalerkinTask<PerturbedSettings>): Solution<PerturbedExtras> {
  const { settings, monitor, dimension } = task;
  const { degree = 1, scheme: projection = 'projected', solver = 'direct', meshSize, refinements } = settings;
  if (degree !== 1)
    throw new InputError(
      `options.method.degree is ${degree}, but 'perturbed-mixed' takes only 1. The methods 'c0-dg' and 'dg' take others.`,
    );
  const { mesh, warnings } = firstMesh(task, {
    family: solver === 'splitting' ? 'simplex' : 'cube',
    across: dimension === 3 ? 4 : 8,
  });
  const model = modelOf(task);
  checkCells(mesh);
  refuseMechanism(mesh, model);
  const isFixed = [settings.degree, meshSize, refinements].some((setting) => setting !== undefined);
  const solve = (cells: MappedMesh): ReturnType<typeof solvePerturbed> =>
    solvePerturbed(cells, model, { projection, solver, epsilon: epsilonFor(cells, settings) }, monitor);
  const refined = refineUniformly(
    { ...task, settings: { refinements, degree: isFixed ? 1 : undefined } },
    mesh,
    solve,
    0.01,
  );
  const { field, epsilon, multiplier, potentials } = refined.outcome.best;
  const isTriangles = mesh.cells[0].reference.family === 'simplex';
  const cautions = [
    projection === 'unprojected' && 'The unprojected scheme locks: its deflections are too small when ε is.',
    isTriangles &&
      settings.gamma !== undefined &&
      settings.gamma > 0.5 &&
      'On triangles the scheme converges only with gamma at most 0.5.',
    settings.epsilon !== undefined &&
      refined.outcome.errorEstimate !== undefined &&
      'The error estimate does not cover the fixed epsilon.',
  ];
  const solution = refinedSolution(task, refined, [...warnings, ...cautions.filter((caution) => caution !== false)]);
  const readers = potentials?.map((potential) =>
    readerOf(
      () => potential,
      0,
      ([value]) => value,
    ),
  );
  return {
    ...solution,
    norms: (exact) => firstOrderErrors(field, exact),
    summary: { ...solution.summary, epsilon },
    extras: {
      ...solution.extras,
      multiplier: readerOf(multiplier, 0, (values) => values),
      ...(readers && { potentials: (x, y) => ({ r: readers[0](x, y), p: readers[1](x, y) }) }),
    },
  };
}
