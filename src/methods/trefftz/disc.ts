// On a disc with a node facing each source, the four blocks of the matrix are circulant. The Fourier transform turns the
// system into a 2 × 2 one for each wave number.
import { along, minus, norm, times } from '../../geometry/plane/vector';
import { fft } from '../../linalg/transforms/transforms';
import { withWorkspace } from '../../wasm/workspace';
import { Basis } from './basis';
import { type Complex, polar, product, quotient } from './complex';
import { type Node, type Rows, systemOf } from './fit';
import type { Region } from './region';
import { addKernel, type Kernel } from './sources';

/** The region's two sides are the halves of a circle, from the angle 0 on. */
export function discNodes({ sides, perimeters }: Region, count: number): Node[] {
  return Array.from({ length: count }, (_, k) => {
    const half = Math.floor((2 * k) / count);
    return { side: sides[half], t: (2 * k) / count - half, spacing: perimeters[0] / count };
  });
}

/** `kernels` are those of `circleKernels`. The ratio is that of the matrix's largest and least eigenvalues. */
export function solveCirculant(kernels: Kernel[], rows: Rows): { coefficients: Float64Array; eigenvalueRatio: number } {
  const count = kernels.length / 2;
  const first = new Basis();
  for (const kernel of [kernels[0], kernels[count]]) addKernel(first, kernel);
  const entries = withWorkspace((workspace) => workspace.getFloats(systemOf(workspace, first, rows).values, 6 * count));
  // The spectra of both conditions, for both kernels and then for the data.
  const spectra = [0, 1, 2].flatMap((column) =>
    [0, 1].map((row) =>
      fft(new Float64Array(2 * count).map((_, i) => (i % 2 === 0 ? entries[2 * count * column + i + row] : 0))),
    ),
  );
  const solutions = [new Float64Array(2 * count), new Float64Array(2 * count)];
  let [least, most] = [Infinity, 0];
  for (let k = 0; k < count; k++) {
    const [a, c, b, d, f, g] = spectra.map((spectrum): Complex => [spectrum[2 * k], spectrum[2 * k + 1]]);
    const determinant = minus(product(a, d), product(b, c));
    const mean = times(along(a, d), 0.5);
    const square = minus(product(mean, mean), determinant);
    const root = polar(Math.sqrt(norm(square)), Math.atan2(square[1], square[0]) / 2);
    const larger = Math.max(norm(along(mean, root)), norm(minus(mean, root)));
    [least, most] = [Math.min(least, norm(determinant) / larger), Math.max(most, larger)];
    // A wave that the sources cannot make, to rounding, is left out.
    if (norm(determinant) <= 1e-16 * most * larger) continue;
    solutions[0].set(quotient(minus(product(f, d), product(b, g)), determinant), 2 * k);
    solutions[1].set(quotient(minus(product(a, g), product(f, c)), determinant), 2 * k);
  }
  const parts = solutions.flatMap((spectrum) => [...fft(spectrum, { inverse: true }).filter((_, i) => i % 2 === 0)]);
  return { coefficients: Float64Array.from(parts), eigenvalueRatio: most / least };
}
