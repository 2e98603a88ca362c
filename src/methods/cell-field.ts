// Fields that are polynomials in each cell's reference coordinates.
import type { Point } from '../core/schema';
import type { CellGeometry, Sites } from '../geometry/cells/cell-geometry';
import { basisSize } from '../numerics/triangle-basis';
import { withWorkspace } from '../wasm/workspace';

/** The kernel gets about this many polynomials at a time, so that their coefficients stay in the cache. */
const batchSize = 1024;

/** The points (i, j)/divisions of the reference triangle, row by row. */
export function latticePoints(divisions: number): Point[] {
  const points: Point[] = [];
  for (let j = 0; j <= divisions; j++)
    for (let i = 0; i + j <= divisions; i++) points.push([i / divisions, j / divisions]);
  return points;
}

/** For each site, and each component in turn: the value, ∂/∂ξ and ∂/∂η. The fields share their mesh and degree. */
export function evaluateTogether(
  parts: readonly { field: CellField; component: number }[],
  sites: Sites,
): Float64Array {
  const { degree } = parts[0].field;
  const [size, count] = [basisSize(degree), parts.length];
  const results = new Float64Array(3 * count * sites.count);
  withWorkspace((workspace) => {
    const most = Math.min(sites.count, Math.ceil(batchSize / count));
    const [columns, slots] = [workspace.floats(most * count * size), workspace.ints(most)];
    const [points, out] = [workspace.putFloats(sites.coordinates), workspace.floats(3 * count * most)];
    const [columnView, slotView] = [workspace.floatView(columns, most * count * size), workspace.intView(slots, most)];
    for (let start = 0; start < sites.count; start += most) {
      const length = Math.min(most, sites.count - start);
      for (let i = 0, slot = -1, to = 0; i < length; i++) {
        const cell = sites.cells[start + i];
        if (i === 0 || cell !== sites.cells[start + i - 1]) {
          slot++;
          for (const { field, component } of parts) {
            const { coefficients } = field;
            const from = (cell * field.components + component) * size;
            for (let k = 0; k < size; k++) columnView[to++] = coefficients[from + k];
          }
        }
        slotView[i] = slot;
      }
      workspace.kernels.evaluateCells(degree, count, columns, length, slots, points + 16 * start, out);
      results.set(workspace.floatView(out, 3 * count * length), 3 * count * start);
    }
  });
  return results;
}

export class CellField {
  constructor(
    readonly geometry: CellGeometry,
    readonly degree: number,
    readonly components: number,
    /** Dubiner coefficients: each component's in turn, cell after cell. */
    readonly coefficients: Float64Array,
  ) {}

  /** As `evaluateTogether`, for `count` components from `first` on. */
  evaluate(sites: Sites, first: number, count: number): Float64Array {
    return evaluateTogether(
      Array.from({ length: count }, (_, k) => ({ field: this, component: first + k })),
      sites,
    );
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
