// The spaces of the H(div div) elements, for those who study them or build on them.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import { integerFrom, object, parse } from '../core/schema';
import { mapMesh } from '../geometry/mapped/from-mesh';
import { type Mesh, meshSchema } from '../geometry/mesh';
import { numberFunctionals, tensorElement, vectorElement } from '../methods/div-div/functionals';
import {
  applyForms,
  divDivOf,
  interpolateTensor,
  interpolateVector,
  standIn,
  symCurlForms,
  truncate,
} from '../methods/div-div/sequence';
import { checkSimplices } from '../methods/div-div/solve';
import { type ModalField, secondAxes } from '../methods/galerkin/modal-field';
import { basisOf } from '../numerics/polynomials/basis';
import { pointSampler } from './biharmonic/boundary';
import { type Fn3, fn3 } from './biharmonic/problem';
import { readJet } from './biharmonic/result';

/** A piecewise polynomial. A tensor's components are xx, yy, xy in the plane, and xx, yy, zz, xy, xz, yz in space. */
export type Piecewise = (x: number, y: number, z?: number) => number[];

export interface DivDivSequence {
  /** The dimensions of V, Σ and P. V is there only in the plane. */
  sizes: { vectors?: number; tensors: number; scalars: number };
  /** Iₕ, into V. */
  interpolateVector(components: Fn3[]): Piecewise;
  /** Πₕ, into Σ. With `averaged`, the quasi-interpolant, which averages projections at vertices and at edges in space. */
  interpolateTensor(components: Fn3[], options?: { averaged?: boolean }): Piecewise;
  /** Qₕ, into P. */
  project(scalar: Fn3): Piecewise;
  /** Of a result of `interpolateVector`. */
  symCurl(vector: Piecewise): Piecewise;
  /** Of a result of `interpolateTensor` or `symCurl`. */
  divDiv(tensor: Piecewise): Piecewise;
}

/** Vectors of degree k + 1, symmetric tensors of degree k and scalars of degree k − 2 on triangles or tetrahedra. */
export function divDivSequence(mesh: Mesh, options: { degree: number }): DivDivSequence {
  const cells = mapMesh(parse(meshSchema, mesh, 'mesh'), 'mesh');
  const { degree: k } = parse(object({ degree: integerFrom(3, 5) }), options, 'options');
  checkSimplices(cells);
  const { dimension } = cells;
  const components = secondAxes(dimension).length;
  const fields = new WeakMap<Piecewise, ModalField>();
  const scaleOf = (count: number, c: number): number => (count === components && c >= dimension ? Math.SQRT2 : 1);
  const wrap = (field: ModalField): Piecewise => {
    const piecewise: Piecewise = (...at) =>
      readJet([at[0], at[1], at[2]].slice(0, dimension), (point) => field.sample(point, 0)).map(
        (value, c) => value / scaleOf(field.components, c),
      );
    fields.set(piecewise, field);
    return piecewise;
  };
  const unwrap = (piecewise: Piecewise, count: number): ModalField => {
    const field = fields.get(piecewise);
    if (field?.components === count) return field;
    throw new InputError(`Expected a ${count === components ? 'tensor' : 'vector'} field that this sequence returned.`);
  };
  const sample = (data: Fn3[], count: number): ModalField => {
    const checked = parse(v.pipe(v.array(fn3), v.length(count, `${count} components`)), data, 'components');
    const samplers = checked.map((datum, c) => pointSampler(datum, dimension, `components[${c}]`));
    return standIn(
      cells,
      k,
      samplers.map((sampler, c) => (point) => scaleOf(count, c) * sampler(point)),
    );
  };
  const sizeOf = (degree: number): number => basisOf('simplex', dimension, degree).size;
  return {
    sizes: {
      ...(dimension === 2 && {
        vectors: numberFunctionals(cells, vectorElement(k), (shared) => 2 * sizeOf(k + 1) - shared).size,
      }),
      tensors: numberFunctionals(cells, tensorElement(k), (shared) => components * sizeOf(k) - shared).size,
      scalars: cells.cells.length * sizeOf(k - 2),
    },
    interpolateVector(data) {
      if (dimension === 3) throw new InputError('The vector element is for triangles.');
      return wrap(interpolateVector(sample(data, 2), k));
    },
    interpolateTensor: (data, settings = {}) =>
      wrap(
        interpolateTensor(
          sample(data, components),
          k,
          parse(object({ averaged: v.optional(v.boolean(), false) }), settings, 'options').averaged,
        ),
      ),
    project: (scalar) => wrap(truncate(sample([scalar], 1), k - 2)),
    symCurl: (vector) => wrap(applyForms(unwrap(vector, 2), k, symCurlForms)),
    divDiv: (tensor) => wrap(divDivOf(unwrap(tensor, components))),
  };
}
