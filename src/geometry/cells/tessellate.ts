// Straight pieces that draw a mesh of curved cells, in the user's coordinates.
import type { Point } from '../../core/schema';
import { type CellGeometry, Sites } from './cell-geometry';
import { onSide } from './cell-mesh';

/** The longest side of a drawn triangle, over the domain's extent. */
const resolution = 1 / 80;

/** Divides each cell into equal triangles, anticlockwise. */
export function tessellate(geometry: CellGeometry): { sites: Sites; points: Float64Array; triangles: Int32Array } {
  const { mesh } = geometry;
  const sites = new Sites();
  const points: number[] = [];
  const triangles: number[] = [];
  mesh.cells.forEach((cell, index) => {
    const longest = Math.max(...[0, 1, 2].map((side) => mesh.sideLength(cell, side)));
    // A small cell is small because the field changes quickly there, so it is divided too while it can be seen.
    const divisions = Math.max(Math.ceil(longest / resolution), Math.min(4, Math.ceil((4 * longest) / resolution)));
    const mapper = geometry.mapper(cell);
    const [, , a, b, c, d] = mapper(1 / 3, 1 / 3);
    const add = (p: number, q: number, r: number): number =>
      a * d > b * c ? triangles.push(p, q, r) : triangles.push(p, r, q);
    for (let j = 0; j <= divisions; j++) {
      for (let i = 0, above = divisions + 1 - j; i + j <= divisions; i++) {
        const here = sites.count;
        if (i + j < divisions) add(here, here + 1, here + above);
        if (i + j < divisions - 1) add(here + 1, here + above + 1, here + above);
        sites.add(index, i / divisions, j / divisions);
        const map = mapper(i / divisions, j / divisions);
        points.push(...mesh.layout.domain.frame.toUser([map[0], map[1]]));
      }
    }
  });
  return { sites, points: Float64Array.from(points), triangles: Int32Array.from(triangles) };
}

export function meshLines(geometry: CellGeometry): Point[][] {
  const { cells, edges, layout } = geometry.mesh;
  return edges.firstSides.map((k) => {
    const cell = cells[Math.floor(k / 3)];
    const [mapper, steps] = [geometry.mapper(cell), geometry.isCurved(cell) ? 8 : 1];
    return Array.from({ length: steps + 1 }, (_, i) => {
      const map = mapper(...onSide(k % 3, i / steps));
      return layout.domain.frame.toUser([map[0], map[1]]);
    });
  });
}
