// Tensor B-splines on each patch, as smooth as their degree and the patch's map allow. Where the map has a kink they
// are left apart, and the form's terms join them.

import { range } from '../../../core/arrays';
import { remember } from '../../../core/memo';
import { multiIndices } from '../../../geometry/grids/lines';
import type { Axis, PatchMesh } from '../../../geometry/patches/patch-mesh';
import { solveLeastSquares } from '../../../linalg/dense/qr';
import { type Basis, basisOf } from '../../../numerics/polynomials/basis';
import type { Vector } from '../../../numerics/polynomials/vector';
import { gaussLegendre } from '../../../numerics/quadrature/gauss';
import { bsplineBasis } from '../../../numerics/splines/basis';
import { scaledLegendre } from '../../../numerics/triangle-basis';
import { forEachWith, type ModalField } from '../../galerkin/modal-field';
import type { Source } from '../../galerkin/model';
import { project } from '../../galerkin/projection';
import { type Extraction, expand, type Space } from '../../galerkin/space';

interface Line {
  size: number;
  /** For each cell: its first function, and the Legendre coefficients of each of its functions. Equal lists are one. */
  cells: { first: number; shape: { id: number; coefficients: number[][] } }[];
}

function lineOf(
  { breaks, smoothness }: Axis,
  degree: number,
  shapes: Map<string, Line['cells'][number]['shape']>,
): Line {
  const knots = breaks.flatMap((knot, i) =>
    range(smoothness[i] === 0 ? degree + 1 : Math.max(1, degree - smoothness[i])).map(() => knot),
  );
  const { points, weights } = gaussLegendre(degree + 1, [0, 1]);
  const legendre = Array.from(points, (x, q) =>
    scaledLegendre(degree, 2 * x - 1).map((value, k) => weights[q] * value * Math.sqrt(2 * k + 1)),
  );
  const cells = breaks.slice(1).map((end, i) => {
    const first = knots.lastIndexOf(breaks[i]) - degree;
    const local = knots.slice(first, first + 2 * degree + 2).map((knot) => (knot - breaks[i]) / (end - breaks[i]));
    const shape = remember(
      shapes,
      local
        .slice(1, -1)
        .map((knot) => Math.round(1e10 * knot))
        .join(),
      () => {
        const { values } = bsplineBasis({ degree, knots: local }, points);
        const coefficients = range(degree + 1).map((f) =>
          range(degree + 1).map((k) =>
            legendre.reduce((sum, row, q) => sum + row[k] * values[q * (degree + 1) + f], 0),
          ),
        );
        return { id: shapes.size, coefficients };
      },
    );
    return { first, shape };
  });
  return { size: knots.length - degree - 1, cells };
}

/** The extraction of products of one function along each axis. */
function tensorProduct(
  { exponents, size }: Basis,
  functions: Vector[],
  [xs, ys, zs = [[1]]]: number[][][],
): Float64Array {
  const values = new Float64Array(size * functions.length);
  functions.forEach(([i, j, k], column) => {
    const [x, y, z] = [xs[i], ys[j], zs[k]];
    for (let f = 0; f < size; f++) {
      const exponent = exponents[f];
      if (exponent[0] < x.length && exponent[1] < y.length && exponent[2] < z.length)
        values[column * size + f] = x[exponent[0]] * y[exponent[1]] * z[exponent[2]];
    }
  });
  return values;
}

/** Bézier projection: the projection on each cell, whose coefficients are averaged by each function's share in the cell. */
function quasiInterpolate(space: Space, source: Source): ModalField {
  const { mesh, bases, unknowns, size } = space;
  const local = project(mesh, bases, source);
  const [sums, weights] = [new Float64Array(size), new Float64Array(size)];
  forEachWith((space.extractions as Extraction[]).entries(), ([cell, { values }], _, scratch) => {
    const [rows, columns] = [bases[cell].size, unknowns[cell].length];
    const x = scratch.floats(columns);
    solveLeastSquares({ rows, columns, values: scratch.putFloats(values) }, scratch.putFloats(local.of(cell)), x);
    scratch.floatView(x, columns).forEach((value, j) => {
      sums[unknowns[cell][j]] += values[j * rows] * value;
      weights[unknowns[cell][j]] += values[j * rows];
    });
  });
  return expand(
    space,
    sums.map((sum, i) => sum / weights[i]),
  );
}

/** `degrees` has a list for each patch, with a degree for each axis. */
export function splineSpace({ mesh, patchAxes }: PatchMesh, degrees: number[][]): Space {
  const shapes = new Map<string, Line['cells'][number]['shape']>();
  const known = new Map<number, Extraction>();
  const [bases, unknowns, extractions]: [Basis[], Int32Array[], Extraction[]] = [[], [], []];
  let size = 0;
  const allLines = patchAxes.map((patch, p) => patch.map((axis, a) => lineOf(axis, degrees[p][a], shapes)));
  allLines.forEach((lines, p) => {
    const basis = basisOf('cube', lines.length, Math.max(...degrees[p]));
    const strides = lines.map((_, a) => lines.slice(0, a).reduce((product, line) => product * line.size, 1));
    const functions = multiIndices(degrees[p].map((degree) => degree + 1));
    const offsets = Int32Array.from(functions, (index) =>
      strides.reduce((sum, stride, a) => sum + stride * index[a], 0),
    );
    for (const index of multiIndices(lines.map(({ cells }) => cells.length))) {
      const own = lines.map(({ cells }, a) => cells[index[a]]);
      const first = own.reduce((sum, cell, a) => sum + strides[a] * cell.first, size);
      bases.push(basis);
      unknowns.push(offsets.map((offset) => first + offset));
      extractions.push(
        remember(
          known,
          own.reduce((key, { shape }) => key * shapes.size + shape.id, 0),
          () => ({
            values: tensorProduct(
              basis,
              functions,
              own.map(({ shape }) => shape.coefficients),
            ),
            id: known.size,
          }),
        ),
      );
    }
    size += lines.reduce((product, line) => product * line.size, 1);
  });
  const space: Space = {
    mesh,
    size,
    bases,
    unknowns,
    extractions,
    approximate: (source) => quasiInterpolate(space, source),
  };
  return space;
}
