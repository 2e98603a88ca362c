// What every Galerkin method hands to the front.

import { largest, range } from '../../../core/arrays';
import { checkRange } from '../../../core/limits';
import { positionsAt } from '../../../geometry/mapped/frames';
import { sitesOf } from '../../../geometry/mapped/reference';
import type { Attempt } from '../../../methods/galerkin/ladder';
import type { ModalField } from '../../../methods/galerkin/modal-field';
import { tensorExponents } from '../../../numerics/polynomials/jets';
import { along, type Vector } from '../../../numerics/polynomials/vector';
import { pointSampler } from '../boundary';
import type { Solution } from '../method';
import type { Fn3 } from '../problem';
import { readJet } from '../result';
import type { Refined } from './refinement';
import { type Scene, viewOfField } from './views';

/** A pattern search in each of the cells with the largest means. */
function peakOf(field: ModalField): { value: number; at: number[] } {
  const { mesh, bases, starts, coefficients } = field;
  const { dimension } = mesh;
  const means = bases.map((basis, cell) => Math.abs(coefficients[starts[cell]] * basis.steps[2]));
  const moves = tensorExponents(dimension, 2).map((move) =>
    along(move, [1, dimension > 1 ? 1 : 0, dimension > 2 ? 1 : 0], -1),
  );
  const peaks = range(bases.length)
    .sort((a, b) => means[b] - means[a])
    .slice(0, 12)
    .map((cell) => {
      const { reference } = mesh.cells[cell];
      let best = { cell, value: 0, point: reference.center };
      const consider = (points: Vector[]): void =>
        field
          .sampleCells([cell], () => sitesOf(points), 0)
          .jets.forEach((value, i) => {
            if (Math.abs(value) > Math.abs(best.value)) best = { cell, value, point: points[i] };
          });
      consider(reference.corners);
      for (let step = 0.3; step > 1e-4; step *= 0.6)
        consider(
          moves.map((move) => along(best.point, move, step)).filter((point) => reference.excess(point) <= 1e-12),
        );
      return best;
    });
  const { cell, value, point } = peaks.reduce((a, b) => (Math.abs(b.value) > Math.abs(a.value) ? b : a));
  return { value, at: positionsAt(mesh.cells[cell], [point])[0].slice(0, dimension) };
}

export interface SharedExtras {
  /** ∫ weight · u over the domain. The weight defaults to 1. */
  integral?(weight?: Fn3): number;
}

export function fieldSolution(task: Scene, { field, unknowns }: Attempt): Solution<SharedExtras> {
  const { dimension } = task;
  checkRange('The solution is', largest(field.coefficients));
  const integral = (weight: Fn3 = 1): number => {
    const sampler = pointSampler(weight, dimension, 'weight');
    let sum = 0;
    for (const { points, weights, jets } of field.quadrature(2, 0)) {
      for (let q = 0; q < weights.length; q++)
        sum += weights[q] * jets[q] * sampler(points.subarray(dimension * q, dimension * (q + 1)));
    }
    return sum;
  };
  return {
    field: (points, order) => field.sample(points, order),
    unknowns,
    warnings: [],
    quadrature: () => field.quadrature(),
    view: () => viewOfField(field, task),
    extras: { integral },
    summary: { peak: peakOf(field) },
  };
}

export function refinedSolution(
  task: Scene,
  { outcome, warnings, failure }: Refined<Attempt>,
  cautions: string[],
): Solution<SharedExtras> {
  return {
    ...fieldSolution(task, outcome.best),
    errorEstimate: outcome.errorEstimate,
    failure,
    warnings: [...cautions, ...warnings],
  };
}

/** A function of a point that reads the jets of a field's components. The field is built at its first call. */
export function readerOf<Found>(
  build: () => ModalField,
  order: number,
  pick: (jets: number[]) => Found,
): (x: number, y?: number, z?: number) => Found {
  let field: ModalField | undefined;
  return (x, y, z) => {
    field ??= build();
    return pick(
      readJet([x, y, z].slice(0, field.mesh.dimension), (point) => (field as ModalField).sample(point, order)),
    );
  };
}
