import { expect, test } from 'vitest';
import { meshMeasure } from '../../src/geometry/mesh-measure';

// Reference cells in Gmsh's order, with one digit per coordinate, in halves.
const cells = {
  triangle: '00 20 02 10 11 01',
  quadrilateral: '00 20 22 02 10 21 12 01 11',
  tetrahedron: '000 200 020 002 100 110 010 001 011 101',
  hexahedron:
    '000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111',
};

function mappedCell(kind, nodesPerElement, map) {
  const points = cells[kind].split(' ').map((digits) => [...digits].map((digit) => Number(digit) / 2));
  const nodes = Array.from({ length: nodesPerElement }, (_, i) => i);
  const blocks = [{ kind, nodesPerElement, nodes }];
  return { type: 'mesh', dimension: points[0].length, coordinates: points.flatMap(map), blocks, groups: {} };
}

test.each([
  ['triangle', 3, 1 / 2],
  ['quadrilateral', 4, 1],
  ['tetrahedron', 4, 1 / 6],
  ['hexahedron', 8, 1],
])('a mirrored, distant %s has a positive measure', (kind, nodes, reference) => {
  const map = ([x, ...others]) => [1e9 - 3 * x + others[0], ...others];
  expect(meshMeasure(mappedCell(kind, nodes, map))).toBeCloseTo(3 * reference, 13);
});

// x → x + x² + xy has the Jacobian 1 + 2x + y, whose mean is its value at the centroid.
test.each([
  ['triangle', 6, 2 / 2],
  ['quadrilateral', 8, 2.5],
  ['quadrilateral', 9, 2.5],
  ['tetrahedron', 10, 1.75 / 6],
  ['hexahedron', 20, 2.5],
  ['hexahedron', 27, 2.5],
])('a curved %s of %i nodes is exact', (kind, nodes, expected) => {
  const map = ([x, ...others]) => [x + x * x + x * others[0], ...others];
  expect(meshMeasure(mappedCell(kind, nodes, map))).toBeCloseTo(expected, 13);
});
