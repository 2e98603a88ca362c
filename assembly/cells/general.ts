// Curved cells, and cells of varying rigidity. Moments are F̃ t F̃ᵀ (J₀/J)² for polynomial t, where F̃ = F F₀⁻¹ and F₀ is
// the cell's frame: the Piola map, in a basis that stays well conditioned however thin the cell is.
import { at, get, set } from '../access';
import { gemm, partialCholesky, solveLower, syrk } from '../dense';
import { Cells, POINT_SIZE } from './records';
import {
  congruence,
  conormal,
  determinant,
  edgeLengthSquared,
  edgeNormal,
  edgeSign,
  sandwich,
  strainMap,
} from './tensors';

const matrix = memory.data(72, 16);
const compliance = memory.data(32, 16);
/** Per component of the reference strain: its weight on φ₁, φ₂, the three strains and α. */
const mixture = memory.data(144, 16);

/** The map from t to the moments, at one point of a cell. */
export function piolaMap(frame: usize, point: usize, out: usize): void {
  const det = determinant(point);
  congruence(
    get(point, 0) * get(frame, 3) - get(point, 1) * get(frame, 2),
    get(point, 1) * get(frame, 0) - get(point, 0) * get(frame, 1),
    get(point, 2) * get(frame, 3) - get(point, 3) * get(frame, 2),
    get(point, 3) * get(frame, 0) - get(point, 2) * get(frame, 1),
    1 / (det * det),
    out,
  );
}

/** Inside the cell: (∇̂φ̂ − Γφ̂)/J, with the Christoffel symbols Γ = F⁻¹∇̂²x. */
function mixInside(point: usize): void {
  const det = determinant(point);
  const scale = 1 / abs<f64>(det);
  for (let c = 0; c < 3; c++) {
    const factor = ((c === 2 ? -2 : -1) * scale) / det;
    set(mixture, 6 * c, factor * (get(point, 3) * get(point, 4 + c) - get(point, 1) * get(point, 7 + c)));
    set(mixture, 6 * c + 1, factor * (get(point, 0) * get(point, 7 + c) - get(point, 2) * get(point, 4 + c)));
    set(mixture, 6 * c + 2 + c, scale);
  }
}

/** On an edge: −τₙₙ(φ·n − α outward) ds, where τₙₙ = mᵀτ̂m/ℓ². */
function mixOnEdge(point: usize, edge: i32): void {
  const det = determinant(point);
  const slope = (edgeSign(edge) * copysign<f64>(1, det)) / sqrt<f64>(edgeLengthSquared(point, edge));
  for (let c = 0; c < 3; c++) {
    const mm = c === 2 ? 2 * edgeNormal(edge, 0) * edgeNormal(edge, 1) : edgeNormal(edge, c) * edgeNormal(edge, c);
    set(mixture, 6 * c, (-mm * conormal(point, edge, 0)) / abs<f64>(det));
    set(mixture, 6 * c + 1, (-mm * conormal(point, edge, 1)) / abs<f64>(det));
    set(mixture, 6 * c + 5, mm * slope);
  }
}

/** out = Σₖ weightsₖ · columnsₖ, entry by entry, over `terms` columns of length `rows`. */
function weighColumns(rows: i32, terms: i32, weights: usize, stride: i32, columns: usize, out: usize): void {
  // An odd length spills one entry past the end.
  for (let row = 0; row < rows; row += 2) {
    let sum = f64x2.splat(0);
    for (let k = 0, i = row; k < terms; k++, i += stride) {
      sum = f64x2.add(sum, f64x2.mul(v128.load(at(weights, i)), v128.load(at(columns, i))));
    }
    v128.store(at(out, row), sum);
  }
}

