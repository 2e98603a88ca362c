import { expect } from 'vitest';

export const square = { type: 'rectangle', width: 1, height: 1 };
export const oblong = { type: 'rectangle', width: 1.7, height: 0.9, origin: [-0.3, 0.2] };
export const cavity = { domain: square, boundary: { top: { value: 0, normalDerivative: 1 }, default: 'clamped' } };

export function expectWithin(found, wanted, relative) {
  expect(Math.abs(found / wanted - 1), `${found} against ${wanted}`).toBeLessThan(relative);
}

const value = 'exp(x) * sin(2*y) + x^2 * y';
export const wave = {
  value,
  load: '9 * exp(x) * sin(2*y)',
  clamped: { value, gradient: ['exp(x) * sin(2*y) + 2*x*y', '2 * exp(x) * cos(2*y) + x^2'] },
  navier: { value, laplacian: '-3 * exp(x) * sin(2*y) + 2*y' },
};
