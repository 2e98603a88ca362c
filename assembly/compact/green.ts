import { get, set } from '../access';

/**
 * The deflection and slope at the n + 1 nodes of a clamped unit beam under forces at the nodes. For y ≤ x the kernel
 * is K(x, y) = (1 − x)²y²[3x(1 − y) − y(1 − x)]/6, a sum of two products, so a running sum from each end applies it.
 */
export function applyClampedGreen(n: i32, forces: usize, values: usize, slopes: usize): void {
  for (let side = 0; side < 2; side++) {
    let first = 0.0;
    let second = 0.0;
    for (let i = 0; i <= n; i++) {
      const node = side ? n - i : i;
      const x = <f64>i / <f64>n;
      const rest = <f64>(n - i) / <f64>n;
      const value = rest * rest * (first * x - (second * rest) / 3);
      const slope = rest * (first * (rest - 2 * x) + second * rest);
      const force = (get(forces, node) * x * x) / 2;
      // The force at the node itself counts on one side only.
      set(values, node, side ? get(values, node) + value : value + (2 * force * x * rest * rest * rest) / 3);
      set(slopes, node, side ? get(slopes, node) - slope : slope + force * rest * rest * (rest - x));
      first += force * rest;
      second += force * x;
    }
  }
}