/** B: the integral of each unknown's weak Hessian against each moment polynomial. */
export function hessianMatrix(cells: Cells, frame: usize, block: usize, out: usize): void {
  const n = cells.size;
  const points = cells.points;
  const momentSize = cells.momentSize;
  const weights = cells.scratch;
  const integrand = at(weights, 18 * points);
  const product = at(integrand, 3 * points * n + 1);
  const area = determinant(frame) * determinant(frame);
  strainMap(frame, matrix);
  for (let q = 0; q < points; q++) {
    memory.fill(mixture, 0, 144);
    if (q < cells.areaPoints) mixInside(at(block, POINT_SIZE * q));
    else mixOnEdge(at(block, POINT_SIZE * q), (q - cells.areaPoints) / cells.edgePoints);
    for (let k = 0; k < 18; k++) {
      let sum: f64 = 0;
      for (let c = 0; c < 3; c++) sum += get(matrix, 3 * (k / 6) + c) * get(mixture, 6 * c + (k % 6));
      set(weights, k * points + q, sum * area * get(cells.weights, q));
    }
  }
  for (let j = 0; j < n; j++) {
    for (let c = 0; c < 3; c++) {
      const shape = at(cells.shapes, 6 * points * j);
      weighColumns(points, 6, at(weights, 6 * points * c), points, shape, at(integrand, (3 * j + c) * points));
    }
  }
  // Its columns, three to an unknown, become rows, three to a polynomial.
  gemm(1, 0, momentSize, 3 * n, points, 1, cells.dubiner, points, integrand, points, 0, product, momentSize);
  for (let j = 0; j < n; j++) {
    for (let c = 0; c < 3; c++) {
      for (let k = 0; k < momentSize; k++)
        set(out, 3 * (j * momentSize + k) + c, get(product, (3 * j + c) * momentSize + k));
    }
  }
}

/** The lower triangle of ∫ τ·C⁻¹τ over the moment polynomials. */
function complianceMatrix(cells: Cells, frame: usize, block: usize, out: usize): void {
  const points = cells.areaPoints;
  const momentSize = cells.momentSize;
  const weights = cells.scratch;
  const integrand = at(weights, 6 * points);
  const product = at(integrand, 6 * points * momentSize + 1);
  const c = cells.rigidity;
  const det = get(c, 0) * get(c, 1) - get(c, 2) * get(c, 2);
  set(compliance, 0, get(c, 1) / det);
  set(compliance, 1, get(c, 0) / det);
  set(compliance, 2, -get(c, 2) / det);
  set(compliance, 3, 1 / get(c, 3));
  for (let q = 0; q < points; q++) {
    const point = at(block, POINT_SIZE * q);
    const factor = (get(cells.weights, q) * abs<f64>(determinant(point))) / get(point, 10);
    piolaMap(frame, point, matrix);
    for (let i = 0, pair = 0; i < 3; i++) {
      for (let j = 0; j <= i; j++, pair++) set(weights, pair * points + q, factor * sandwich(matrix, compliance, i, j));
    }
  }
  for (let k = 0; k < 6 * momentSize; k++) {
    const polynomial = at(cells.dubiner, (k / 6) * cells.points);
    weighColumns(points, 1, at(weights, (k % 6) * points), 0, polynomial, at(integrand, k * points));
  }
  // Only the lower triangle is needed, so the columns are taken in slabs that skip the rows above them.
  for (let first = 0; first < momentSize; first += 8) {
    const rows = momentSize - first;
    const columns = min(8, rows);
    const below = at(cells.dubiner, first * cells.points);
    gemm(
      1,
      0,
      rows,
      6 * columns,
      points,
      1,
      below,
      cells.points,
      at(integrand, 6 * first * points),
      points,
      0,
      product,
      rows,
    );
    for (let column = 0; column < 3 * columns; column++) {
      const j = column % 3;
      const target = at(out, (3 * first + column) * 3 * momentSize + 3 * first);
      for (let i = 0; i < 3; i++) {
        const pair = ((max(i, j) * (max(i, j) + 1)) >> 1) + min(i, j);
        const source = at(product, (6 * (column / 3) + pair) * rows);
        for (let row = 0; row < rows; row++) set(target, 3 * row + i, get(source, row));
      }
    }
  }
}

/** The lower triangle of the bending stiffness BᵀA⁻¹B. Fills the rest of the cell's block. False if A is singular. */
export function generalStiffness(cells: Cells, cell: i32, stiffness: usize): bool {
  const block = cells.block(cell);
  const strains = cells.strainMatrix(block);
  const factor = cells.complianceFactor(block);
  const rows = 3 * cells.momentSize;
  hessianMatrix(cells, cells.frame(cell), block, strains);
  complianceMatrix(cells, cells.frame(cell), block, factor);
  if (partialCholesky(rows, rows, factor, rows) >= 0) return false;
  solveLower(0, rows, cells.size, factor, rows, strains, rows);
  syrk(1, cells.size, rows, 1, strains, rows, 0, stiffness, cells.size);
  return true;
}
