import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CellGeometry, Sites } from '../../src/geometry/cells/cell-geometry';
import { CellMesh } from '../../src/geometry/cells/cell-mesh';
import { addLayers, isolateVertices, refineCells } from '../../src/geometry/cells/refine';
import { layOut } from '../../src/geometry/meshing/layout';
import { line } from '../../src/geometry/plane/curve';
import { outlineEdges } from '../../src/geometry/plane/outline';
import { shapeDomain } from '../../src/geometry/plane/shape-domain';
import { minus, turn } from '../../src/geometry/plane/vector';
import { measure } from '../../src/index';
import { triangleRule } from '../../src/numerics/quadrature/simplex';
import { randomPlate } from '../problems/plate/random-plates';

const none = { points: [], lines: [], regions: [] };
const rule = triangleRule(16);

/** The area of the chosen cells, each of which must keep one orientation throughout. */
function areaOf(mesh, isChosen = () => true) {
  const geometry = new CellGeometry(mesh, 8);
  let area = 0;
  for (const cell of mesh.cells.filter(isChosen)) {
    const mapper = geometry.mapper(cell);
    const parts = Array.from(rule.weights, (weight, q) => {
      const map = mapper(rule.points[2 * q], rule.points[2 * q + 1]);
      return weight * (map[2] * map[5] - map[3] * map[4]);
    });
    if (parts.some((part) => part * parts[0] <= 0)) throw new Error('A cell is folded.');
    area += Math.abs(parts.reduce((sum, part) => sum + part));
  }
  return area * mesh.layout.domain.frame.extent ** 2;
}

test.each([
  [
    { type: 'rectangle', width: 2, height: 3, holes: [{ type: 'circle', radius: 0.5, center: [1, 1] }] },
    6 - Math.PI / 4,
  ],
  [{ type: 'ellipse', radii: [5e-7, 1e-8], rotationDeg: 20 }, 5e-15 * Math.PI],
  [
    {
      type: 'polygon',
      points: [
        [0, 0],
        [0, 2],
        [0, 2],
        [2, 2],
        [2, 0],
        [0, 0],
      ],
      bulges: [1, 0, 0, -1, 0],
    },
    4,
  ],
  [
    {
      type: 'polygon',
      points: [
        [1, 0],
        [0, 1],
      ],
      bulges: [0, 1 + Math.SQRT2],
    },
    (3 * Math.PI) / 4 + 0.5,
  ],
  [
    {
      type: 'polygon',
      points: [
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      controls: [[], [[1, 1, Math.SQRT1_2]], []],
    },
    Math.PI / 4,
  ],
])('measure follows the curves of %j', (shape, area) => {
  expect(measure(shape) / area).toBeCloseTo(1, 12);
});

test('random shapes get good angles and their whole area, before and after refinement', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { shape } = randomPlate(seed).problem;
      const layout = layOut(shapeDomain(shape, 'shape', {}), none, { size: 0.3 });
      const cornerCount = shape.points.length;
      const angles = layout.triangles.flatMap(({ vertices }) =>
        vertices.map((vertex, k) =>
          turn(...[1, 2].map((step) => minus(layout.points[vertices[(k + step) % 3]], layout.points[vertex]))),
        ),
      );
      // Only a sharp corner of the outline itself can force a smaller angle.
      expect(angles.filter((angle) => angle < (24.99 * Math.PI) / 180).length).toBeLessThanOrEqual(cornerCount);
      const coarse = refineCells(isolateVertices(CellMesh.of(layout), new Set([0, 1, 2])), [0, 5]);
      for (const mesh of [
        CellMesh.of(layout),
        addLayers(
          coarse,
          new Map([
            [0, 25],
            [2, 3],
          ]),
        ),
      ]) {
        expect(areaOf(mesh) / measure(shape)).toBeCloseTo(1, 9);
        // Euler's formula holds only if the cells conform.
        expect(mesh.vertexCount - mesh.edges.firstSides.length + mesh.cells.length).toBe(1 - shape.holes.length);
      }
    }),
    { numRuns: 40 },
  );
});

test('cells follow any lines and outlines, however they meet', () => {
  const coordinate = fc.integer({ min: -10, max: 10 }).map((step) => step / 10);
  const point = fc.tuple(coordinate, coordinate);
  const segment = fc.tuple(point, point).filter(([a, b]) => String(a) !== String(b));
  fc.assert(
    fc.property(
      fc.array(segment, { maxLength: 5 }),
      point,
      fc.integer({ min: 1, max: 10 }),
      (segments, center, tenths) => {
        const domain = shapeDomain(
          { type: 'circle', radius: 2.5, holes: [{ type: 'circle', radius: 0.3, center: [0, 2.1] }] },
          'shape',
          {},
        );
        const { frame } = domain;
        const patch = { type: 'circle', radius: tenths / 12.5, center };
        const features = {
          points: [frame.toLocal(center)],
          lines: segments.map(([from, to]) => line(frame.toLocal(from), frame.toLocal(to))),
          regions: [outlineEdges(patch, frame, 'patch').map(({ curve }) => curve)],
        };
        fc.pre(Math.hypot(center[0], center[1] - 2.1) > 0.31 + patch.radius);
        const layout = layOut(domain, features, { size: 0.5 });
        const mesh = CellMesh.of(layout);
        expect(areaOf(mesh) / (Math.PI * 6.16)).toBeCloseTo(1, 6);
        expect(
          areaOf(mesh, ({ triangle }) => layout.isInRegion(layout.triangles[triangle], 0)) / measure(patch),
        ).toBeCloseTo(1, 4);
      },
    ),
    { numRuns: 60 },
  );
});

test('a located point maps back to itself', () => {
  const layout = layOut(shapeDomain({ type: 'ellipse', radii: [2, 1] }, 'shape', {}), none, { size: 0.1 });
  const geometry = new CellGeometry(
    addLayers(isolateVertices(CellMesh.of(layout), new Set([0])), new Map([[0, 12]])),
    7,
  );
  fc.assert(
    fc.property(
      fc.double({ min: 0, max: 1.2, noNaN: true }),
      fc.double({ min: -4, max: 4, noNaN: true }),
      (radius, angle) => {
        fc.pre(radius < 1 - 1e-7 || radius > 1.0001);
        const point = [0.5 * radius * Math.cos(angle), 0.25 * radius * Math.sin(angle)];
        const sites = new Sites();
        expect(geometry.locate(sites, point)).toBe(radius < 1);
        if (radius < 1) expect(Math.hypot(...minus(geometry.at(sites, 0), point))).toBeLessThan(1e-12);
      },
    ),
    { numRuns: 300 },
  );
});
