// Fields that are polynomials in each cell's reference coordinates.
import type { Point } from '../core/schema';
import type { CellGeometry, Sites } from '../geometry/cells/cell-geometry';
import { basisSize } from '../numerics/triangle-basis';
import { withWorkspace } from '../wasm/workspace';

/** Sites go to the kernel in batches of this many, which bounds the memory that their coefficients take. */
const batchSize = 4096;

/** The points (i, j)/divisions of the reference triangle, row by row. */
export function latticePoints(divisions: number): Point[] {
  const points: Point[] = [];
  for (let j = 0; j <= divisions; j++)
    for (let i = 0; i + j <= divisions; i++) points.push([i / divisions, j / divisions]);
  return points;
}

export class CellField {
  constructor(
    readonly geometry: CellGeometry,
    readonly degree: number,
    readonly components: number,
    /** Dubiner coefficients: each component's in turn, cell after cell. */
    readonly coefficients: Float64Array,
  ) {}

  /** For each site, and each of `count` components from `first` on: the value, ∂/∂ξ and ∂/∂η. */
  evaluate(sites: Sites, first: number, count: number): Float64Array {
    const size = basisSize(this.degree);
    const results = new Float64Array(3 * count * sites.count);
    withWorkspace((workspace) => {
      const most = Math.min(sites.count, batchSize);
      const [columns, slots] = [workspace.floats(most * count * size), workspace.ints(most)];
      const [points, out] = [workspace.putFloats(sites.coordinates), workspace.floats(3 * count * most)];
      const [columnView, slotView] = [
        workspace.floatView(columns, most * count * size),
        workspace.intView(slots, most),
      ];
      for (let start = 0; start < sites.count; start += most) {
        const length = Math.min(most, sites.count - start);
        for (let i = 0, slot = -1; i < length; i++) {
          const cell = sites.cells[start + i];
          if (i === 0 || cell !== sites.cells[start + i - 1]) {
            const from = (cell * this.components + first) * size;
            const to = ++slot * count * size;
            for (let k = 0; k < count * size; k++) columnView[to + k] = this.coefficients[from + k];
          }
          slotView[i] = slot;
        }
        workspace.kernels.evaluateCells(this.degree, count, columns, length, slots, points + 16 * start, out);
        results.set(workspace.floatView(out, 3 * count * length), 3 * count * start);
      }
    });
    return results;
  }

  /** As `evaluate`, but with ∂/∂x and ∂/∂y. */
  evaluateGradients(sites: Sites, first: number, count: number): Float64Array {
    const results = this.evaluate(sites, first, count);
    for (let site = 0; site < sites.count; site++) {
      const map = this.geometry.at(sites, site);
      const det = map[2] * map[5] - map[3] * map[4];
      for (let k = 3 * count * site; k < 3 * count * (site + 1); k += 3) {
        const byXi = results[k + 1] / det;
        const byEta = results[k + 2] / det;
        results[k + 1] = map[5] * byXi - map[4] * byEta;
        results[k + 2] = map[2] * byEta - map[3] * byXi;
      }
    }
    return results;
  }

  /** A component's values in each cell in turn, at the reference points at which `table` holds the basis. */
  evaluateEverywhere(table: Float64Array, component: number): Float64Array {
    const size = basisSize(this.degree);
    const [points, cells] = [table.length / size, this.geometry.mesh.cells.length];
    return withWorkspace((workspace) => {
      const [basis, columns, out] = [
        workspace.putFloats(table),
        workspace.floats(size * cells),
        workspace.floats(points * cells),
      ];
      const view = workspace.floatView(columns, size * cells);
      for (let cell = 0; cell < cells; cell++) {
        const from = (cell * this.components + component) * size;
        for (let k = 0; k < size; k++) view[cell * size + k] = this.coefficients[from + k];
      }
      workspace.kernels.gemm(0, 0, points, cells, size, 1, basis, points, columns, size, 0, out, points);
      return workspace.getFloats(out, points * cells);
    });
  }
}
