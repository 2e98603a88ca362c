// Continuous Lagrange elements. At a hanging node they are left apart, and the form's terms join them.
import { InputError } from '../../../core/errors';
import { checkLimit, limits } from '../../../core/limits';
import { remember } from '../../../core/memo';
import { positionsAt } from '../../../geometry/mapped/frames';
import { latticeOf } from '../../../geometry/mapped/lattice';
import type { MappedMesh } from '../../../geometry/mapped/mapped-mesh';
import { expand, type Space } from '../../galerkin/space';

export function continuousSpace(mesh: MappedMesh, degree: number): Space {
  const { cells, dimension } = mesh;
  if (cells.some(({ reference }) => reference.family === 'polytope')) {
    throw new InputError(
      "Continuous elements need triangles, quadrilaterals, tetrahedra or hexahedra. The methods 'dg' and 'patch-dg' take polygons and polyhedra.",
    );
  }
  const lattices = cells.map(({ reference }) => latticeOf(reference, degree));
  checkLimit(
    (cells.length * degree ** dimension) / (cells[0].reference.family === 'cube' ? 1 : [1, 2, 6][dimension - 1]),
    limits.unknowns,
    'unknowns',
    'Choose a lower degree or a coarser mesh.',
  );
  const numbers = new Map<string, number>();
  let size = 0;
  const unknowns = cells.map(({ vertices }, cell) => {
    const order = vertices.map((_, corner) => corner).sort((a, b) => vertices[a] - vertices[b]);
    return lattices[cell].cornerWeights.map((weights) => {
      if (!weights.includes(0)) return size++;
      const name = order.reduce(
        (text, corner) => (weights[corner] > 0 ? `${text} ${vertices[corner]} ${weights[corner]}` : text),
        '',
      );
      return remember(numbers, name, () => size++);
    });
  });
  const space: Space = {
    mesh,
    size,
    bases: lattices.map(({ basis }) => basis),
    unknowns,
    extractions: lattices.map(({ inverse }) => ({ values: inverse, id: 0 })),
    approximate(source) {
      const values = new Float64Array(size);
      cells.forEach((cell, i) => {
        for (const [node, position] of positionsAt(cell, lattices[i].nodes).entries())
          values[unknowns[i][node]] = source(position);
      });
      return expand(space, values);
    },
  };
  return space;
}
