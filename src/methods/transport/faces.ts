// The data on a box's faces, at a lattice's nodes.
import type { Lattice } from './lattice';
import type { Model } from './model';
import type { Operators } from './operators';

/** For each face, its datum on each of its lines. A periodic face has none. */
export type FaceData = Float64Array[];

export function sampleFaces({ faces }: Model, lattice: Lattice, t: number): FaceData {
  return faces.map(({ type, datum }, face) => {
    const data = new Float64Array(type === 'periodic' ? 0 : lattice.size / lattice.shape[face >> 1]);
    if (type === 'periodic' || datum.constant !== undefined) return data.fill(datum.constant ?? 0);
    lattice.forEachOnFace(face, (_, point, line) => {
      data[line] = datum.at(point, t);
    });
    return data;
  });
}

/** Writes the data, or zero, at the nodes whose values are given. */
export function setFixed(lattice: Lattice, { isFixed }: Operators, values: Float64Array, data?: FaceData): void {
  isFixed.forEach((lines, face) => {
    if (!lines.includes(1)) return;
    lattice.forEachOnFace(face, (node, _, line) => {
      if (lines[line]) values[node] = data ? data[face][line] : 0;
    });
  });
}

/** Adds the rates of change that given slopes cause, times a factor. */
export function addFluxes(
  model: Model,
  lattice: Lattice,
  { gains }: Operators,
  data: FaceData,
  factor: number,
  values: Float64Array,
): void {
  model.faces.forEach(({ type, datum }, face) => {
    if (type !== 'slope' || datum.constant === 0) return;
    lattice.forEachOnFace(face, (node, _, line) => {
      values[node] += factor * gains[face][line] * data[face][line];
    });
  });
}

/** Writes a smooth function that meets the data: on each axis in turn, polynomials add what is still missing. */
export function blendFaces({ faces }: Model, lattice: Lattice, data: FaceData, values: Float64Array): void {
  values.fill(0);
  lattice.axes.forEach(({ count: n, cells, spacing, isPeriodic }, axis) => {
    if (isPeriodic) return;
    const [gap, length] = [lattice.strides[axis], cells * spacing];
    const isSlope = [0, 1].map((end) => faces[2 * axis + end].type === 'slope');
    const [low, high] = [0, 1].map((end) =>
      new Float64Array(n).map((_, i) => {
        const toward = end ? i / cells : 1 - i / cells;
        if (isSlope[end]) return length * (isSlope[1 - end] ? toward ** 2 / 2 : toward);
        return isSlope[1 - end] ? 1 : toward;
      }),
    );
    const present = (end: number, node: number, inward: number): number =>
      isSlope[end]
        ? (3 * values[node] - 4 * values[node + inward] + values[node + 2 * inward]) / (2 * spacing)
        : values[node];
    lattice.forEachLine(axis, (start, _, line) => {
      const near = data[2 * axis][line] - present(0, start, gap);
      const far = data[2 * axis + 1][line] - present(1, start + cells * gap, -gap);
      for (let i = 0, node = start; i < n; i++, node += gap) values[node] += near * low[i] + far * high[i];
    });
  });
}
