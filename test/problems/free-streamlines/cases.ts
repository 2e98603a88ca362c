import { expect } from 'vitest';

export const expectNear = (found, wanted, relative) =>
  expect(Math.abs(found / wanted - 1), `${found} for ${wanted}`).toBeLessThan(relative);
export const expectWithin = (found, wanted, most) =>
  expect(Math.abs(found - wanted), `${found} for ${wanted}`).toBeLessThan(most);

export const axisymmetric = { symmetry: 'axisymmetric' };
export const circle = { type: 'circle', radius: 1 };
export const plate = { type: 'wedge', halfAngleDeg: 90, halfWidth: 1 };
/** Of length 1. */
export const wedge = (halfWidth) => ({
  type: 'wedge',
  halfAngleDeg: (Math.atan(halfWidth) * 180) / Math.PI,
  halfWidth,
});
/** The ellipse of half-length 2.5, up to x = −1.5. */
export const ellipticArc = (across) => ({
  type: 'profile',
  x: [-2.5, -1.5],
  halfWidth: (x) => across * Math.sqrt(1 - (x / 2.5) ** 2),
});
export const angleOf = ({ detachment: [x, y] }) => (Math.atan2(y, -x) * 180) / Math.PI;
/** The pressure on an ellipse of half-width 0.2. */
export const ellipsePressure = '1 - 1.44*(1 - x^2)/(1 - 0.96*x^2)';

/** Riabouchinsky's flow past a wedge of 1 × 0.2 at σ = 0.4, from its hodograph: the pressure, and some ordinates. */
export function wedgeFlow() {
  const [n, speed] = [(2 * Math.atan(0.2)) / Math.PI, Math.sqrt(1.4)];
  const r = speed ** (-1 / n);
  const [a, k] = [(2 * r) / (1 + r * r), (1 - r * r) / (1 + r * r)];
  const speedAt = (w) => speed * ((a * Math.sqrt(1 - w * w)) / (Math.sqrt(Math.max(0, w * w - a * a)) + k * w)) ** n;
  const potential = (t) => a + (1 - a) * Math.sin((Math.PI * t) / 2) ** 2;
  const steps = 2000;
  const lengths = [0];
  for (let i = 0; i < steps; i++) {
    lengths.push(
      lengths[i] + (potential((i + 1) / steps) - potential(i / steps)) / speedAt(potential((i + 0.5) / steps)),
    );
  }
  const side = lengths.map((length, i) => [0.81775 + length / lengths[steps], 1 - speedAt(potential(i / steps)) ** 2]);
  const half = [[0.81775, -0.4], ...side.filter((_, i) => i % 10 === 0)];
  const pressure = [...half.map(([x, p]) => [-x, p]).reverse(), ...half];
  const ordinates = [
    [0, 0.25408],
    [0.38, 0.24417],
    [0.724, 0.21432],
    [1.095, 0.14455],
    [1.465, 0.07055],
    [1.688, 0.02595],
    [1.801, 0.00335],
  ];
  return { problem: { pressure, x: [-1.81775, 1.81775] }, ordinates };
}
