// The plane mesher's triangles as mapped cells.
import { padded } from '../../numerics/polynomials/vector';
import { mapValues, TriangleMap } from '../cells/triangle-map';
import { planeNaming } from '../grids/lines';
import { layOut } from '../meshing/layout';
import type { PlaneDomain } from '../plane/domain';
import { cellOf, Placer } from './cell';
import { latticeOf } from './lattice';
import { MappedMesh } from './mapped-mesh';
import { referenceOf } from './reference';

/** The mesher's curved sides turn by 30° at most, so this degree follows a circle to about 1e-11. */
const mapDegree = 8;

/** `size` is in the user's units. */
export function triangulateDomain(domain: PlaneDomain, size: number): MappedMesh {
  const { frame, edges } = domain;
  const layout = layOut(domain, { points: [], lines: [], regions: [] }, { size: size / frame.extent });
  const [reference, placer, values] = [referenceOf('simplex', 2), new Placer(), new Float64Array(mapValues)];
  const indices = new Map(edges.map((edge, i) => [edge, edge.loop === undefined ? -1 : i]));
  const cells = layout.triangles.map((triangle) => {
    const map = new TriangleMap(layout.points, triangle, mapDegree);
    const degree = map.bulges.length > 0 ? mapDegree : 1;
    const nodes = latticeOf(reference, degree).nodes.map(([xi, eta]) => {
      map.evaluate([1 - xi - eta, xi, eta], [-1, 1, 0], [-1, 0, 1], values);
      return padded(frame.toUser([values[0], values[1]]));
    });
    const parts = triangle.sides.map((side) => (side && indices.get(layout.edgeAlong(side) ?? edges[-1])) ?? -1);
    return cellOf(placer.through(reference, degree, nodes), triangle.vertices, parts);
  });
  return new MappedMesh(cells, layout.points.length, planeNaming(domain));
}
