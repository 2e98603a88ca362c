// From unknowns to fields: Dubiner coefficients, of the deflection's degree, in each cell.
import { at, get, set } from '../access';
import { gemv, solveLower } from '../dense';
import { toStrain } from './affine';
import { cellStrain } from './apply';
import { piolaMap } from './general';
import { Cells, POINT_SIZE } from './records';
import { determinant, transform } from './tensors';

const matrix = memory.data(72, 16);

/** M = −CH, exactly. */
function affineMoments(cells: Cells, cell: i32, strain: usize, size: i32, out: usize): void {
  const c = cells.rigidity;
  const factor = -get(cells.frame(cell), 4);
  memory.fill(out, 0, 24 * size);
  for (let k = 0; k < cells.momentSize; k++, strain += 24) {
    transform(toStrain, strain, 1);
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
    transform(matrix, at(values, q), points);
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
  const local = cells.scratch;
  const strain = at(local, cells.size);
  const values = at(strain, 3 * size);
  for (let cell = 0; cell < cells.count; cell++, out = at(out, (isThick ? 6 : 4) * size)) {
    cells.gather(cell, u, local);
    gemv(0, size, cells.slopeStart, 1, cells.deflection, size, local, 0, out);
    if (isThick) shearStrain(cells, cell, local, values, size, at(out, 4 * size));
    cellStrain(cells, cell, local, strain);
    if (cells.block(cell)) generalMoments(cells, cell, strain, values, size, at(out, size));
    else affineMoments(cells, cell, strain, size, at(out, size));
  }
}
