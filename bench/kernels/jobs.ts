// The jobs of the kernels suite. Every contestant of a job writes the same answer to `out`.
import { solveBanded } from '../../src/linalg/lines/band';
import { solveBlockTridiagonal } from '../../src/linalg/lines/blocks';
import { solveLines, solveTridiagonal } from '../../src/linalg/lines/lines';
import { relax } from '../../src/linalg/lines/relax';
import { fft, sineTransform } from '../../src/linalg/transforms/transforms';
import { bspline } from '../../src/numerics/splines/spline';
import { lapackCall, nurbsCall } from './npm';
import { bandSolve, blockThomas, cubicSpline, redBlack, thomas } from './plain';

export interface Contest {
  out: Float64Array;
  nabla4: () => unknown;
  plain?: () => unknown;
  npm?: () => unknown;
}

const random = (length: number, shift = (_i: number) => 0) =>
  new Float64Array(length).map((_, i) => Math.random() - 0.5 + shift(i));

async function tridiagonal(size: number, count: number): Promise<Contest> {
  const n = size * count;
  const arrays = [random(n), random(n, () => 4), random(n), random(n)];
  const [lower, diagonal, upper, rhs] = arrays;
  for (let i = 0; i < n; i += size) lower[i] = upper[i + size - 1] = 0;
  const [below, above] = [lower.subarray(1), upper.subarray(0, -1)];
  const [out, scratch] = [new Float64Array(n), new Float64Array(size)];
  const systems = { shape: [size, count], diagonals: [lower, diagonal, upper] };
  return {
    out,
    nabla4: () => (count > 1 ? solveLines(systems, rhs, out) : solveTridiagonal(below, diagonal, above, rhs, out)),
    plain: () => thomas(size, arrays, out, scratch),
    npm: await lapackCall('dgtsv', [n, 1, below, diagonal, above, rhs, n], out),
  };
}

/** `entry` gives the matrix within the band. */
function lapackBand(width: number, entry: (i: number, j: number) => number, rhs: Float64Array, out: Float64Array) {
  const [n, stride] = [rhs.length, 3 * width + 1];
  const values = new Float64Array(n * stride).map((_, k) => {
    const j = Math.floor(k / stride);
    const i = j + (k % stride) - 2 * width;
    return i >= Math.max(0, j - width) && i < n ? entry(i, j) : 0;
  });
  return lapackCall('dgbsv', [n, width, width, 1, values, stride, new Int32Array(n), rhs, n], out);
}

async function band(size: number, width: number): Promise<Contest> {
  const stride = 2 * width + 1;
  const values = random(size * stride, (k) => (k % stride === width ? stride + 1 : 0));
  const [rhs, out, scratch] = [random(size), new Float64Array(size), new Float64Array(values.length)];
  return {
    out,
    nabla4: () => solveBanded({ size, lower: width, upper: width, values }, rhs, out),
    plain: () => bandSolve(width, values, rhs, out, scratch),
    npm: await lapackBand(width, (i, j) => values[width + i - j + j * stride], rhs, out),
  };
}

async function blocks(count: number, m: number): Promise<Contest> {
  const area = m * m;
  const diagonal = random(count * area, (k) => ((k % area) % (m + 1) === 0 ? 4 * m : 0));
  const arrays = [random((count - 1) * area), diagonal, random((count - 1) * area), random(count * m)];
  const [lower, , upper, rhs] = arrays;
  const [out, scratch] = [new Float64Array(count * m), new Float64Array(count * area)];
  function entry(i: number, j: number): number {
    const [row, column] = [Math.floor(i / m), Math.floor(j / m)];
    if (Math.abs(row - column) > 1) return 0;
    return arrays[1 + column - row][Math.min(row, column) * area + (i % m) * m + (j % m)];
  }
  return {
    out,
    nabla4: () => solveBlockTridiagonal({ blockSize: m, lower, diagonal, upper }, rhs, out),
    plain: () => blockThomas(m, arrays, out, scratch),
    // As a band, the larger job does not fit in emlapack's memory.
    ...(m === 2 && { npm: await lapackBand(2 * m - 1, entry, rhs, out) }),
  };
}

function spline(isSorted: boolean): Contest {
  const knots = random(1007).map((jitter, i) => (i < 4 ? 0 : i > 1002 ? 1 : (i - 3 + 0.6 * jitter) / 1000));
  const [coefficients, xs, out] = [random(1003), random(1e6, () => 0.5), new Float64Array(1e6)];
  if (isSorted) xs.sort();
  return {
    out,
    nabla4: () => bspline({ degree: 3, knots, coefficients }).evaluate(xs, 0, out),
    plain: () => cubicSpline(knots, coefficients, xs, out),
    npm: nurbsCall(knots, coefficients, xs, out),
  };
}

function sweep(n: number, sweeps: number): Contest {
  const [rhs, start, out] = [random(n * n), random(n * n), new Float64Array(n * n)];
  const neighbors = [-1, 1].flatMap((d) => [0, 1].map((axis) => ({ offset: [0, 0].with(axis, d), weight: -1 })));
  const stencil = { shape: [n, n], terms: [{ offset: [0, 0], weight: 4 }, ...neighbors] };
  return {
    out,
    nabla4: () => relax(stencil, rhs, start, { ordering: 'red-black', omega: 1.5, sweeps }, out),
    plain: () => redBlack(n, 1.5, sweeps, rhs, start, out),
  };
}

function transform(run: typeof fft, length: number, shape: number[]): Contest {
  const [values, out] = [random(length), new Float64Array(length)];
  return { out, nabla4: () => run(values, { shape }, out) };
}

/** By the names in bench/peers/kernels_scipy.py. SciPy has no relaxation. */
export const jobs: Record<string, { title: string; hasScipy?: false; create: () => Contest | Promise<Contest> }> = {
  tridiagonal: { title: 'Tridiagonal, 1e5', create: () => tridiagonal(100_000, 1) },
  batch: { title: '1024 tridiagonals of 256', create: () => tridiagonal(256, 1024) },
  band2: { title: 'Band ±2, 1e5', create: () => band(100_000, 2) },
  band64: { title: 'Band ±64, 4096', create: () => band(4096, 64) },
  blocks2: { title: '20,000 blocks, 2×2', create: () => blocks(20_000, 2) },
  blocks4: { title: '20,000 blocks, 4×4', create: () => blocks(20_000, 4) },
  splineSorted: { title: 'Cubic spline, 1e6 sorted points', create: () => spline(true) },
  splineRandom: { title: 'Cubic spline, 1e6 random points', create: () => spline(false) },
  sweep: { title: 'Red-black SOR, 1024², 1 sweep', hasScipy: false, create: () => sweep(1024, 1) },
  sweeps: { title: 'Red-black SOR, 1024², 10 sweeps', hasScipy: false, create: () => sweep(1024, 10) },
  sine: { title: 'Sine transform, 1023²', create: () => transform(sineTransform, 1023 ** 2, [1023, 1023]) },
  fft: { title: 'FFT, 65,536', create: () => transform(fft, 2 * 65_536, [65_536]) },
};
