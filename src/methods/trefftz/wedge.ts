// The biharmonic functions r^(λ + 1)·F(θ) that meet zero conditions on both sides of a wedge (Williams 1952).

import { range } from '../../core/arrays';
import { along, minus, norm, times } from '../../geometry/plane/vector';
import { type Complex, cosine, product, quotient, shift, sine } from './complex';

/** What a side holds. In place of the value it has no shear, and in place of the slope no moment, with this ν. */
export interface SideType {
  holdsValue: boolean;
  holdsSlope: boolean;
  nu: number;
}

export interface Wedge {
  angle: number;
  /** At θ = 0, and at θ = angle. */
  sides: [SideType, SideType];
}

export interface Mode {
  lambda: Complex;
  /** F's factors of cos(λ + 1)θ, sin(λ + 1)θ, cos(λ − 1)θ and sin(λ − 1)θ. */
  shape: Complex[];
}

/** Roots that are nearer than this to each other, or to an integer, are taken as equal. */
const rootSpacing = 1e-6;
export const isInteger = ([x, y]: Complex): boolean => y === 0 && Math.abs(x - Math.round(x)) < rootSpacing;

/** The roots x of sin x = kx, or with `offset` of cos x = offset + kx², that lie to the right of 0 and not below it. */
function transcendentalRoots(most: number, k: number, offset?: number): Complex[] {
  const newtonStep = (x: Complex): Complex =>
    offset === undefined
      ? quotient(along(sine(x), x, -k), shift(cosine(x), -k))
      : quotient(shift(along(cosine(x), product(x, x), -k), -offset), along(times(sine(x), -1), x, -2 * k));
  const roots: Complex[] = [];
  for (let start = 0.3; start < most + 2; start += 0.7) {
    const size = Math.abs(offset === undefined ? k * start : offset + k * start * start);
    for (const height of [0, Math.max(0.3, Math.acosh(Math.max(1, size)))]) {
      let [x, step]: Complex[] = [
        [start, height],
        [1, 0],
      ];
      for (let i = 0; i < 40 && norm(step) > 1e-14 * start && Math.abs(x[0] - start) < 6; i++) {
        step = newtonStep(x);
        x = minus(x, step);
      }
      if (norm(step) < 1e-8 && x[0] > 1e-3) roots.push([x[0], Math.abs(x[1]) < 1e-7 ? 0 : Math.abs(x[1])]);
    }
  }
  return roots;
}

/** Every λ up to `most`, unsorted, and some more than once. */
function candidates({ angle, sides }: Wedge, most: number): Complex[] {
  const letter = ({ holdsValue, holdsSlope }: SideType): string => 'FGSC'[2 * Number(holdsValue) + Number(holdsSlope)];
  const pair = sides.map(letter).sort().join('');
  if (!/[CF]/.test(pair)) {
    // sin(λ ± 1)ω = 0 between like sides, and cos(λ ± 1)ω = 0 between unlike ones.
    const multiples = range(Math.ceil(((most + 1) * angle) / Math.PI) + 1);
    const steps = multiples.map((j) => ((j + (pair === 'GS' ? 0.5 : 0)) * Math.PI) / angle);
    return steps.flatMap((step): Complex[] => [
      [step + 1, 0],
      [Math.abs(step - 1), 0],
    ]);
  }
  const nu = sides.find((side) => letter(side) === 'F')?.nu;
  const ratio = nu === undefined ? 1 : (nu - 1) / (3 + nu);
  const scaledRoots = (factor: number, k: number, offset?: number): Complex[] =>
    transcendentalRoots(most * factor, k, offset).map((x) => times(x, 1 / factor));
  const slope = Math.sin(angle) / angle;
  if (pair === 'CC' || pair === 'FF') return [1, -1].flatMap((sign) => scaledRoots(angle, sign * ratio * slope));
  if (pair === 'CF' && nu !== undefined) {
    return scaledRoots(2 * angle, (-ratio * slope ** 2) / 2, 1 - 8 / ((1 - nu) * (3 + nu)));
  }
  return scaledRoots(2 * angle, (pair.includes('S') ? 1 : -1) * ratio * slope * Math.cos(angle));
}

