// The jobs of the benchmark page. Each sets up its data, and gives the call to time, and perhaps a plain loop beside it.
import { solvePlate } from 'nabla4';
import { bspline, cholesky, denseMatrix, fft, solveTridiagonal, sparseMatrix } from 'nabla4/numerics';

const wave = (length: number, base = 0): Float64Array => Float64Array.from({ length }, (_, i) => base + Math.sin(i));

function plainCholesky(n: number, from: Float64Array): void {
  const a = from.slice();
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let sum = a[i * n + j];
      for (let k = 0; k < j; k++) sum -= a[i * n + k] * a[j * n + k];
      a[i * n + j] = i === j ? Math.sqrt(sum) : sum / a[j * n + j];
    }
  }
}

/** The 13-point stencil on an n × n grid. */
function biharmonicEntries(n: number): Parameters<typeof sparseMatrix>[0] {
  const [rows, columns, values]: number[][] = [[], [], []];
  for (let node = 0; node < n * n; node++) {
    for (let k = 0; k < 25; k++) {
      const [di, dj] = [(k % 5) - 2, Math.floor(k / 5) - 2];
      const [i, j, weight] = [(node % n) + di, Math.floor(node / n) + dj, [20, -8, 2, 0, 1][di * di + dj * dj]];
      if (!weight || Math.min(i, j) < 0 || Math.max(i, j) >= n) continue;
      rows.push(node);
      columns.push(i + n * j);
      values.push(weight);
    }
  }
  return { size: n * n, rows, columns, values };
}

export const kernels: Record<string, () => (() => unknown)[]> = {
  'Clamped plate to six digits': () => [
    () =>
      solvePlate(
        {
          shape: { type: 'rectangle', width: 1, height: 1 },
          material: { D: 1, nu: 0.3 },
          edges: 'clamped',
          loads: [{ type: 'pressure', value: 1 }],
        },
        { tolerance: 1e-6 },
      ),
  ],
  'Dense Cholesky, 480 × 480'() {
    const n = 480;
    const values = Float64Array.from({ length: n * n }, (_, k) => 1 / (1 + Math.abs((k % n) - Math.floor(k / n))));
    const matrix = denseMatrix({ rows: n, columns: n, values });
    return [() => cholesky(matrix).dispose(), () => plainCholesky(n, values)];
  },
  'Sparse Cholesky, biharmonic on 127²'() {
    const matrix = sparseMatrix(biharmonicEntries(127));
    return [() => cholesky(matrix).dispose()];
  },
  'Tridiagonal solve, 100,000'() {
    const [side, diagonal, rhs, out] = [wave(1e5 - 1), wave(1e5, 4), wave(1e5), wave(1e5)];
    return [() => solveTridiagonal(side, diagonal, side, rhs, out)];
  },
  'Cubic spline at a million points'() {
    const knots = Array.from({ length: 1007 }, (_, i) => Math.min(1000, Math.max(0, i - 3)));
    const [spline, xs, out] = [
      bspline({ degree: 3, knots, coefficients: wave(1003) }),
      wave(1e6).map((_, i) => i / 1000),
      wave(1e6),
    ];
    return [() => spline.evaluate(xs, 0, out)];
  },
  'FFT, 65,536'() {
    const data = wave(2 ** 17);
    return [() => fft(data)];
  },
};

/** The best of the runs in half a second. Browsers round their clocks, so quick calls are timed in batches. */
function bestTime(run: () => unknown): number {
  let best = Infinity;
  for (const end = performance.now() + 500; performance.now() < end; ) {
    const start = performance.now();
    let count = 0;
    for (; performance.now() - start < 20; count++) run();
    best = Math.min(best, (performance.now() - start) / count);
  }
  return best;
}

export function timeKernel(name: string): { wasm: number; plain?: number } {
  const [wasm, plain] = kernels[name]().map(bestTime);
  return { wasm, plain };
}
