// One unknown for each cell. A cell's polynomial is the least-squares fit to the unknowns of a patch of cells round it.

import { addUp, range } from '../../../core/arrays';
import { InputError } from '../../../core/errors';
import { affinePoint, type Cell } from '../../../geometry/mapped/cell';
import { describePlace } from '../../../geometry/mapped/faces';
import { positionsAt, Tables, withFrames } from '../../../geometry/mapped/frames';
import { latticeOf } from '../../../geometry/mapped/lattice';
import type { MappedMesh } from '../../../geometry/mapped/mapped-mesh';
import { sitesOf } from '../../../geometry/mapped/reference';
import { triangle } from '../../../linalg/dense/factor';
import { applyQ, factorQr, rankOf } from '../../../linalg/dense/qr';
import { type Basis, basisOf, tabulate, valuesOnly } from '../../../numerics/polynomials/basis';
import { along, distance, minus, times, transform, type Vector, zero } from '../../../numerics/polynomials/vector';
import { withWorkspace } from '../../../wasm/workspace';
import { type Extraction, expand, type Space } from '../../galerkin/space';

export interface Reconstruction extends Space {
  /** Where each cell's unknown is collocated. */
  points: Vector[];
  /** An upper bound on Li, Ming, Sun, Yang and Yang's Λ: how far a fit can exceed its data, anywhere on its patch. */
  stability(): number;
}

/** The paper's patch sizes by degree: on triangles, on other plane cells, and in space. */
const patchSizes = [
  [4, 9, 15, 22, 29, 38],
  [5, 9, 20, 28, 38, 49],
  [8, 21, 40, 62],
];

function defaultSize({ dimension, cells }: MappedMesh, { degree, size }: Basis): number {
  const row = dimension === 3 ? 2 : cells.every(({ reference }) => reference.family === 'simplex') ? 0 : 1;
  return dimension === 1 ? degree + 2 : (patchSizes[row][degree - 1] ?? Math.ceil(1.7 * size));
}

function barycenterOf(cell: Cell): Vector {
  if (!cell.bend && cell.reference.family !== 'polytope') return affinePoint(cell, cell.reference.center);
  const rule = cell.reference.rule(cell.bend ? 4 : 1);
  return withFrames(cell, rule, 1, (frames) => {
    const weights = Array.from(rule.weights, (weight, q) => weight * frames.determinant(q));
    return times(
      weights.reduce((sum, weight, q) => along(sum, frames.position(q), weight), zero),
      1 / addUp(weights),
    );
  });
}

/** Rings of face neighbours, each in the order of distance, so that a patch never jumps a slit. Ties go by direction. */
function grow(cell: number, size: number, neighbours: number[][], points: Vector[]): number[] {
  const patch = [cell];
  for (let start = 0; patch.length < size && start < patch.length; ) {
    const ring: { index: number; gap: number }[] = [];
    for (; start < patch.length; start++) {
      for (const index of neighbours[patch[start]])
        if (!patch.includes(index) && !ring.some((other) => other.index === index))
          ring.push({ index, gap: distance(points[index], points[cell]) });
    }
    ring.sort((a, b) => {
      const apart = [a.gap - b.gap, ...minus(points[a.index], points[b.index])];
      return apart.find((difference) => Math.abs(difference) > 1e-9 * a.gap) ?? 0;
    });
    for (const { index } of ring.slice(0, size - patch.length)) patch.push(index);
  }
  return patch;
}

/** The matrix from values at the points to the coefficients of their fit, or undefined if that is not unique. */
function fitMatrix(basis: Basis, points: Vector[]): Float64Array | undefined {
  const [rows, { size }] = [points.length, basis];
  if (rows < size) return undefined;
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const values = tabulate(workspace, basis, valuesOnly, points.flat());
    const norms = range(size).map((j) => kernels.euclideanNorm(rows, values + 8 * j * rows) + 1e-3);
    for (let j = 0; j < size; j++) kernels.divide(rows, norms[j], values + 8 * j * rows);
    const qr = factorQr(workspace, { rows, columns: size, values });
    if (rankOf(workspace, qr, 1e-10) < size) return undefined;
    const solved = workspace.floats(rows * rows);
    kernels.setIdentity(rows, rows, solved);
    applyQ(workspace, qr, 1, solved, rows);
    kernels.solveTriangle(triangle.upper, size, rows, values, rows, solved, rows);
    const [from, order, matrix] = [
      workspace.floatView(solved, rows * rows),
      workspace.intView(qr.order, size),
      new Float64Array(size * rows),
    ];
    for (let j = 0; j < rows; j++)
      for (let i = 0; i < size; i++) matrix[j * size + order[i]] = from[j * rows + i] / norms[order[i]];
    return matrix;
  });
}

