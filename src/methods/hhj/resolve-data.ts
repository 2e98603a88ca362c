// Refines a mesh until its quadrature sees the data. Comparing two degrees cannot tell that both miss a narrow load.
import { CellGeometry } from '../../geometry/cells/cell-geometry';
import type { Cell, CellMesh } from '../../geometry/cells/cell-mesh';
import { refineCells } from '../../geometry/cells/refine';
import { triangleRule } from '../../numerics/quadrature/simplex';
import { markLargest } from './indicators';
import type { Piecewise } from './model';

/** Data with a jump are never resolved, so the refinement stops here and leaves the rest to the error estimate. */
const mostCells = 4000;

export function resolveData(start: CellMesh, data: readonly Piecewise[], tolerance: number): CellMesh {
  let mesh = start;
  for (const piecewise of data) {
    if (start.layout.triangles.every((_, triangle) => typeof piecewise(triangle) === 'number')) continue;
    const rules = [triangleRule(11), triangleRule(29)];
    const geometry = new CellGeometry(start, 4);
    const known = new Map<Cell, { size: number; doubt: number }>();
    const examine = (cell: Cell): { size: number; doubt: number } => {
      const [datum, mapper] = [piecewise(cell.triangle), geometry.mapper(cell)];
      const [coarse, fine] = rules.map(({ points, weights }) => {
        const sums = { tilted: 0, size: 0 };
        weights.forEach((weight, q) => {
          const map = mapper(points[2 * q], points[2 * q + 1]);
          const value =
            weight *
            Math.abs(map[2] * map[5] - map[3] * map[4]) *
            (typeof datum === 'number' ? datum : datum(map[0], map[1]));
          // The tilt keeps symmetric errors from cancelling.
          sums.tilted += value * (0.5 + points[2 * q] + 0.4 * points[2 * q + 1]);
          sums.size += Math.abs(value);
        });
        return sums;
      });
      return { size: fine.size, doubt: Math.abs(fine.tilted - coarse.tilted) };
    };
    for (const most = mesh.cells.length + mostCells; mesh.cells.length < most; ) {
      const findings = mesh.cells.map(
        (cell) => known.get(cell) ?? known.set(cell, examine(cell)).get(cell),
      ) as ReturnType<typeof examine>[];
      const doubts = findings.map(({ doubt }) => doubt);
      const excess = findings.reduce((sum, { size, doubt }) => sum + doubt - Math.max(tolerance, 1e-5) * size, 0);
      if (excess <= 0) break;
      mesh = refineCells(mesh, markLargest(doubts, 0.8));
    }
  }
  return mesh;
}
