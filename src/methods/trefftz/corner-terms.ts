// The singular functions of a corner, as columns of a basis.
import type { Point } from '../../core/schema';
import { along, times } from '../../geometry/plane/vector';
import { type Basis, type Factor, one, zero } from './basis';
import { type Complex, conjugate, polar, product, quotient, shift } from './complex';
import type { Corner, Region } from './region';
import { isInteger, type Mode } from './wedge';

/**
 * The branch cut of a corner's functions. With η = scale · (z − corner), it runs along the negative axis: to infinity if
 * it can, and else to η = −1. Powers of η are then series in w = η/(1 + η), which has no other cut.
 */
export interface Cut {
  corner: Corner;
  /** The θ at which it leaves. */
  angle: number;
  scale: Complex;
  hasEnd: boolean;
  /** The outward bisector, how far it runs clear of the boundary, and how far along it poles are of use. */
  bisector: Point;
  depth: number;
  reach: number;
}

/** `unit` is the length at which |η| = 1, if the cut is infinite. */
export function cutOf(region: Region, corner: Corner, unit = 1): Cut {
  const outside = 2 * Math.PI - corner.angle;
  const [angles, toward] = [
    [0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95].map((share) => corner.angle + share * outside),
    (angle: number): Point => product(corner.direction, polar(1, angle)),
  ];
  const bisector = toward(angles[0]);
  const longest = Math.max(...corner.edges.map(({ length }) => length));
  let reach = Math.min(1, region.freePath(corner.at, bisector) / 2);
  const opening = Math.sin(Math.min(Math.PI, outside) / 2);
  while (reach > 1e-6 && region.distanceTo(along(corner.at, bisector, reach)) < 0.6 * opening * reach) reach *= 0.85;
  const canEscape = corner.edges[0].loop === 0 && outside > 0.01;
  const free = angles.find((angle) => canEscape && region.freePath(corner.at, toward(angle)) === Infinity);
  const angle = free ?? angles[0];
  const scale = times(conjugate(toward(angle)), -1 / (free === undefined ? reach : unit));
  return {
    corner,
    angle,
    scale,
    hasEnd: free === undefined,
    bisector,
    depth: reach,
    reach: Math.min(reach, 2 * longest),
  };
}

/** What a column takes: Re(g · η^(μ + 1) + f · η̄ · η^μ). */
interface Share {
  column: number;
  g: Complex;
  f: Complex;
}

/** Adds the shares of η^μ, or of η^μ · log η. Series keep the terms up to the power `order`. */
function addPower(basis: Basis, cut: Cut, mu: Complex, shares: Share[], order: number, hasLog = false): void {
  const frame = { center: cut.corner.at, scale: cut.scale };
  const timesW = (): void => {
    basis.multiply({ ...frame, kind: 'linear' });
    if (cut.hasEnd) basis.multiply({ ...frame, kind: 'pole', isShifted: true });
  };
  const last = cut.hasEnd ? Math.max(1, Math.floor(order - mu[0]) + 1) : 1;
  for (const sign of hasLog && cut.hasEnd ? [1, -1] : [1]) {
    const first: Factor = hasLog
      ? { ...frame, kind: 'log', isShifted: sign < 0 }
      : { ...frame, kind: 'power', constant: mu };
    basis.start(first);
    if (hasLog) for (let k = 0; k < mu[0]; k++) timesW();
    else if (cut.hasEnd) basis.multiply({ ...first, constant: times(mu, -1), isShifted: true });
    // η^μ = Σ C(μ + k − 1, k) · w^(μ + k).
    let [ofF, ofG]: Complex[] = [[sign, 0], zero];
    for (let k = 0; k <= last; k++) {
      const toZ = k < last ? product(ofF, conjugate(cut.scale)) : zero;
      for (const { column, g, f } of shares) basis.use(product(g, ofG), product(f, toZ), frame.center, column);
      ofG = k === 0 ? ofF : times(product(ofG, shift(mu, k)), 1 / k);
      ofF = times(product(ofF, shift(mu, k)), 1 / (k + 1));
      if (k < last) timesW();
    }
  }
}

/** Adds r^(λ + 1)·F(θ), with r in the units of η: its real part, and if λ is complex its imaginary part. */
export function addMode(basis: Basis, cut: Cut, { lambda, shape: [a, b, c, d] }: Mode, order = 0): void {
  // cos mθ and sin mθ are made of e^(imθ), which goes with η^λ, and e^(−imθ), which goes with the conjugate of η^λ̄.
  const wave = (cos: Complex, sin: Complex, m: Complex, sign: number): Complex => {
    const turned = times(m, sign * (cut.angle - Math.PI));
    return product(along(cos, [sin[1], -sin[0]], sign), polar(0.5 * Math.exp(-turned[1]), turned[0]));
  };
  const parts: Complex[] = lambda[1] === 0 ? [[2, 0]] : [one, [0, -1]];
  const columns = parts.map(() => basis.size++);
  for (const sign of lambda[1] === 0 ? [1] : [1, -1]) {
    const flip = (value: Complex): Complex => (sign > 0 ? value : conjugate(value));
    const [g, f] = [wave(a, b, shift(lambda, 1), sign), wave(c, d, shift(lambda, -1), sign)];
    const shares = parts.map((part, k) => ({
      column: columns[k],
      g: flip(product(part, g)),
      f: flip(product(part, f)),
    }));
    addPower(basis, cut, flip(lambda), shares, order);
  }
}

const freeShares = (basis: Basis): Share[] =>
  [one, quotient(one, [0, 1])].flatMap((part) => [
    { column: basis.size++, g: part, f: zero },
    { column: basis.size++, g: zero, f: part },
  ]);

/** Adds the terms of the corner's expansion that are no polynomials, up to r^(order + 1). */
export function addCornerTerms(basis: Basis, cut: Cut, order: number): void {
  const { modes, jump, edges } = cut.corner;
  const isCurved = edges.some(({ curve }) => !curve.isStraight);
  const wanted = modes.filter(({ lambda }) => lambda[0] <= order);
  for (const mode of wanted.filter(({ lambda }) => !isInteger(lambda))) {
    addMode(basis, cut, mode, order);
    // A curved side follows each mode with higher powers, which no longer meet the conditions by themselves.
    for (let k = 1; isCurved && mode.lambda[0] + k < Math.min(order, 4); k++) {
      const powers = mode.lambda[1] === 0 ? [mode.lambda] : [mode.lambda, conjugate(mode.lambda)];
      for (const power of powers) addPower(basis, cut, shift(power, k), freeShares(basis), order);
    }
  }
  // Logarithms come where the data of a power are too many for the polynomials, or resonate with a mode. The first,
  // as in r·θ·sin θ, is a jump in slope.
  for (let n = jump > 1e-9 ? 0 : 1; n <= order; n++) {
    const isResonant = wanted.some(({ lambda }) => isInteger(lambda) && lambda[0] === n);
    if (n <= 1 || isResonant) addPower(basis, cut, [n, 0], freeShares(basis), order, true);
  }
}
