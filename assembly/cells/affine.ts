// Straight cells of constant rigidity need no quadrature. Their Hessian is the reference cell's, applied to
//   α̂ₖ = stretch · αₖ + skew · (φ̂·e)ₖ,
// where the Legendre coefficients of φ̂·e are the difference of the edge's vertices, then its unknowns of w, less its γ.
import { at, get, set } from '../access';
import { Cells } from './records';
import { conormal, determinant, edgeLengthSquared, edgeSign, edgeVector, sandwich, strainMap } from './tensors';

/** Stretch and skew of each edge of the current cell. */
const slopeFactors = memory.data(48, 16);
/** The current cell's map from reference strain to strain, and its rigidity as the reference strain sees it. */
export const toStrain = memory.data(72, 16);
export const referenceRigidity = memory.data(72, 16);

/** Makes a cell the current one. */
export function enterAffine(cells: Cells, cell: i32): void {
  const frame = cells.frame(cell);
  const det = determinant(frame);
  for (let edge = 0; edge < 3; edge++) {
    const referenceLength = edge === 2 ? Math.SQRT2 : 1;
    const lean = conormal(frame, edge, 0) * edgeVector(edge, 0) + conormal(frame, edge, 1) * edgeVector(edge, 1);
    set(slopeFactors, 2 * edge, (referenceLength * det) / sqrt<f64>(edgeLengthSquared(frame, edge)));
    set(slopeFactors, 2 * edge + 1, (-edgeSign(edge) * lean) / referenceLength);
  }
  strainMap(frame, toStrain);
  const factor = abs<f64>(det) * get(frame, 4);
  for (let k = 0; k < 9; k++) set(referenceRigidity, k, factor * sandwich(toStrain, cells.rigidity, k / 3, k % 3));
}

/** Replaces α by α̂ in a vector of unknowns. */
export function toReferenceSlopes(cells: Cells, u: usize): void {
  const degree = cells.degree;
  for (let edge = 0; edge < 3; edge++) {
    for (let k = 0; k < degree; k++) {
      let along = k
        ? get(u, cells.edgeStart + edge * (degree - 1) + k - 1)
        : get(u, cells.vertexStart + (edge ? 2 : 1)) - get(u, cells.vertexStart + (edge >> 1));
      if (cells.shearStart < cells.vertexStart) along -= get(u, cells.shearStart + edge * degree + k);
      const slope = cells.slopeStart + edge * degree + k;
      set(u, slope, get(slopeFactors, 2 * edge) * get(u, slope) + get(slopeFactors, 2 * edge + 1) * along);
    }
  }
}

/** The transpose of `toReferenceSlopes`, on `count` vectors. Their entries lie `stride` apart, and they start `step` apart. */
export function fromReferenceForces(cells: Cells, count: i32, forces: usize, stride: i32, step: i32): void {
  const degree = cells.degree;
  const isThick = cells.shearStart < cells.vertexStart;
  const bytes = (<usize>step) << 3;
  for (let edge = 0; edge < 3; edge++) {
    const stretch = get(slopeFactors, 2 * edge);
    const skew = get(slopeFactors, 2 * edge + 1);
    for (let k = 0; k < degree; k++) {
      const slopes = at(forces, (cells.slopeStart + edge * degree + k) * stride);
      const end = slopes + <usize>count * bytes;
      if (!k) pass(slopes, end, bytes, -skew, at(forces, (cells.vertexStart + (edge >> 1)) * stride), 1);
      if (isThick) pass(slopes, end, bytes, -skew, at(forces, (cells.shearStart + edge * degree + k) * stride), 1);
      const gainer = k ? cells.edgeStart + edge * (degree - 1) + k - 1 : cells.vertexStart + (edge ? 2 : 1);
      pass(slopes, end, bytes, skew, at(forces, gainer * stride), stretch);
    }
  }
}

/** Adds a share of each entry to its partner, and then scales it. */
function pass(from: usize, end: usize, bytes: usize, share: f64, to: usize, scale: f64): void {
  for (; from < end; from += bytes, to += bytes) {
    const force = load<f64>(from);
    store<f64>(to, load<f64>(to) + share * force);
    store<f64>(from, scale * force);
  }
}

/** The lower triangle of the current cell's bending stiffness. */
export function affineStiffness(cells: Cells, stiffness: usize): void {
  const n = cells.size;
  const step = <usize>(8 * n * n);
  const c11 = v128.load64_splat(referenceRigidity, 0);
  const c22 = v128.load64_splat(referenceRigidity, 32);
  const c33 = v128.load64_splat(referenceRigidity, 64);
  const c12 = v128.load64_splat(referenceRigidity, 8);
  const c13 = v128.load64_splat(referenceRigidity, 16);
  const c23 = v128.load64_splat(referenceRigidity, 40);
  for (let column = 0; column < n; column++) {
    // The change of α needs the skeleton's whole square. An odd run spills one entry into the next column.
    const first = column * n + min(column, cells.interior);
    const end = at(stiffness, (column + 1) * n);
    for (let from = at(cells.products, first), to = at(stiffness, first); to < end; from += 16, to += 16) {
      const a = f64x2.add(f64x2.mul(c11, v128.load(from)), f64x2.mul(c22, v128.load(from + step)));
      const b = f64x2.add(f64x2.mul(c33, v128.load(from + 2 * step)), f64x2.mul(c12, v128.load(from + 3 * step)));
      const c = f64x2.add(f64x2.mul(c13, v128.load(from + 4 * step)), f64x2.mul(c23, v128.load(from + 5 * step)));
      v128.store(to, f64x2.add(f64x2.add(a, b), c));
    }
  }
  fromReferenceForces(cells, n, stiffness, 1, n);
  fromReferenceForces(cells, n - cells.interior, at(stiffness, cells.interior), n, 1);
}
