// What the dense and sparse suites share.
import type { Factorization } from '../../src/numerics';

export function solveOnce(factors: Factorization, rhs: Float64Array, out: Float64Array): void {
  factors.solve(rhs, out);
  factors.dispose();
}

/** Runs each contestant once, and checks that it leaves the first one's answer in `out`. */
export function checkAgreement(out: Float64Array, contestants: Record<string, () => unknown>): void {
  let expected: Float64Array | undefined;
  for (const [name, run] of Object.entries(contestants)) {
    out.fill(0);
    run();
    expected ??= out.slice();
    const scale = expected.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (!expected.every((value, i) => Math.abs(value - out[i]) < 1e-8 * scale)) throw new Error(`${name} disagrees.`);
  }
}
