// The report's second-order equations, each of which gives one coordinate on a family of planes while the rest is frozen.
// They are generated from the first-order equations, since the printed table has slips.
import { InputError } from '../../core/errors';
import { relax } from '../../linalg/lines/relax';
import type { StreamBox } from './box';

/** Equations 23 to 34: the coordinate that each gives, its partner, and its planes' second direction. */
const alongFlow = [1, 2].flatMap((t) =>
  [
    [0, 1],
    [1, 0],
    [0, 2],
    [2, 0],
    [1, 2],
    [2, 1],
  ].map(([a, b]) => [a, b, t]),
);
/** Equations 35 to 40: the coordinate, the one whose equation is differentiated by ψ, and the one by χ. */
const acrossFlow = [
  [2, 0, 1],
  [2, 1, 0],
  [1, 0, 2],
  [1, 2, 0],
  [0, 1, 2],
  [0, 2, 1],
];
export const [firstEquation, firstAcross, lastEquation] = [23, 35, 40];
export const coordinateOf = (equation: number): number => [...alongFlow, ...acrossFlow][equation - firstEquation][0];

export interface Sweeps {
  /** One for each of x, y and z. */
  equations: number[];
  ordering: 'point' | 'line';
  omega: number;
}

/** Five-point equations at every node. West and east lie along the first of `axes`. */
export interface PlaneStencil {
  axes: [number, number];
  west: Float64Array;
  east: Float64Array;
  south: Float64Array;
  north: Float64Array;
  center: Float64Array;
  rhs: Float64Array;
}

function emptyStencil({ size }: StreamBox, axes: [number, number]): PlaneStencil {
  const all = new Float64Array(6 * size);
  const [west, east, south, north, center, rhs] = [0, 1, 2, 3, 4, 5].map((k) => all.subarray(k * size, (k + 1) * size));
  return { axes, west, east, south, north, center, rhs };
}

/** A pair of the first-order equations is A_φ = s·B_t + P and B_φ = −s·A_t + R, where t is the plane's other direction. */
function termsOf(box: StreamBox, equation: number): { t: number; s: Float64Array; p: Float64Array; r: Float64Array } {
  const [a, b, t] = alongFlow[equation - firstEquation];
  const sign = ((a + 1) % 3 === b ? 1 : -1) * (t === 1 ? 1 : -1);
  const [r, p, s] = [a, b, 3 - a - b].map((each) => box.differentiate(box.coordinates[each], 3 - t));
  const third = box.differentiate(box.coordinates[3 - a - b], t);
  for (let n = 0; n < s.length; n++) {
    s[n] *= sign;
    p[n] *= -sign * third[n];
    r[n] *= sign * third[n];
  }
  return { t, s, p, r };
}

/** A_φφ + s(s·A_t − R)_t − (s_φ/s)(A_φ − P) − P_φ = 0. */
function alongStencil(box: StreamBox, equation: number): PlaneStencil {
  const { t, s, p, r } = termsOf(box, equation);
  const [sByPhi, pByPhi] = [s, p].map((values) => box.differentiate(values, 0));
  const [sByT, rByT] = [s, r].map((values) => box.differentiate(values, t));
  const stencil = emptyStencil(box, [0, t]);
  const { west, east, south, north, center, rhs } = stencil;
  const [h, k] = [box.steps[0], box.steps[t]];
  for (let n = 0; n < box.size; n++) {
    const growth = sByPhi[n] / s[n];
    const spread = (s[n] * s[n]) / (k * k);
    const drift = (s[n] * sByT[n]) / (2 * k);
    west[n] = -1 / (h * h) - growth / (2 * h);
    east[n] = -1 / (h * h) + growth / (2 * h);
    south[n] = drift - spread;
    north[n] = -drift - spread;
    center[n] = 2 / (h * h) + 2 * spread;
    rhs[n] = growth * p[n] - pByPhi[n] - s[n] * rByT[n];
  }
  return stencil;
}

/**
 * The other coordinates' equations are B_φ = α·A_ψ + β·A_χ and C_φ = γ·A_ψ + δ·A_χ. The mixed derivative drops out of
 * γ(first)_ψ − β(second)_χ, which is elliptic only where αβγδ < 0.
 */
