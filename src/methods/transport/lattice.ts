// A uniform grid over a box of any dimension. Axis 0 varies fastest, and a periodic axis leaves out its last node.
import type { Point } from '../../core/schema';
import { linesAlong, product } from '../../linalg/lines/grid';
import { lagrangeWeights } from '../lagrange';

export interface Axis {
  from: number;
  spacing: number;
  cells: number;
  /** Of nodes. */
  count: number;
  isPeriodic: boolean;
}

/** The nodes of an axis that interpolate at a point, and their weights for the value and two derivatives. */
export interface Window {
  nodes: number[];
  weights: number[][];
}

/** `place` counts cells from the axis's start, and `width` nodes take part. */
export function windowAt({ count, spacing, isPeriodic }: Axis, place: number, width: number): Window {
  const used = Math.min(width, count);
  const centered = Math.floor(place + 1 - used / 2);
  const first = isPeriodic ? centered : Math.max(0, Math.min(count - used, centered));
  const nodes = Array.from({ length: used }, (_, i) => (first + i + count) % count);
  return { nodes, weights: lagrangeWeights(used, place - first, spacing) };
}

export class Lattice {
  readonly axes: Axis[];
  readonly shape: number[];
  readonly strides: number[];
  readonly size: number;

  constructor(box: Point[], cells: number[], periodic: boolean[]) {
    this.axes = box.map(([from, to], k) => ({
      from,
      spacing: (to - from) / cells[k],
      cells: cells[k],
      count: cells[k] + Number(!periodic[k]),
      isPeriodic: periodic[k],
    }));
    this.shape = this.axes.map(({ count }) => count);
    this.strides = this.shape.map((_, axis) => linesAlong(this.shape, axis).step);
    this.size = product(this.shape);
  }

  indicesOf(node: number): number[] {
    return this.shape.map((count, k) => Math.floor(node / this.strides[k]) % count);
  }

  pointAt(places: number[]): number[] {
    return this.axes.map(({ from, spacing }, k) => from + spacing * places[k]);
  }

  /** Visits each line along an axis with its first node, and a point on it whose coordinate there is free to set. */
  forEachLine(axis: number, visit: (start: number, point: number[], line: number) => void): void {
    const { axes, shape, strides } = this;
    const { length, step, count } = linesAlong(shape, axis);
    const point = axes.map(({ from }) => from);
    for (let line = 0; line < count; line++) {
      const start = line + Math.floor(line / step) * step * (length - 1);
      for (let k = 0; k < axes.length; k++) {
        point[k] = axes[k].from + axes[k].spacing * (Math.floor(start / strides[k]) % shape[k]);
      }
      visit(start, point, line);
    }
  }

  /** Visits the nodes of a face. Face 2k is the low one of axis k, and 2k + 1 the high one. */
  forEachOnFace(face: number, visit: (node: number, point: number[], line: number) => void): void {
    const axis = face >> 1;
    const { from, spacing, cells } = this.axes[axis];
    const index = (face & 1) * cells;
    this.forEachLine(axis, (start, point, line) => {
      point[axis] = from + spacing * index;
      visit(start + index * this.strides[axis], point, line);
    });
  }

  /** The derivative of the given order along each axis, by default the value. */
  interpolate(values: ArrayLike<number>, windows: Window[], orders: number[] = []): number {
    const sumFrom = (axis: number, offset: number): number => {
      const { nodes } = windows[axis];
      const weights = windows[axis].weights[orders[axis] ?? 0];
      let sum = 0;
      for (let i = 0; i < nodes.length; i++) {
        sum +=
          weights[i] *
          (axis > 0 ? sumFrom(axis - 1, offset + nodes[i] * this.strides[axis]) : values[offset + nodes[i]]);
      }
      return sum;
    };
    return sumFrom(windows.length - 1, 0);
  }

  /** The windows of a point, unless it is outside by more than rounding. */
  locate(point: ArrayLike<number>, width: number): Window[] | undefined {
    const places = this.axes.map(({ from, spacing }, k) => (point[k] - from) / spacing);
    if (!this.axes.every(({ cells }, k) => Math.abs(places[k] / cells - 0.5) <= 0.5 + 5e-7)) return undefined;
    return this.axes.map((axis, k) => windowAt(axis, Math.max(0, Math.min(axis.cells, places[k])), width));
  }

  /** Values at the nodes of another lattice over the same box. */
  resample(values: Float64Array, target: Lattice, width: number): Float64Array {
    return this.axes.reduce((source, axis, k) => {
      const { count, cells } = target.axes[k];
      const step = target.strides[k];
      const result = new Float64Array((source.length / axis.count) * count);
      for (let i = 0; i < count; i++) {
        const {
          nodes,
          weights: [weights],
        } = windowAt(axis, (i * axis.cells) / cells, width);
        for (let to = i * step, block = 0; to < result.length; to += count * step, block += axis.count * step) {
          for (let j = 0; j < nodes.length; j++) {
            const from = block + nodes[j] * step;
            for (let m = 0; m < step; m++) result[to + m] += weights[j] * source[from + m];
          }
        }
      }
      return result;
    }, values);
  }

  /** The integrals of φ and φ², by the trapezoid rule or by Gregory's rule of fourth order. */
  integrate(values: Float64Array, isFourthOrder: boolean): [number, number] {
    const ends = isFourthOrder ? [3 / 8, 7 / 6, 23 / 24] : [1 / 2];
    const [first, ...rest] = this.axes.map(({ count, spacing, isPeriodic }) =>
      new Float64Array(count).map(
        (_, i) => spacing * (isPeriodic ? 1 : (ends[i] ?? 1) + (ends[count - 1 - i] ?? 1) - 1),
      ),
    );
    let [mass, squares] = [0, 0];
    for (let start = 0; start < this.size; start += first.length) {
      const weight = rest.reduce(
        (all, each, k) => all * each[Math.floor(start / this.strides[k + 1]) % each.length],
        1,
      );
      let sum = 0;
      let sumOfSquares = 0;
      for (let i = 0; i < first.length; i++) {
        sum += first[i] * values[start + i];
        sumOfSquares += first[i] * values[start + i] * values[start + i];
      }
      mass += weight * sum;
      squares += weight * sumOfSquares;
    }
    return [mass, squares];
  }
}
