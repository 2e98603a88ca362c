// The distance of a solution from a known one.
import * as v from 'valibot';
import { InputError } from '../../core/errors';
import { isRecord, object, parse } from '../../core/schema';
import { secondAxes } from '../../methods/galerkin/modal-field';
import { type PointSampler, pointSampler, vectorSamplers } from './boundary';
import { type Exact, jetSize, type Solution } from './method';
import { type Fn3, fn3 } from './problem';

/** Derivatives that are left out are found by differences, which limits `h1` to about 1e-8 and `h2` to about 1e-6. */
export type ExactSolution = Fn3 | { value: Fn3; gradient?: Fn3[]; hessian?: Record<string, Fn3> };

export interface ErrorNorms {
  /** The largest error at the quadrature points, or at a grid's nodes. */
  max: number;
  l2: number;
  /** The L² norm of the gradient's error, cell by cell. */
  h1: number;
  /** The same for the Hessian. */
  h2: number;
  /** Those of the method's own, such as `energy`. */
  [name: string]: number;
}

export const hessianNames = (dimension: number): string[] =>
  secondAxes(dimension).map(([row, column]) => 'xyz'[row] + 'xyz'[column]);

/** Writes central differences after the value in out[0]. */
function differentiate(value: PointSampler, dimension: number): Exact['jet'] {
  const mixed = secondAxes(dimension).slice(dimension);
  const moved = new Float64Array(dimension);
  return (point, step, out) => {
    const at = (first: number, second: number, by: number): number => {
      for (let axis = 0; axis < dimension; axis++)
        moved[axis] = point[axis] + (axis === first || axis === second ? by : 0);
      return value(moved);
    };
    for (let axis = 0; axis < dimension; axis++) {
      const [ahead, behind] = [at(axis, axis, step), at(axis, axis, -step)];
      out[1 + axis] = (ahead - behind) / (2 * step);
      out[1 + dimension + axis] = (ahead - 2 * out[0] + behind) / step ** 2;
    }
    mixed.forEach(([row, column], k) => {
      const diagonal = (at(row, column, step) - 2 * out[0] + at(row, column, -step)) / step ** 2;
      out[1 + 2 * dimension + k] = (diagonal - out[1 + dimension + row] - out[1 + dimension + column]) / 2;
    });
  };
}

function toExact(given: ExactSolution, dimension: number): Exact {
  const names = hessianNames(dimension);
  const schema = object({
    value: fn3,
    gradient: v.optional(v.array(fn3)),
    hessian: v.optional(object(Object.fromEntries(names.map((name) => [name, fn3])))),
  });
  const { gradient, hessian, ...rest } = parse(schema, isRecord(given) ? given : { value: given }, 'exact');
  const value = pointSampler(rest.value, dimension, 'exact');
  const first = gradient ? vectorSamplers(gradient, dimension, 'exact.gradient') : [];
  const second = hessian ? names.map((name) => pointSampler(hessian[name], dimension, `exact.hessian.${name}`)) : [];
  const differences = differentiate(value, dimension);
  return {
    value,
    jet(point, step, out) {
      out[0] = value(point);
      // A step may leave the domain, where the function need not be defined.
      for (let tries = gradient && hessian ? 0 : 3, length = step; tries > 0; tries--, length /= 30) {
        try {
          differences(point, length, out);
          break;
        } catch (error) {
          if (tries === 1 || !(error instanceof InputError)) throw error;
        }
      }
      for (let k = 0; k < first.length; k++) out[1 + k] = first[k](point);
      for (let k = 0; k < second.length; k++) out[1 + dimension + k] = second[k](point);
    },
  };
}

export function errorNorms(solution: Solution, dimension: number, given: ExactSolution): ErrorNorms {
  const exact = toExact(given, dimension);
  const size = jetSize(dimension, 2);
  const [jet, point] = [new Float64Array(size), new Float64Array(dimension)];
  let measure = 0;
  for (const { weights } of solution.quadrature()) for (let q = 0; q < weights.length; q++) measure += weights[q];
  const extent = measure ** (1 / dimension);
  const sums = [0, 0, 0];
  let max = 0;
  for (const { points, weights, jets = solution.field(points, 2) } of solution.quadrature()) {
    for (let q = 0; q < weights.length; q++) {
      for (let axis = 0; axis < dimension; axis++) point[axis] = points[dimension * q + axis];
      // Points are dense where the solution changes quickly, and near the boundary.
      const spacing = Math.abs(weights[q]) ** (1 / dimension);
      exact.jet(point, Math.max(2e-6 * extent, Math.min(1e-4 * extent, 0.02 * spacing)), jet);
      max = Math.max(max, Math.abs(jets[size * q] - jet[0]));
      for (let k = 0; k < size; k++) {
        const weight = k > 2 * dimension ? 2 * weights[q] : weights[q];
        sums[k > dimension ? 2 : Math.sign(k)] += weight * (jets[size * q + k] - jet[k]) ** 2;
      }
    }
  }
  const [l2, h1, h2] = sums.map((sum) => Math.sqrt(Math.abs(sum)));
  return { max, l2, h1, h2, ...solution.norms?.(exact) };
}