/** The null vectors of a small matrix, by elimination with full pivoting. */
function nullVectors(matrix: Complex[][], tolerance: number): Complex[][] {
  const rows = [...matrix];
  const free = new Set(matrix[0].keys());
  const pivots: { row: Complex[]; column: number }[] = [];
  while (rows.length > 0 && free.size > 0) {
    let [i, column] = [0, -1];
    rows.forEach((row, k) => {
      for (const j of free) if (column < 0 || norm(row[j]) > norm(rows[i][column])) [i, column] = [k, j];
    });
    if (norm(rows[i][column]) < tolerance) break;
    const [row] = rows.splice(i, 1);
    rows.forEach((other, k) => {
      rows[k] = other.map((entry, j) => minus(entry, product(quotient(other[column], row[column]), row[j])));
    });
    free.delete(column);
    pivots.unshift({ row, column });
  }
  return [...free].map((chosen) => {
    const x = matrix[0].map((_, j): Complex => [Number(j === chosen), 0]);
    for (const { row, column } of pivots) {
      const sum = x.reduce((total, entry, j) => minus(total, product(row[j], entry)), [0, 0]);
      x[column] = quotient(sum, row[column]);
    }
    const largest = x.reduce((best, entry) => (norm(entry) > (1 + 1e-9) * norm(best) ? entry : best));
    return x.map((entry) => quotient(entry, largest));
  });
}

/** The modes of one λ, each scaled so that its largest factor is 1. For λ = −1, 0 and 1 these are the polynomials. */
export function modesOf({ angle, sides }: Wedge, lambda: Complex): Mode[] {
  const power = shift(lambda, 1);
  const count = lambda[1] === 0 && [-1, 0, 1].includes(lambda[0]) ? lambda[0] + 2 : 4;
  const size = 1 + norm(lambda);
  const rows = sides.flatMap(({ holdsValue, holdsSlope, nu }, side) => {
    const moment = product(power, shift(times(lambda, nu), 1));
    const shear = along(product(power, power), product(lambda, shift(lambda, -1)), 1 - nu);
    const [even, odd]: Complex[][] = [[], []];
    for (const m of [power, shift(lambda, -1)]) {
      const [cos, sin] = [cosine, sine].map((wave) => wave(times(m, side * angle)));
      const factor = (constant: Complex): Complex => times(minus(constant, product(m, m)), size ** -2);
      even.push(cos, sin);
      odd.push(times(product(m, sin), -1 / size), times(product(m, cos), 1 / size));
      const last = (row: Complex[]): Complex[] => row.slice(-2);
      if (!holdsValue || !holdsSlope) {
        // The moment replaces the slope, and the shear the value.
        const [values, slopes] = [last(even), last(odd)];
        if (!holdsSlope) odd.splice(-2, 2, ...values.map((entry) => product(entry, factor(moment))));
        if (!holdsValue) even.splice(-2, 2, ...slopes.map((entry) => product(entry, factor(shear))));
      }
    }
    return [even, odd].map((row) =>
      row.slice(0, count).map((entry) => times(entry, 1 / Math.cosh(side * angle * lambda[1]))),
    );
  });
  return nullVectors(rows, 1e-8).map((shape) => ({ lambda, shape: [0, 1, 2, 3].map((j) => shape[j] ?? [0, 0]) }));
}

/** The modes with 0 < Re λ ≤ most, ascending. Of a conjugate pair only the upper one is listed. */
export function wedgeModes(wedge: Wedge, most: number): Mode[] {
  const roots = candidates(wedge, most)
    .map((root): Complex => (isInteger(root) ? [Math.round(root[0]), 0] : root))
    .filter(([x]) => x > 0 && x <= most)
    .sort((a, b) => a[0] - b[0]);
  const distinct = roots.filter(
    (root, i) => !roots.slice(0, i).some((other) => norm(minus(root, other)) < rootSpacing),
  );
  return distinct.flatMap((lambda) => modesOf(wedge, lambda));
}
