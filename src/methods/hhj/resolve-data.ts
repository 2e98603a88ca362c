// Refines a mesh until its quadrature sees the data. Comparing two degrees cannot tell that both miss a narrow load.
import { CellGeometry } from '../../geometry/cells/cell-geometry';
import type { Cell, CellMesh } from '../../geometry/cells/cell-mesh';
import { refineCells } from '../../geometry/cells/refine';
import type { QuadratureRule } from '../../numerics/quadrature/gauss';
import { triangleRule } from '../../numerics/quadrature/simplex';
import { markLargest } from './indicators';
import type { Piecewise } from './model';

/** Data with a jump are never resolved, so the refinement stops here and leaves the rest to the error estimate. */
const mostCells = 4000;

let rules: QuadratureRule[] | undefined;

export function resolveData(start: CellMesh, data: readonly Piecewise[], tolerance: number): CellMesh {
  const geometry = new CellGeometry(start, 4);
  let mesh = start;
  for (const piecewise of data) {
    if (start.layout.triangles.every((_, triangle) => typeof piecewise(triangle) === 'number')) continue;
    rules ??= [triangleRule(11), triangleRule(29)];
    const [coarse, fine] = rules;
    const values = new Float64Array(fine.weights.length);
    /** The tilt keeps symmetric errors from cancelling. */
    const tiltedSum = (cell: Cell, rule: QuadratureRule): number => {
      const { points, weights } = rule;
      geometry.weigh(cell, rule, piecewise(cell.triangle), values);
      let sum = 0;
      for (let q = 0; q < weights.length; q++) sum += values[q] * (0.5 + points[2 * q] + 0.4 * points[2 * q + 1]);
      return sum;
    };
    const known = new Map<Cell, { size: number; doubt: number }>();
    const examine = (cell: Cell): { size: number; doubt: number } => {
      const doubt = Math.abs(tiltedSum(cell, coarse) - tiltedSum(cell, fine));
      let size = 0;
      for (let q = 0; q < values.length; q++) size += Math.abs(values[q]);
      return { size, doubt };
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
