// The data of cells and of the integrals over them, sampled at quadrature points.
import type { CellGeometry } from '../../geometry/cells/cell-geometry';
import type { Cell } from '../../geometry/cells/cell-mesh';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { blockSize, type CellData, pointSize, type Term } from './cell-set';
import { type Piecewise, valueAt } from './model';
import type { Space } from './space';

/** A symmetric tensor as xx, yy and xy. */
export type Tensor = [number, number, number];

/** A coefficient in an integral. For a term of two components it multiplies a tensor. */
export interface Coefficient {
  factor: Piecewise;
  tensor?: Tensor;
}

export function sampleCells(workspace: Workspace, space: Space): CellData {
  const { element, geometry, mesh, model, numbering } = space;
  const frames = new Float64Array(5 * mesh.cells.length);
  const points = new Float64Array(pointSize * element.weights.length);
  const isGeneral = mesh.cells.map(
    (cell) => geometry.isCurved(cell) || typeof model.rigidityFactor(cell.triangle) !== 'number',
  );
  let next = workspace.floats(blockSize(element) * isGeneral.filter(Boolean).length);
  const blocks = mesh.cells.map((cell, i): Pointer => {
    const [mapper, factor] = [geometry.mapper(cell), model.rigidityFactor(cell.triangle)];
    const center = mapper(1 / 3, 1 / 3);
    for (let k = 0; k < 4; k++) frames[5 * i + k] = center[2 + k];
    frames[5 * i + 4] = valueAt(factor, center[0], center[1]);
    if (!isGeneral[i]) return 0;
    for (let q = 0; q < element.weights.length; q++) {
      const map = mapper(element.points[2 * q], element.points[2 * q + 1]);
      for (let k = 0; k < pointSize - 1; k++) points[pointSize * q + k] = map[2 + k];
      if (q < element.areaRule.weights.length) points[pointSize * (q + 1) - 1] = valueAt(factor, map[0], map[1]);
    }
    const block = next;
    workspace.floatView(block, points.length).set(points);
    next += 8 * blockSize(element);
    return block;
  });
  return {
    rigidity: model.rigidity,
    frames,
    blocks,
    unknowns: numbering.ofCells(mesh.cells),
    interiorStart: numbering.count,
  };
}

/** Adds F⁻¹TF⁻ᵀ times each point's weight, since gradients are taken in reference coordinates. */
function addTensor(
  sums: Float64Array,
  weights: Float64Array,
  scale: number,
  [xx, yy, xy]: Tensor,
  geometry: CellGeometry,
  cell: Cell,
  points: Float64Array,
): void {
  const [mapper, isCurved, map] = [geometry.mapper(cell), geometry.isCurved(cell), geometry.values];
  for (let q = 0; q < weights.length; q++) {
    if (q === 0 || isCurved) mapper(points[2 * q], points[2 * q + 1]);
    const a = map[2];
    const b = map[3];
    const c = map[4];
    const d = map[5];
    const weight = (scale * weights[q]) / (a * d - b * c) / (a * d - b * c);
    sums[3 * q] += weight * (xx * d * d + yy * b * b - 2 * xy * b * d);
    sums[3 * q + 1] += weight * (xx * c * c + yy * a * a - 2 * xy * a * c);
    sums[3 * q + 2] += weight * (xy * (a * d + b * c) - xx * c * d - yy * a * b);
  }
}

/** The integral of the sum of the coefficients, times `scale`, against the squares of what `kind` names. */
export function sampleTerm(
  workspace: Workspace,
  space: Space,
  kind: Term['kind'],
  coefficients: Coefficient[],
  scale = 1,
): Term {
  const { geometry, mesh } = space;
  const rule = space.element.areaRule;
  const width = kind === 'value' ? 1 : 3;
  const length = mesh.cells.length * rule.weights.length * width;
  const weights = workspace.floats(length);
  const sums = new Float64Array(rule.weights.length * width);
  let view = workspace.floatView(weights, length);
  const own = new Float64Array(rule.weights.length);
  mesh.cells.forEach((cell, i) => {
    sums.fill(0);
    for (const { factor, tensor } of coefficients) {
      const datum = factor(cell.triangle);
      if (datum === 0) continue;
      geometry.weigh(cell, rule, datum, own);
      if (tensor) addTensor(sums, own, scale, tensor, geometry, cell, rule.points);
      else for (let q = 0; q < own.length; q++) sums[width * q] += scale * own[q];
    }
    // A user's function may have called the library, and so detached the view.
    if (view.length === 0) view = workspace.floatView(weights, length);
    view.set(sums, i * sums.length);
  });
  return { kind, weights };
}
