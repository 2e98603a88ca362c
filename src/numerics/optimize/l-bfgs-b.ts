// L-BFGS-B (Byrd, Lu, Nocedal and Zhu, 1995). Each iteration follows the projected gradient path to the first least point
// of a quadratic model, minimises the model over the variables that are then free, and searches the line to that point.

import { innerProduct } from '../../core/arrays';
import { type BoundedProblem, type Descent, type Iterate, project, searchLine } from './descent';

/** B = scale·I + Σ sign·vvᵀ, the BFGS updates written out. */
interface Hessian {
  scale: number;
  terms: { sign: number; vector: Float64Array }[];
}

function multiply({ scale, terms }: Hessian, x: Float64Array): Float64Array {
  const product = x.map((value) => scale * value);
  for (const { sign, vector } of terms) {
    const weight = sign * innerProduct(vector, x);
    for (let i = 0; i < x.length; i++) product[i] += weight * vector[i];
  }
  return product;
}

function hessianOf(pairs: { s: Float64Array; y: Float64Array }[], gradient: Float64Array): Hessian {
  const last = pairs.at(-1);
  // With nothing known, the first step has unit length.
  const hessian: Hessian = {
    scale: last
      ? innerProduct(last.y, last.y) / innerProduct(last.s, last.y)
      : Math.sqrt(innerProduct(gradient, gradient)),
    terms: [],
  };
  for (const { s, y } of pairs) {
    for (const [sign, vector] of [
      [-1, multiply(hessian, s)],
      [1, y],
    ] as const) {
      const length = Math.sqrt(innerProduct(s, vector));
      hessian.terms.push({ sign, vector: vector.map((value) => value / length) });
    }
  }
  return hessian;
}

/** The step to the generalised Cauchy point, and 1 for each variable that is not at a bound there. */
function cauchyStep(
  { lower, upper }: BoundedProblem,
  { x, gradient }: Iterate,
  hessian: Hessian,
): [Float64Array, Float64Array] {
  const hits = gradient.map((slope, i) =>
    slope === 0 ? Infinity : (x[i] - (slope > 0 ? lower[i] : upper[i])) / slope,
  );
  const direction = gradient.map((slope, i) => (hits[i] > 0 ? -slope : 0));
  const step = new Float64Array(x.length);
  let t = 0;
  for (const until of new Set([...hits.filter((hit) => hit > 0).sort(), Infinity])) {
    const bend = multiply(hessian, direction);
    const least = Math.max(
      0,
      -(innerProduct(gradient, direction) + innerProduct(step, bend)) / innerProduct(direction, bend) || 0,
    );
    const length = Math.min(least, until - t);
    for (let i = 0; i < x.length; i++) step[i] += length * direction[i];
    if (least < until - t) {
      t += length;
      break;
    }
    t = until;
    for (let i = 0; i < x.length; i++) if (hits[i] <= t) direction[i] = 0;
  }
  return [step, hits.map((hit) => Number(hit > t))];
}

/** Conjugate gradients on the free variables. B has few distinct eigenvalues, so they end soon. */
function minimizeFree(
  hessian: Hessian,
  gradient: Float64Array,
  start: Float64Array,
  isFree: Float64Array,
): Float64Array {
  const step = start.slice();
  const residual = multiply(hessian, step).map((value, i) => -isFree[i] * (value + gradient[i]));
  let [direction, size] = [residual.slice(), innerProduct(residual, residual)];
  for (let turn = 0, goal = 1e-16 * size; size > goal && turn < 2 * hessian.terms.length + 2; turn++) {
    const bend = multiply(hessian, direction);
    const length = size / innerProduct(direction, bend);
    if (!(length > 0)) break;
    for (let i = 0; i < step.length; i++) {
      step[i] += length * direction[i];
      residual[i] -= length * isFree[i] * bend[i];
    }
    const previous = size;
    size = innerProduct(residual, residual);
    direction = direction.map((value, i) => residual[i] + (size / previous) * value);
  }
  return step;
}

function directionOf(problem: BoundedProblem, current: Iterate, hessian: Hessian): Float64Array {
  const { x, gradient } = current;
  const [cauchy, isFree] = cauchyStep(problem, current, hessian);
  const full = minimizeFree(hessian, gradient, cauchy, isFree);
  const projected = project(
    problem,
    x.map((value, i) => value + full[i]),
  ).map((value, i) => value - x[i]);
  const model = (step: Float64Array): number =>
    innerProduct(gradient, step) + innerProduct(step, multiply(hessian, step)) / 2;
  // The projection can climb the model. Going from the Cauchy point only as far as the first bound cannot.
  const share = full.reduce(
    (least, value, i) => Math.min(least, value === cauchy[i] ? 1 : (projected[i] - cauchy[i]) / (value - cauchy[i])),
    1,
  );
  const cut = cauchy.map((value, i) => value + Math.max(0, share) * (full[i] - value));
  return model(projected) < model(cut) ? projected : cut;
}

export function lBfgsB(problem: BoundedProblem, memory = 20): Descent {
  const pairs: { s: Float64Array; y: Float64Array }[] = [];
  return function next(current): Iterate | undefined {
    const found = searchLine(problem, current, directionOf(problem, current, hessianOf(pairs, current.gradient)), 1);
    // A model that leads nowhere is forgotten, once.
    if (!found) return pairs.splice(0).length > 0 ? next(current) : undefined;
    const s = found.x.map((value, i) => value - current.x[i]);
    const y = found.gradient.map((value, i) => value - current.gradient[i]);
    if (innerProduct(s, y) > 1e-10 * Math.sqrt(innerProduct(s, s) * innerProduct(y, y))) pairs.push({ s, y });
    else pairs.shift();
    if (pairs.length > memory) pairs.shift();
    return found;
  };
}
