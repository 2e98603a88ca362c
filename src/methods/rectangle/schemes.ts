// Nine-point forms A·u = B·f of Poisson's equation Δu = f. δ² is a second difference over the step squared.
import { type Grid, stepOf } from './grid';

/** The coefficients of 1, δx², δy² and δx²δy². */
export type Operator = number[];

export interface Stage {
  left: Operator;
  right: Operator;
}

/**
 * 'numerov' is of fourth order in x alone (Mishra and Mohanty, 2013). 'pade' sums the compact second derivatives of the
 * two axes (El Gendy and others, 2025); it differs from 'compact' by a term of fourth order.
 */
export type Scheme = 'compact' | 'pade' | 'numerov' | 'five-point';

export const orderOf = (scheme: Scheme): number => (scheme === 'compact' || scheme === 'pade' ? 4 : 2);

export function poissonStage(grid: Grid, scheme: Scheme): Stage {
  const x = scheme === 'five-point' ? 0 : stepOf(grid, 0) ** 2 / 12;
  const y = orderOf(scheme) === 2 ? 0 : stepOf(grid, 1) ** 2 / 12;
  return { left: [0, 1, 1, x + y], right: [1, x, y, scheme === 'pade' ? x * y : 0] };
}

/** The weights of the center, its neighbors along x, those along y, and the diagonal ones. */
export function stencilOf(grid: Grid, [plain, byX, byY, mixed]: Operator): number[] {
  const [xx, yy] = [0, 1].map((axis) => stepOf(grid, axis) ** -2);
  const [x, y, diagonal] = [byX * xx, byY * yy, mixed * xx * yy];
  return [plain - 2 * x - 2 * y + 4 * diagonal, x - 2 * diagonal, y - 2 * diagonal, diagonal];
}
