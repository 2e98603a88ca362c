// The records that describe a mesh of Hellan-Herrmann-Johnson plate cells. src/methods/hhj/cell-set.ts writes them,
// field by field in the order given here.
import { at, get, getInt, set } from '../access';
import { axpy } from '../dense/vector';

/**
 * A cell has `size` unknowns: first the `interior` ones, then the skeleton's. Edge e joins the vertices (0,1), (0,2)
 * or (1,2), and has degree − 1 unknowns of the deflection w, and degree each of the normal slope α and, in a thick
 * plate, the tangential shear strain γ. The α come last.
 *
 * Tables have a row per quadrature point: `areaPoints` inside, then `edgePoints` on each edge in turn.
 */
@unmanaged
export class Cells {
  count: i32;
  degree: i32;
  size: i32;
  interior: i32;
  /** Where the edges' γ, the vertices' w, the edges' w and the edges' α start. Without γ the first two are equal. */
  shearStart: i32;
  vertexStart: i32;
  edgeStart: i32;
  slopeStart: i32;
  areaPoints: i32;
  edgePoints: i32;
  /** D11, D22, D12, D66. */
  rigidity: usize;
  /** Per cell: the Jacobian F = ∂x/∂ξ by rows, and a factor on the rigidity. In a general cell, both are typical. */
  frames: usize;
  /** Per cell: 0 if it is straight with constant rigidity, and otherwise the address of its block. */
  blocks: usize;
  /** Per cell: the global numbers of its skeleton unknowns. */
  unknowns: usize;
  /** The global number of the first cell's first interior unknown. The others follow it in order. */
  interiorStart: i32;
  scratch: usize;
  /** The reference cell's discrete Hessian: from unknowns to Dubiner coefficients of (H₁₁, H₂₂, 2H₁₂), interleaved. */
  hessian: usize;
  /** The six symmetric products of its three components: 11, 22, 33, 12, 13, 23. */
  products: usize;
  /** Dubiner coefficients of each shape function's w. */
  deflection: usize;
  weights: usize;
  /** Dubiner polynomials at all points. */
  dubiner: usize;
  /** From values at the area points to Dubiner coefficients. */
  projection: usize;
  /** Per shape function, at all points, six columns: the rotation φ = ∇w − γ, its strain (11, 22, 2·12), and α. */
  shapes: usize;
  /** The two components of each γ shape function at the area points. */
  shear: usize;

  /** The Dubiner polynomials of the moments, which are one degree below the deflection. */
  get momentSize(): i32 {
    return (this.degree * (this.degree + 1)) >> 1;
  }

  get points(): i32 {
    return this.areaPoints + 3 * this.edgePoints;
  }

  frame(cell: i32): usize {
    return at(this.frames, 5 * cell);
  }

  /** A general cell's block starts, per point, with F, the second derivatives of x and of y, and the rigidity factor. */
  block(cell: i32): usize {
    return <usize>getInt(this.blocks, cell);
  }

  /** Then comes L⁻¹B, where B is the weak Hessian and LLᵀ the compliance matrix. */
  strainMatrix(block: usize): usize {
    return at(block, POINT_SIZE * this.points);
  }

  /** Then L. */
  complianceFactor(block: usize): usize {
    return at(this.strainMatrix(block), 3 * this.momentSize * this.size);
  }

  gatherSkeleton(cell: i32, global: usize, local: usize): void {
    const count = this.size - this.interior;
    const numbers = this.unknowns + 4 * <usize>(cell * count);
    for (let i = 0; i < count; i++) set(local, i, get(global, getInt(numbers, i)));
  }

  scatterSkeleton(cell: i32, local: usize, global: usize): void {
    const count = this.size - this.interior;
    const numbers = this.unknowns + 4 * <usize>(cell * count);
    for (let i = 0; i < count; i++) add(global, getInt(numbers, i), get(local, i));
  }

  gather(cell: i32, global: usize, local: usize): void {
    const interior = this.interior;
    const inside = at(global, this.interiorStart + cell * interior);
    for (let i = 0; i < interior; i++) set(local, i, get(inside, i));
    this.gatherSkeleton(cell, global, at(local, interior));
  }

  /** Like `scatterSkeleton`, this adds. */
  scatter(cell: i32, local: usize, global: usize): void {
    axpy(this.interior, 1, local, at(global, this.interiorStart + cell * this.interior));
    this.scatterSkeleton(cell, at(local, this.interior), global);
  }
}

export const POINT_SIZE = 11;
/** The cells whose vectors make one matrix, so that a table is applied to them all by one product. */
export const BATCH = 48;

/** ∫ (Tu)ᵀ W (Tv) by quadrature, where T gives one or two components from `count` consecutive unknowns. */
@unmanaged
export class Term {
  first: i32;
  count: i32;
  components: i32;
  /** A row per area point, one component after the other. */
  table: usize;
  /** Per cell and point, W times the quadrature weight: one value, or 11, 22 and 12. */
  weights: usize;

  weightsOf(cells: Cells, cell: i32): usize {
    return at(this.weights, cell * cells.areaPoints * (2 * this.components - 1));
  }
}

export function termAt(terms: usize, index: i32): Term {
  return changetype<Term>(terms + offsetof<Term>() * index);
}

export function add(array: usize, i: i32, value: f64): void {
  set(array, i, get(array, i) + value);
}
