// The area or volume of a mesh, exact for first- and second-order cells.

import { range } from '../core/arrays';
import { combine, determinant, mean, minus, type Vector } from '../numerics/polynomials/vector';
import { cornerCount, type ElementBlock, type ElementKind, elementKinds, type Mesh } from './mesh';

/** The position of a cell's node, relative to its first node so that a distant origin costs no digits. */
type NodeOf = (local: number) => Vector;

/** Each face in Gmsh's numbering, anticlockwise from outside: corners, middles of edges, and a center if it has one. */
const faces: Partial<Record<ElementKind, number[][]>> = {
  tetrahedron: [
    [0, 2, 1, 6, 5, 4],
    [0, 1, 3, 4, 9, 7],
    [0, 3, 2, 7, 8, 6],
    [1, 2, 3, 5, 8, 9],
  ],
  hexahedron: [
    [0, 3, 2, 1, 9, 13, 11, 8, 20],
    [0, 1, 5, 4, 8, 12, 16, 10, 21],
    [0, 4, 7, 3, 10, 17, 15, 9, 22],
    [1, 2, 6, 5, 11, 14, 18, 12, 23],
    [2, 3, 7, 6, 13, 15, 19, 14, 24],
    [4, 5, 6, 7, 16, 18, 19, 17, 25],
  ],
};

/** The shoelace formula. A parabolic edge adds 4/3 of the triangle through its three nodes (Archimedes). */
function signedArea(node: NodeOf, corners: number, isCurved: boolean): number {
  let twice = 0;
  for (let i = 0; i < corners; i++) {
    const [a, b] = [node(i), node((i + 1) % corners)];
    twice += a[0] * b[1] - a[1] * b[0];
    if (!isCurved) continue;
    const middle = node(corners + i);
    twice += (4 / 3) * ((middle[0] - a[0]) * (b[1] - a[1]) - (middle[1] - a[1]) * (b[0] - a[0]));
  }
  return twice / 2;
}

/** A face as the 3 × 3 nodes of a biquadratic patch, row after row. A triangle collapses the last row. */
function facePatch(node: NodeOf, face: number[], nodeCount: number): Vector[][] {
  const sides = face.length === 6 ? 3 : 4;
  const corners = face.slice(0, sides).map(node);
  const middles = corners.map((corner, i) =>
    face[sides + i] < nodeCount ? node(face[sides + i]) : combine([corner, corners[(i + 1) % sides]], [0.5, 0.5]),
  );
  const [a, b, c, d = c] = corners;
  const centerWeights = sides === 3 ? [-1, -1, 0, 2, 4, 4] : [-2, -2, -2, -2, 4, 4, 4, 4];
  const center =
    face[8] < nodeCount
      ? node(face[8])
      : combine(
          [...corners, ...middles],
          centerWeights.map((weight) => weight / 8),
        );
  return [
    [a, middles[0], b],
    [middles[sides - 1], center, middles[1]],
    [d, sides === 3 ? c : middles[2], c],
  ];
}

/** ∫ x · n / 3 over a patch. The integrand is quintic each way, so three Gauss points are exact. */
function patchVolume(rows: Vector[][]): number {
  const rule = [-1, 0, 1].map((side) => {
    const t = side * Math.sqrt(0.6);
    const values = [(t * (t - 1)) / 2, 1 - t * t, (t * (t + 1)) / 2];
    return { weight: side === 0 ? 8 / 9 : 5 / 9, values, slopes: [t - 0.5, -2 * t, t + 0.5] };
  });
  let sum = 0;
  for (const u of rule) {
    const points = rows.map((row) => combine(row, u.values));
    const tangents = rows.map((row) => combine(row, u.slopes));
    for (const v of rule) {
      const position = combine(points, v.values);
      sum += u.weight * v.weight * determinant([position, combine(tangents, v.values), combine(points, v.slopes)]);
    }
  }
  return sum / 3;
}

/** Cones from the mean of the corners, which must see every face. */
function polyhedronVolume(node: NodeOf, faces: number[][], count: number): number {
  const corners = range(count).map(node);
  const center = mean(corners);
  const arms = corners.map((corner) => minus(corner, center));
  const cone = (face: number[]): number =>
    face.slice(2).reduce((sum, corner, i) => sum + determinant([arms[face[0]], arms[face[i + 1]], arms[corner]]), 0);
  return faces.reduce((sum, face) => sum + Math.abs(cone(face)) / 6, 0);
}

function signedMeasure(node: NodeOf, block: ElementBlock): number {
  const { kind, nodesPerElement: nodeCount } = block;
  if (block.faces) return polyhedronVolume(node, block.faces, nodeCount);
  const corners = cornerCount(block);
  const cellFaces = faces[kind];
  if (!cellFaces) return signedArea(node, corners, nodeCount > corners);
  if (nodeCount === 4) return determinant([node(1), node(2), node(3)]) / 6;
  return cellFaces.reduce((sum, face) => sum + patchVolume(facePatch(node, face, nodeCount)), 0);
}

/** The sum of the cells' absolute areas or volumes. Elements of a lower dimension than the mesh do not count. */
export function meshMeasure({ dimension, coordinates, blocks }: Mesh): number {
  let total = 0;
  for (const block of blocks) {
    const { kind, nodesPerElement, nodes } = block;
    if (elementKinds[kind].dimension !== dimension) continue;
    let start = 0;
    const offset = (local: number, axis: number): number =>
      coordinates[dimension * nodes[start + local] + axis] - coordinates[dimension * nodes[start] + axis];
    const node: NodeOf = (local) => [offset(local, 0), offset(local, 1), dimension === 3 ? offset(local, 2) : 0];
    for (; start < nodes.length; start += nodesPerElement) {
      total += Math.abs(signedMeasure(node, block));
    }
  }
  return total;
}
