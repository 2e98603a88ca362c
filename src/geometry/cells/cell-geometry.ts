// Where a cell's points lie, and which cell holds a point.

import type { Point } from '../../core/schema';
import type { QuadratureRule } from '../../numerics/quadrature/gauss';
import { type BoxIndex, indexBoxes } from '../plane/box-index';
import { type Box, boxAround, distance } from '../plane/vector';
import { type Barycentric, type Cell, type CellMesh, difference, largestOf } from './cell-mesh';
import { mapValues, TriangleMap } from './triangle-map';

/** Points, each as a cell and reference coordinates in it. */
export class Sites {
  readonly cells: number[] = [];
  readonly coordinates: number[] = [];

  add(cell: number, xi: number, eta: number): void {
    this.cells.push(cell);
    this.coordinates.push(xi, eta);
  }

  get count(): number {
    return this.cells.length;
  }
}

/** A point that is outside by no more than this, as six-digit coordinates can be, is on the boundary. */
const boundaryRounding = 3e-7;

export class CellGeometry {
  /** What `mapper` and `at` last wrote, in the order of `mapValues`. */
  readonly values = new Float64Array(mapValues);
  private readonly maps: TriangleMap[] = [];
  private triangleIndex: BoxIndex | undefined;
  private members: number[][] | undefined;
  private readonly memberIndexes: BoxIndex[] = [];

  /** Curved sides are polynomials of the given degree. */
  constructor(
    readonly mesh: CellMesh,
    private readonly degree: number,
  ) {}

  private mapOf(triangle: number): TriangleMap {
    const { points, triangles } = this.mesh.layout;
    this.maps[triangle] ??= new TriangleMap(points, triangles[triangle], this.degree);
    return this.maps[triangle];
  }

  isCurved(cell: Cell): boolean {
    return this.mapOf(cell.triangle).bulges.length > 0;
  }

  /** A function that evaluates a cell's map at reference coordinates, into `values`. */
  mapper(cell: Cell): (xi: number, eta: number) => Float64Array {
    const { values } = this;
    const map = this.mapOf(cell.triangle);
    const first = difference(cell.corners[0], cell.corners[1]);
    const second = difference(cell.corners[0], cell.corners[2]);
    const at: Barycentric = [0.5, 0.5, 0.5];
    return (xi, eta) => {
      for (let k = 0; k < 3; k++) at[k] = cell.corners[0][k] + xi * first[k] + eta * second[k];
      map.evaluate(at, first, second, values);
      return values;
    };
  }

  /** Writes f·|det F|·weight at each point of a rule on a cell, where f is a function of the position. */
  weigh(
    cell: Cell,
    { points, weights }: QuadratureRule,
    f: number | ((x: number, y: number) => number),
    out: Float64Array,
  ): void {
    const mapper = this.mapper(cell);
    if (this.isCurved(cell)) {
      for (let q = 0; q < weights.length; q++) {
        const map = mapper(points[2 * q], points[2 * q + 1]);
        const weight = weights[q] * Math.abs(map[2] * map[5] - map[3] * map[4]);
        out[q] = weight * (typeof f === 'number' ? f : f(map[0], map[1]));
      }
      return;
    }
    const [x, y, a, b, c, d] = mapper(0, 0);
    const area = Math.abs(a * d - b * c);
    for (let q = 0; q < weights.length; q++) {
      const xi = points[2 * q];
      const eta = points[2 * q + 1];
      out[q] = area * weights[q] * (typeof f === 'number' ? f : f(x + a * xi + b * eta, y + c * xi + d * eta));
    }
  }

  /** Evaluates the map at one of the sites, into `values`. */
  at({ cells, coordinates }: Sites, site: number): Float64Array {
    return this.mapper(this.mesh.cells[cells[site]])(coordinates[2 * site], coordinates[2 * site + 1]);
  }

  /** Adds the site of a point given in one of the layout's triangles. */
  addSite(sites: Sites, triangle: number, at: Barycentric): void {
    const { cells, layout } = this.mesh;
    if (!this.members) {
      this.members = layout.triangles.map(() => []);
      for (let i = 0; i < cells.length; i++) this.members[cells[i].triangle].push(i);
    }
    const members = this.members[triangle];
    this.memberIndexes[triangle] ??= indexBoxes(
      members.map((i) =>
        boxAround(
          cells[i].corners.map((corner) => [corner[1], corner[2]]),
          1e-15,
        ),
      ),
    );
    const u = (largestOf(at) + 1) % 3;
    const v = (u + 1) % 3;
    let [found, foundXi, foundEta, depth] = [members[0], 0, 0, -Infinity];
    for (const member of this.memberIndexes[triangle]([at[1], at[2], at[1], at[2]])) {
      const [p, q, r] = cells[members[member]].corners;
      const det = (q[u] - p[u]) * (r[v] - p[v]) - (q[v] - p[v]) * (r[u] - p[u]);
      const xi = ((at[u] - p[u]) * (r[v] - p[v]) - (at[v] - p[v]) * (r[u] - p[u])) / det;
      const eta = ((q[u] - p[u]) * (at[v] - p[v]) - (q[v] - p[v]) * (at[u] - p[u])) / det;
      const inside = Math.min(xi, eta, 1 - xi - eta);
      if (inside > depth) [found, foundXi, foundEta, depth] = [members[member], xi, eta, inside];
    }
    sites.add(found, foundXi, foundEta);
  }

  /** How far outside a triangle a point may lie and still count as on its boundary. */
  private reach(triangle: number): number {
    const { layout } = this.mesh;
    const slacks = layout.triangles[triangle].sides.map((side) => (side && layout.edgeAlong(side)?.slack) ?? 0);
    const { center, extent } = layout.domain.frame;
    const rounding = boundaryRounding + (4 * Number.EPSILON * Math.hypot(...center)) / extent;
    return rounding + 1.1 * Math.max(...slacks) + Math.max(0, ...this.mapOf(triangle).bulges.map(({ error }) => error));
  }

  /** Adds the site of a point in the frame's coordinates, or of the nearest on the boundary. False if it is outside. */
  locate(sites: Sites, point: Point): boolean {
    this.triangleIndex ??= indexBoxes(
      this.mesh.layout.triangles.map((_, triangle): Box => {
        const { corners, bulges } = this.mapOf(triangle);
        const bulge = Math.max(0, ...bulges.map(({ a, b }) => 0.15 * distance(corners[a], corners[b])));
        return boxAround(corners, bulge + this.reach(triangle));
      }),
    );
    let nearest: { triangle: number; at: Barycentric; gap: number } | undefined;
    for (const triangle of this.triangleIndex([point[0], point[1], point[0], point[1]])) {
      const map = this.mapOf(triangle);
      const raw = map.invert(point, this.values);
      if (raw[0] >= 0 && raw[1] >= 0 && raw[2] >= 0) {
        this.addSite(sites, triangle, raw);
        return true;
      }
      const kept = raw.map((coordinate) => Math.max(0, coordinate));
      const at = kept.map((coordinate) => coordinate / (kept[0] + kept[1] + kept[2])) as Barycentric;
      map.evaluate(at, at, at, this.values);
      const gap = distance(point, [this.values[0], this.values[1]]);
      if (gap < (nearest?.gap ?? Infinity)) nearest = { triangle, at, gap };
    }
    // Clamping moves a point toward the opposite corner, which can be twice as far as straight to the side.
    if (!nearest || nearest.gap > 2 * this.reach(nearest.triangle)) return false;
    this.addSite(sites, nearest.triangle, nearest.at);
    return true;
  }
}
