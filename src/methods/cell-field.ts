// Fields that are polynomials in each cell's reference coordinates.
import type { Point } from '../core/schema';
import { type CellGeometry, Sites } from '../geometry/cells/cell-geometry';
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

  /** Where a component is largest in magnitude, and its signed value there. */
  findPeak(component: number): { value: number; at: Point } {
    const divisions = Math.max(2, Math.min(6, this.degree));
    const lattice = latticePoints(divisions);
    const everywhere = new Sites();
    for (let cell = 0; cell < this.geometry.mesh.cells.length; cell++) {
      for (const [xi, eta] of lattice) everywhere.add(cell, xi, eta);
    }
    let leaders = this.bestOfEach(everywhere, lattice.length, component);
    // The lattice can miss a cell's own peak by a little, so every near rival is followed up.
    const highest = leaders.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0);
    leaders = leaders.filter(({ value }) => Math.abs(value) >= 0.97 * highest);
    const steps = [
      [0, 0],
      [1, 0],
      [0, 1],
      [-1, 1],
      [-1, 0],
      [0, -1],
      [1, -1],
    ];
    for (let step = 0.6 / divisions; step > 1e-7; step *= 0.7) {
      const around = new Sites();
      for (const { cell, xi, eta } of leaders) {
        for (const [u, v] of steps) {
          const [nextXi, nextEta] = [Math.max(0, xi + step * u), Math.max(0, eta + step * v)];
          around.add(cell, nextXi / Math.max(1, nextXi + nextEta), nextEta / Math.max(1, nextXi + nextEta));
        }
      }
      leaders = this.bestOfEach(around, steps.length, component).sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
      if (step < 0.02) leaders.length = Math.min(leaders.length, 6);
    }
    const { cell, xi, eta, value } = leaders[0];
    const [x, y] = this.geometry.mapper(this.geometry.mesh.cells[cell])(xi, eta);
    return { value, at: [x, y] };
  }

  /** The site with the largest magnitude in each group of consecutive sites. */
  private bestOfEach(
    sites: Sites,
    group: number,
    component: number,
  ): { cell: number; xi: number; eta: number; value: number }[] {
    const values = this.evaluate(sites, component, 1);
    return Array.from({ length: sites.count / group }, (_, i) => {
      let best = i * group;
      for (let k = best + 1; k < (i + 1) * group; k++)
        if (Math.abs(values[3 * k]) > Math.abs(values[3 * best])) best = k;
      const { cells, coordinates } = sites;
      return { cell: cells[best], xi: coordinates[2 * best], eta: coordinates[2 * best + 1], value: values[3 * best] };
    });
  }
}