function acrossStencil(box: StreamBox, equation: number): PlaneStencil {
  const [a, b, c] = acrossFlow[equation - firstAcross];
  const sign = (a + 1) % 3 === b ? 1 : -1;
  const slope = (values: Float64Array, axis: number, factor = 1): Float64Array =>
    box.differentiate(values, axis).map((value) => factor * value);
  const [B, C] = [box.coordinates[b], box.coordinates[c]];
  const [alpha, beta, gamma, delta] = [slope(C, 2, -sign), slope(C, 1, sign), slope(B, 2, sign), slope(B, 1, -sign)];
  const [alphaByPsi, betaByPsi, first] = [alpha, beta, slope(B, 0)].map((values) => slope(values, 1));
  const [gammaByChi, deltaByChi, second] = [gamma, delta, slope(C, 0)].map((values) => slope(values, 2));
  const stencil = emptyStencil(box, [1, 2]);
  const [, h, k] = box.steps;
  for (let n = 0; n < box.size; n++) {
    const [byPsi, byChi] = [(alpha[n] * gamma[n]) / h ** 2, (-beta[n] * delta[n]) / k ** 2];
    const up = (gamma[n] * alphaByPsi[n] - beta[n] * gammaByChi[n]) / (2 * h);
    const across = (gamma[n] * betaByPsi[n] - beta[n] * deltaByChi[n]) / (2 * k);
    [stencil.west[n], stencil.east[n]] = [byPsi - up, byPsi + up];
    [stencil.south[n], stencil.north[n]] = [byChi - across, byChi + across];
    stencil.center[n] = -2 * (byPsi + byChi);
    stencil.rhs[n] = gamma[n] * first[n] - beta[n] * second[n];
  }
  return stencil;
}

/** Refuses an equation across the flow whose two second derivatives differ in sign, or vanish, anywhere inside. */
export function checkElliptic(box: StreamBox, equations: number[]): void {
  for (const equation of equations.filter((each) => each >= firstAcross)) {
    const { west, east, south, north } = acrossStencil(box, equation);
    const byPhi = box.crossProduct();
    const isWeak = (n: number): boolean =>
      (west[n] + east[n]) * (south[n] + north[n]) * (box.steps[1] * box.steps[2]) ** 2 <=
      1e-8 * (byPhi[0][n] ** 2 + byPhi[1][n] ** 2 + byPhi[2][n] ** 2);
    if (west.some((_, n) => ![0, 1, 2].some((axis) => box.isOnFace(n, axis)) && isWeak(n))) {
      throw new InputError(
        `Equation ${equation} is not elliptic in this flow: it needs stream surfaces that lean against both other axes. Choose one from 23 to 34.`,
      );
    }
  }
}

export const stencilOf = (box: StreamBox, equation: number): PlaneStencil =>
  (equation < firstAcross ? alongStencil : acrossStencil)(box, equation);

/** For each coordinate, the equation along the flow whose s stays farthest from zero, so that it is most like Laplace's. */
export function bestEquations(box: StreamBox): number[] {
  const scores = alongFlow.map(([a], k) => {
    const { s, t } = termsOf(box, firstEquation + k);
    const least = s.reduce((found, value) => Math.min(found, Math.abs(value)), Infinity);
    return { a, equation: firstEquation + k, score: (least * box.steps[0]) / box.steps[t] };
  });
  return [0, 1, 2].map(
    (axis) =>
      scores.filter(({ a }) => a === axis).reduce((best, next) => (next.score > 1.2 * best.score ? next : best))
        .equation,
  );
}

/** A few sweeps in each plane. The planes on the faces are left alone unless `hasFreeFaces`. */
export function sweep(box: StreamBox, equation: number, { ordering, omega }: Sweeps, hasFreeFaces: boolean): void {
  const { axes, west, east, south, north, center, rhs } = stencilOf(box, equation);
  const [values, normal] = [box.coordinates[coordinateOf(equation)], 3 - axes[0] - axes[1]];
  let sum = 0;
  for (let n = 0; n < box.size; n++) {
    if (!hasFreeFaces && box.isOnFace(n, normal)) {
      west[n] = east[n] = south[n] = north[n] = 0;
      center[n] = 1;
      rhs[n] = values[n];
    }
    sum += rhs[n] + west[n] + south[n];
  }
  if (!Number.isFinite(sum)) {
    values.fill(Number.NaN);
    return;
  }
  const offsets = axes.flatMap((axis) => [-1, 1].map((sign) => [0, 0, 0].with(axis, sign)));
  const terms = [west, east, south, north, center].map((weight, i) => ({ offset: offsets[i] ?? [0, 0, 0], weight }));
  relax({ shape: box.counts, terms }, rhs, values, { ordering, omega, axis: axes[0], sweeps: 4 }, values);
}
