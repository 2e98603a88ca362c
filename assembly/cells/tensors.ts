// Symmetric tensors as three numbers, and 3 × 3 matrices, by rows, that act on them.
import { at, get, set } from '../access';
import { addProduct } from '../dense/gemv';

export function determinant(jacobian: usize): f64 {
  return get(jacobian, 0) * get(jacobian, 3) - get(jacobian, 1) * get(jacobian, 2);
}

/** The matrix of S ↦ factor · ASAᵀ for A = [a b; c d], on (S₁₁, S₂₂, S₁₂). Its transpose acts on strains. */
export function congruence(a: f64, b: f64, c: f64, d: f64, factor: f64, out: usize): void {
  set(out, 0, factor * a * a);
  set(out, 1, factor * b * b);
  set(out, 2, factor * 2 * a * b);
  set(out, 3, factor * c * c);
  set(out, 4, factor * d * d);
  set(out, 5, factor * 2 * c * d);
  set(out, 6, factor * a * c);
  set(out, 7, factor * b * d);
  set(out, 8, factor * (a * d + b * c));
}

/** From a strain (11, 22, 2·12) in reference coordinates to the one in x and y: Ĥ ↦ GᵀĤG, with G = F⁻¹. */
export function strainMap(jacobian: usize, out: usize): void {
  const det = determinant(jacobian);
  congruence(get(jacobian, 3), -get(jacobian, 1), -get(jacobian, 2), get(jacobian, 0), 1 / (det * det), out);
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < i; j++) {
      const swapped = get(out, 3 * i + j);
      set(out, 3 * i + j, get(out, 3 * j + i));
      set(out, 3 * j + i, swapped);
    }
  }
}

/** Entry (i, j) of TᵀCT, where C = [c11 c12 0; c12 c22 0; 0 0 c66] is stored as c11, c22, c12, c66. */
export function sandwich(t: usize, c: usize, i: i32, j: i32): f64 {
  const first = get(c, 0) * get(t, j) + get(c, 2) * get(t, 3 + j);
  const second = get(c, 2) * get(t, j) + get(c, 1) * get(t, 3 + j);
  return get(t, i) * first + get(t, 3 + i) * second + get(t, 6 + i) * get(c, 3) * get(t, 6 + j);
}

/** Multiplies `count` vectors by a matrix, in place. Their entries lie `stride` apart, and they start `step` apart. */
export function transform(matrix: usize, count: i32, vector: usize, stride: i32, step: i32): void {
  const first = v128.load(matrix);
  const second = v128.load(matrix, 24);
  const byA = f64x2.shuffle(first, second, 0, 2);
  const byB = f64x2.shuffle(first, second, 1, 3);
  const byC = f64x2(get(matrix, 2), get(matrix, 5));
  for (; count > 0; count--, vector = at(vector, step)) {
    const a = get(vector, 0);
    const b = get(vector, stride);
    const c = get(vector, 2 * stride);
    const pair = addProduct(addProduct(f64x2.mul(byA, f64x2.splat(a)), byB, f64x2.splat(b)), byC, f64x2.splat(c));
    set(vector, 0, f64x2.extract_lane(pair, 0));
    set(vector, stride, f64x2.extract_lane(pair, 1));
    set(vector, 2 * stride, get(matrix, 6) * a + get(matrix, 7) * b + get(matrix, 8) * c);
  }
}

/** The reference edge's vector e, from its lower vertex to its higher, and the outward normal m of the same length. */
const edgeVectors = memory.data<f64>([1, 0, 0, -1, 0, 1, -1, 0, -1, 1, 1, 1]);

export function edgeVector(edge: i32, component: i32): f64 {
  return get(edgeVectors, 4 * edge + component);
}

export function edgeNormal(edge: i32, component: i32): f64 {
  return get(edgeVectors, 4 * edge + 2 + component);
}

/** +1 if α, the slope to the right of the edge, is outward in an anticlockwise cell, and otherwise −1. */
export function edgeSign(edge: i32): f64 {
  return edge === 1 ? -1 : 1;
}

/** |Fe|². */
export function edgeLengthSquared(jacobian: usize, edge: i32): f64 {
  const x = get(jacobian, 0) * edgeVector(edge, 0) + get(jacobian, 1) * edgeVector(edge, 1);
  const y = get(jacobian, 2) * edgeVector(edge, 0) + get(jacobian, 3) * edgeVector(edge, 1);
  return x * x + y * y;
}

/** A component of adj(FᵀF)m / |Fe|², whose product with φ̂ is the outward rotation times |det F| / |Fe|. */
export function conormal(jacobian: usize, edge: i32, component: i32): f64 {
  const x = get(jacobian, 3) * edgeNormal(edge, 0) - get(jacobian, 2) * edgeNormal(edge, 1);
  const y = get(jacobian, 0) * edgeNormal(edge, 1) - get(jacobian, 1) * edgeNormal(edge, 0);
  const product = component ? get(jacobian, 0) * y - get(jacobian, 2) * x : get(jacobian, 3) * x - get(jacobian, 1) * y;
  return product / edgeLengthSquared(jacobian, edge);
}
