// Polynomials of any degree on each cell, with nothing to join them.

import { range } from '../../../core/arrays';
import { checkLimit, limits } from '../../../core/limits';
import { multiIndices } from '../../../geometry/grids/lines';
import { positionsAt } from '../../../geometry/mapped/frames';
import type { MappedMesh } from '../../../geometry/mapped/mapped-mesh';
import { basisOf } from '../../../numerics/polynomials/basis';
import { padded } from '../../../numerics/polynomials/vector';
import { gaussLegendre } from '../../../numerics/quadrature/gauss';
import { scaledLegendre } from '../../../numerics/triangle-basis';
import type { ModalField } from '../../galerkin/modal-field';
import type { Source } from '../../galerkin/model';
import { project } from '../../galerkin/projection';
import type { Space } from '../../galerkin/space';

/**
 * The H¹ projection on an interval, as a row for each coefficient, over values at the two ends and at Gauss points. It
 * keeps the ends, and the moments below degree p − 1.
 */
function intervalProjector(degree: number): { nodes: number[]; rows: number[][] } {
  const { points, weights } = gaussLegendre(degree + 4, [0, 1]);
  const valuesAt = (x: number): number[] =>
    scaledLegendre(degree, 2 * x - 1).map((value, k) => value * Math.sqrt(2 * k + 1));
  const [table, right] = [Array.from(points, valuesAt), valuesAt(1)];
  const rows = range(degree - 1).map((k) => [0, 0, ...table.map((values, q) => weights[q] * values[k])]);
  const last = [degree - 1, degree].map((k) => {
    const alike = range(degree - 1).filter((i) => (k - i) % 2 === 0);
    return range(points.length + 2).map(
      (q) =>
        (([k % 2 === 0 ? 0.5 : -0.5, 0.5][q] ?? 0) - alike.reduce((sum, i) => sum + right[i] * rows[i][q], 0)) /
        right[k],
    );
  });
  return { nodes: [0, 1, ...points], rows: [...rows, ...last] };
}

/** Georgoulis and Houston's Λ on cubes, which is continuous on a conforming mesh, and the L² projection on other cells. */
function projectH1({ mesh, bases }: Space, source: Source): ModalField {
  const field = project(mesh, bases, source);
  bases.forEach(({ family, degree, dimension, exponents }, cell) => {
    if (family !== 'cube') return;
    const { nodes, rows } = intervalProjector(degree);
    const indices = multiIndices(range(dimension).map(() => nodes.length)).map((index) => index.slice(0, dimension));
    const values = positionsAt(
      mesh.cells[cell],
      indices.map((index) => padded(index.map((i) => nodes[i]))),
    ).map((position) => source(position));
    field
      .of(cell)
      .set(
        exponents.map((exponent) =>
          indices.reduce(
            (sum, index, q) => sum + index.reduce((product, i, a) => product * rows[exponent[a]][i], values[q]),
            0,
          ),
        ),
      );
  });
  return field;
}

export function brokenSpace(mesh: MappedMesh, degrees: ArrayLike<number>): Space {
  const bases = mesh.cells.map(({ reference }, cell) => basisOf(reference.family, mesh.dimension, degrees[cell]));
  const size = bases.reduce((sum, basis) => sum + basis.size, 0);
  checkLimit(size, limits.unknowns, 'unknowns', 'Choose a lower degree or a coarser mesh.');
  let next = 0;
  const space: Space = {
    mesh,
    size,
    bases,
    unknowns: bases.map(({ exponents }) => exponents.map(() => next++)),
    approximate: (source) => projectH1(space, source),
  };
  return space;
}
