// From unknowns to fields: Dubiner coefficients, of the deflection's degree, in each cell.
import { at, get, set } from '../access';
import { gemm, gemv, solveLower } from '../dense';
import { enterAffine, toStrain } from './affine';
import { cellStrains, gatherCells } from './apply';
import { piolaMap } from './general';
import { BATCH, Cells, POINT_SIZE } from './records';
import { determinant, transform } from './tensors';

const matrix = memory.data(72, 16);

/** M = −CH, exactly. */
function affineMoments(cells: Cells, cell: i32, strain: usize, size: i32, out: usize): void {
  const c = cells.rigidity;
  const factor = -get(cells.frame(cell), 4);
  enterAffine(cells, cell);
  transform(toStrain, cells.momentSize, strain, 1, 3);
  memory.fill(out, 0, 24 * size);
  for (let k = 0; k < cells.momentSize; k++, strain += 24) {
    set(out, k, factor * (get(c, 0) * get(strain, 0) + get(c, 2) * get(strain, 1)));
    set(out, size + k, factor * (get(c, 2) * get(strain, 0) + get(c, 1) * get(strain, 1)));
    set(out, 2 * size + k, factor * get(c, 3) * get(strain, 2));
  }
}

function project(cells: Cells, components: i32, values: usize, size: i32, out: usize): void {
  const points = cells.areaPoints;
  for (let c = 0; c < components; c++) {
    gemv(0, size, points, 1, cells.projection, size, at(values, c * points), 0, at(out, c * size));
  }
}

/** The moments of a general cell are rational, so they are projected. */
function generalMoments(cells: Cells, cell: i32, strain: usize, values: usize, size: i32, out: usize): void {
  const block = cells.block(cell);
  const points = cells.areaPoints;
  const momentSize = cells.momentSize;
  solveLower(1, 3 * momentSize, 1, cells.complianceFactor(block), 3 * momentSize, strain, 3 * momentSize);
  for (let c = 0; c < 3; c++) {
    for (let k = 0; k < momentSize; k++) set(out, k, get(strain, 3 * k + c));
    gemv(0, points, momentSize, -1, cells.dubiner, cells.points, out, 0, at(values, c * points));
  }
  for (let q = 0; q < points; q++) {
    piolaMap(cells.frame(cell), at(block, POINT_SIZE * q), matrix);
    transform(matrix, 1, at(values, q), points, 0);
  }
  project(cells, 3, values, size, out);
}

/** γ = F⁻ᵀγ̂. */
function shearStrain(cells: Cells, cell: i32, local: usize, values: usize, size: i32, out: usize): void {
  const block = cells.block(cell);
  const points = cells.areaPoints;
  const count = 2 * cells.momentSize;
  gemv(0, 2 * points, count, 1, cells.shear, 2 * points, at(local, cells.vertexStart - count), 0, values);
  for (let q = 0; q < points; q++) {
    const jacobian = block ? at(block, POINT_SIZE * q) : cells.frame(cell);
    const a = get(values, q) / determinant(jacobian);
    const b = get(values, points + q) / determinant(jacobian);
    set(values, q, get(jacobian, 3) * a - get(jacobian, 2) * b);
    set(values, points + q, get(jacobian, 0) * b - get(jacobian, 1) * a);
  }
  project(cells, 2, values, size, out);
}

/** Per cell: w, Mxx, Myy, Mxy and, in a thick plate, γx and γy. */
export function recoverFields(cells: Cells, u: usize, out: usize): void {
  const size = cells.momentSize + cells.degree + 1;
  const isThick = cells.shearStart < cells.vertexStart;
  const n = cells.size;
  const rows = 3 * cells.momentSize;
  const perCell = (isThick ? 6 : 4) * size;
  const locals = cells.scratch;
  const strains = at(locals, BATCH * n);
  const values = at(strains, BATCH * rows);
  for (let first = 0; first < cells.count; first += BATCH, out = at(out, BATCH * perCell)) {
    const count = min(BATCH, cells.count - first);
    gatherCells(cells, first, count, u, locals);
    gemm(0, 0, size, count, cells.slopeStart, 1, cells.deflection, size, locals, n, 0, out, perCell);
    cellStrains(cells, first, count, locals, strains);
    for (let k = 0; k < count; k++) {
      const moments = at(out, k * perCell + size);
      if (cells.block(first + k)) generalMoments(cells, first + k, at(strains, k * rows), values, size, moments);
      else affineMoments(cells, first + k, at(strains, k * rows), size, moments);
      if (isThick) shearStrain(cells, first + k, at(locals, k * n), values, size, at(moments, 3 * size));
    }
  }
}
