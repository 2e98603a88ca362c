// A curve through values and slopes at the nodes of a mesh.
import { type Curve, cellAt, seriesPerComponent } from '../curve';

/**
 * Near each inner node it is the quintic that matches that node and its two neighbors. On a uniform mesh its second
 * derivative at a node is the fourth-order formula (3.10) of Ben-Artzi and Katriel.
 */
export class HermiteCurve implements Curve {
  /** `values` and `slopes` hold each node's components in turn. There are at least three nodes. */
  constructor(
    readonly nodes: Float64Array,
    readonly components: number,
    readonly values: Float64Array,
    readonly slopes: Float64Array,
  ) {}

  sample(points: ArrayLike<number>): Float64Array {
    const { nodes, components: m } = this;
    const series = new Float64Array(seriesPerComponent * m * points.length);
    const [sites, table, taylor] = [new Float64Array(6), new Float64Array(6), new Float64Array(seriesPerComponent)];
    for (let i = 0; i < points.length; i++) {
      const x = points[i];
      const cell = cellAt(nodes, x);
      const center = Math.min(nodes.length - 2, Math.max(1, 2 * x < nodes[cell] + nodes[cell + 1] ? cell : cell + 1));
      for (let a = 0; a < m; a++) {
        this.divideDifferences(center, a, sites, table);
        taylor.fill(0);
        for (let j = 5; j >= 0; j--) {
          for (let k = 4; k >= 0; k--) taylor[k] = taylor[k] * (x - sites[j]) + (k > 0 ? k * taylor[k - 1] : table[j]);
        }
        for (let k = 0; k < seriesPerComponent; k++) series[(seriesPerComponent * i + k) * m + a] = taylor[k];
      }
    }
    return series;
  }

  /** Newton's form of the quintic, on each of three nodes taken twice. */
  private divideDifferences(center: number, a: number, sites: Float64Array, table: Float64Array): void {
    const entry = (j: number): number => (center - 1 + (j >> 1)) * this.components + a;
    for (let j = 0; j < 6; j++) {
      sites[j] = this.nodes[center - 1 + (j >> 1)];
      table[j] = this.values[entry(j)];
    }
    for (let level = 1; level < 6; level++) {
      for (let j = 5; j >= level; j--) {
        table[j] =
          level === 1 && j & 1 ? this.slopes[entry(j)] : (table[j] - table[j - 1]) / (sites[j] - sites[j - level]);
      }
    }
  }
}
