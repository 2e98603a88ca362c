import * as v from 'valibot';
import { InputError } from '../core/errors';
import { type Point, parse, point } from '../core/schema';
import { mapMesh } from '../geometry/mapped/from-mesh';
import { type Mesh, meshSchema } from '../geometry/mesh';
import { Helmholtz } from '../methods/perturbed-mixed/helmholtz';
import { padded } from '../numerics/polynomials/vector';

export interface HelmholtzDecomposition {
  /** r at each node of the mesh. It is zero on the boundary. */
  potential: Float64Array;
  /** The two nodes of each edge, and p at its middle. The mean of p is zero. */
  edges: number[][];
  streamFunction: Float64Array;
  /** On each cell, ∇r and curl p = (∂p/∂y, −∂p/∂x). They add up to the field, and are orthogonal. */
  gradient: Point[];
  curl: Point[];
}

/** Splits a field that has one vector on each triangle of a mesh without holes. */
export function helmholtzDecomposition(mesh: Mesh, vectors: Point[]): HelmholtzDecomposition {
  const mapped = mapMesh(parse(meshSchema, mesh, 'mesh'), 'mesh');
  const { cells, faces, dimension } = mapped;
  if (
    dimension !== 2 ||
    cells.some(({ reference, bend }) => bend || reference.family !== 'simplex') ||
    faces.some(({ other, isMatched }) => other >= 0 && !isMatched)
  ) {
    throw new InputError('mesh must have straight triangles that meet side to side.');
  }
  const field = parse(
    v.pipe(v.array(point), v.length(cells.length, `a vector for each of the ${cells.length} cells`)),
    vectors,
    'vectors',
  ).map((vector) => padded(vector));
  const helmholtz = new Helmholtz(mapped);
  const spaces = [helmholtz.gradients, helmholtz.curls];
  const [potential, p] = spaces.map((space) => helmholtz.fit(space, field));
  const [gradient, curl] = [potential, p].map((x, i) =>
    helmholtz.derivative(spaces[i], x).map(([u, w]): Point => [u, w]),
  );
  return { potential, edges: helmholtz.edges, streamFunction: helmholtz.centered(p), gradient, curl };
}
