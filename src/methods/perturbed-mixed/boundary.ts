// The given deflections and slopes at the vertices of the boundary.

import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { remember } from '../../core/memo';
import { affinePoint } from '../../geometry/mapped/cell';
import { outwardNormal } from '../../geometry/mapped/faces';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { solveLeastSquares } from '../../linalg/dense/qr';
import { along, axes, distance, minus, unit, type Vector } from '../../numerics/polynomials/vector';
import { withWorkspace } from '../../wasm/workspace';
import type { Datum, Model } from '../galerkin/model';

/** A derivative along a direction. */
type Slope = [direction: Vector, value: number];

/** By one-sided differences of third order along a side. */
function slopeTowards(value: Datum, from: Vector, to: Vector, normal: Vector): Slope {
  const at = (k: number): number => value(along(from, minus(to, from), k / 100), normal);
  return [unit(minus(to, from)), (100 * (-11 * at(0) + 18 * at(1) - 9 * at(2) + 2 * at(3))) / (6 * distance(from, to))];
}

function gradientFrom(slopes: Slope[], dimension: number): ArrayLike<number> {
  if (slopes.every(([, value]) => value === 0)) return [0, 0, 0];
  return withWorkspace((workspace) => {
    const [values, x] = [
      workspace.putFloats(range(dimension).flatMap((c) => slopes.map(([direction]) => direction[c]))),
      workspace.floats(dimension),
    ];
    solveLeastSquares(
      { rows: slopes.length, columns: dimension, values },
      workspace.putFloats(slopes.map(([, value]) => value)),
      x,
    );
    return workspace.getFloats(x, dimension);
  });
}

/** For w and then each component of φ, the given value at each vertex, and NaN where it is unknown. */
export function givenValues(mesh: MappedMesh, model: Model): Float64Array[] {
  const { cells, dimension, vertexCount } = mesh;
  const given = range(dimension + 1).map(() => new Float64Array(vertexCount));
  for (const { vertices } of cells) for (const vertex of vertices) for (const values of given) values[vertex] = NaN;
  const clamped = new Map<number, Slope[]>();
  for (const { cell, facet, part } of mesh.faces.filter(({ other }) => other < 0)) {
    const { value, normalDerivative, shear } = model.restraintOf(mesh, part);
    const { reference, vertices } = cells[cell];
    const normal = outwardNormal(cells[cell], facet);
    const axis = axes.findIndex((each) => distance(each, normal) < 1e-6 || distance(each, normal) > 2 - 1e-12);
    if (!value && (axis < 0 || shear?.constant !== 0 || normalDerivative?.constant !== 0)) {
      throw new InputError(
        "The perturbed mixed schemes take a guided edge only as a line of symmetry: along an axis, and with zero data. The method 'dg' takes any.",
      );
    }
    const corners = range(vertices.length).filter(
      (corner) => Math.abs(facet.placeOf(reference.corners[corner])[dimension - 1]) < 1e-9,
    );
    const positions = corners.map((corner) => affinePoint(cells[cell], reference.corners[corner]));
    positions.forEach((position, i) => {
      const vertex = vertices[corners[i]];
      if (!value) {
        given[1 + axis][vertex] = 0;
        return;
      }
      given[0][vertex] = value(position, normal);
      const tangential = positions
        .filter((other) => other !== position)
        .map(
          (other): Slope =>
            value.constant === undefined
              ? slopeTowards(value, position, other, normal)
              : [unit(minus(other, position)), 0],
        );
      remember(clamped, vertex, () => []).push([normal, (normalDerivative as Datum)(position, normal)], ...tangential);
    });
  }
  for (const [vertex, slopes] of clamped) {
    const gradient = gradientFrom(slopes, dimension);
    for (const c of range(dimension)) given[1 + c][vertex] = gradient[c];
  }
  return given;
}