/** The fitted polynomials at reference points, with a row for each point. */
function fittedValues(basis: Basis, matrix: Float64Array, points: Vector[]): Float64Array {
  return withWorkspace((workspace) =>
    workspace.getFloats(
      new Tables(workspace).combined(workspace, basis, sitesOf(points), undefined, matrix),
      (points.length * matrix.length) / basis.size,
    ),
  );
}

/** The most by which a fit can exceed its data at some points. */
function amplification(basis: Basis, matrix: Float64Array, points: Vector[]): number {
  const sums = new Float64Array(points.length);
  fittedValues(basis, matrix, points).forEach((value, k) => {
    sums[k % points.length] += Math.abs(value);
  });
  return Math.max(...sums);
}

/** A patch grows while its fit can amplify the data more than this on its own cell. */
const mostAmplification = 300;

/** Fits are polynomials in space, in the frame of the cell's linear part. A bent cell takes their interpolants. */
function ontoBentCell(cell: Cell, basis: Basis, matrix: Float64Array): Float64Array {
  const {
    nodes,
    inverse,
    basis: { size },
  } = latticeOf(cell.reference, basis.degree);
  const values = fittedValues(
    basis,
    matrix,
    positionsAt(cell, nodes).map((position) => inFrame(cell, position)),
  );
  return withWorkspace((workspace) => {
    const out = workspace.floats(values.length);
    workspace.kernels.gemm(
      0,
      0,
      size,
      values.length / size,
      size,
      1,
      workspace.putFloats(inverse),
      size,
      workspace.putFloats(values),
      size,
      0,
      out,
      size,
    );
    return workspace.getFloats(out, values.length);
  });
}

const inFrame = ({ linear, origin }: Cell, position: Vector): Vector =>
  transform(linear.inverse, minus(position, origin));

export function reconstructedSpace(
  mesh: MappedMesh,
  degree: number,
  patchSize?: number,
  points = mesh.cells.map(barycenterOf),
): Reconstruction {
  const { cells, dimension } = mesh;
  const neighbours = mesh.neighbours();
  const fitBasis = ({ reference }: Cell): Basis =>
    basisOf(reference.family === 'simplex' ? 'simplex' : 'polytope', dimension, degree);
  const least = patchSize ?? defaultSize(mesh, fitBasis(cells[0]));
  const known = new Map<string, Extraction | undefined>();
  const fitOn = (cell: Cell, patch: number[]): Extraction | undefined => {
    const local = patch.map((member) => inFrame(cell, points[member]));
    const isCommon = cell.linear.uses > 1 && cell.reference.family !== 'polytope';
    const key = isCommon
      ? local.reduce<string>(
          (text, [x, y, z]) => `${text} ${Math.round(1e11 * x)} ${Math.round(1e11 * y)} ${Math.round(1e11 * z)}`,
          cell.reference.family,
        )
      : '';
    if (known.has(key)) return known.get(key);
    const values = fitMatrix(fitBasis(cell), local);
    const fit =
      values && amplification(fitBasis(cell), values, cell.reference.corners) <= mostAmplification
        ? { values, id: isCommon ? known.size : undefined }
        : undefined;
    if (isCommon) known.set(key, fit);
    return fit;
  };
  const fits = cells.map((cell, index) => {
    for (let size = least; ; size += Math.ceil(size / 8)) {
      const patch = grow(index, size, neighbours, points);
      const fit = fitOn(cell, patch);
      if (fit) return { patch, fit };
      if (patch.length === size && size < 5 * Math.max(least, fitBasis(cell).size)) continue;
      throw new InputError(
        `The mesh is too small or too thin for patches of degree ${degree}: the ${patch.length} cells round ${describePlace(cell)} do not determine a polynomial. Refine the mesh, or lower the degree.`,
      );
    }
  });
  const space: Reconstruction = {
    mesh,
    size: cells.length,
    bases: cells.map((cell) => (cell.bend ? latticeOf(cell.reference, degree).basis : fitBasis(cell))),
    unknowns: fits.map(({ patch }) => patch),
    extractions: fits.map(({ fit }, i) =>
      cells[i].bend ? { values: ontoBentCell(cells[i], fitBasis(cells[i]), fit.values) } : fit,
    ),
    points,
    approximate: (source) =>
      expand(
        space,
        points.map((point) => source(point)),
      ),
    stability: () =>
      fits.reduce((most, { patch, fit }, i) => {
        const corners = patch.flatMap((member) => positionsAt(cells[member], cells[member].reference.corners));
        return Math.max(
          most,
          amplification(
            fitBasis(cells[i]),
            fit.values,
            corners.map((corner) => inFrame(cells[i], corner)),
          ),
        );
      }, 0),
  };
  return space;
}
