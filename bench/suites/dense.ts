// Dense products and factorisations, through the public functions, so checks and the copy of the result are included.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cholesky, denseMatrix, leastSquares, lu, multiplyMatrices, svd, symmetricEigen } from '../../src/numerics';
import { generator } from '../../test/linalg/reference';
import { bestOf, printTable, race } from '../harness';
import { lapackCall } from '../kernels/npm';
import { checkAgreement, solveOnce } from '../linalg/contest';
import { plainCholesky, plainLu, plainProduct } from '../linalg/plain';

const require = createRequire(import.meta.url);
const n = 480;
const random = generator(1);
const general = Float64Array.from({ length: n * n }, random);
const transposed = general.map((_, k) => general[(k % n) * n + Math.floor(k / n)]);
const definite = general.map((value, k) => value + transposed[k] + (k % (n + 1) === 0 ? n : 0));
const rhs = Float64Array.from({ length: n }, random);
const [x, product, copy] = [n, n * n, n * n].map((length) => new Float64Array(length));

function fromCopies(entries: Float64Array, solve: () => void): () => void {
  return () => {
    copy.set(entries);
    x.set(rhs);
    solve();
  };
}

/** emlapack's dgemm, from its asm.js build. */
function lapackProduct(): () => void {
  const lapack = require('emlapack');
  const [no, size, one, zero, a, c] = [8, 8, 8, 8, 8 * n * n, 8 * n * n].map((bytes) => lapack._malloc(bytes));
  lapack.HEAP32[no / 4] = 'N'.charCodeAt(0);
  lapack.HEAP32[size / 4] = n;
  lapack.HEAPF64[one / 8] = 1;
  lapack.HEAPF64[zero / 8] = 0;
  lapack.HEAPF64.set(general, a / 8);
  return () => {
    lapack._f2c_dgemm(no, no, size, size, size, one, a, size, a, size, zero, c, size);
    product.set(lapack.HEAPF64.subarray(c / 8, c / 8 + n * n));
  };
}

/** The rates of the peak probe and of the product, in GFLOP/s. They take turns, so they meet the same noise. */
function measureRates(multiply: () => void): [peak: number, product: number] {
  const binary = 'build/bench/peak.wasm';
  const flags = ['--config', 'bench/linalg/asconfig.json', '--outFile', binary];
  execFileSync(process.execPath, ['node_modules/assemblyscript/bin/asc.js', 'bench/linalg/peak.ts', ...flags]);
  const { spin } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(binary))).exports;
  const flops = 2 * n ** 3;
  const times = Array.from({ length: 40 }, () => [bestOf(1, () => spin(flops / 52, 1)), bestOf(2, multiply)]);
  const rate = (i: number): number => flops / 1e6 / Math.min(...times.map((pair) => pair[i]));
  return [rate(0), rate(1)];
}

// Plain JavaScript goes first: once any Wasm memory has grown, Node runs typed-array loops more slowly.
const plain = {
  product: () => plainProduct(n, general, general, product),
  cholesky: fromCopies(definite, () => plainCholesky(n, n, n, copy, x)),
  lu: fromCopies(general, () => plainLu(n, copy, x)),
};
const plainTimes = await race(plain, 0.5);

const [a, spd] = [general, definite].map((values) => denseMatrix({ rows: n, columns: n, values }));
const letter = (text: string): number => text.charCodeAt(0);
const jobs = {
  product: [() => multiplyMatrices(a, a, product), lapackProduct()],
  cholesky: [
    () => solveOnce(cholesky(spd), rhs, x),
    await lapackCall('dposv', [letter('L'), n, 1, definite, n, rhs, n], x),
  ],
  lu: [() => solveOnce(lu(a), rhs, x), await lapackCall('dgesv', [n, 1, transposed, n, new Int32Array(n), rhs, n], x)],
  // The Int32Array is LAPACK's work space.
  leastSquares: [
    () => leastSquares(a, rhs, x),
    await lapackCall('dgels', [letter('N'), n, n, 1, transposed, n, rhs, n, new Int32Array(128 * n), 64 * n], x),
  ],
  symmetricEigen: [
    () => x.set(symmetricEigen(spd).values),
    await lapackCall('dsyev', [letter('V'), letter('L'), n, definite, n, rhs, new Int32Array(128 * n), 64 * n], x),
  ],
  svd: [() => x.set(svd(a).values), undefined],
};

const rows = [];
for (const [job, [nabla4, npm]] of Object.entries(jobs)) {
  const contestants = { nabla4, ...(npm && { npm }) };
  checkAgreement(job === 'product' ? product : x, { ...contestants, ...(plain[job] && { plain: plain[job] }) });
  const times = await race(contestants, 0.5);
  rows.push([job, times.nabla4, plainTimes[job] ?? '–', job === 'svd' ? '–' : times.npm]);
}
printTable(`Dense ${n} × ${n} matrices, in milliseconds`, ['Job', 'nabla4', 'Plain JavaScript', 'emlapack'], rows);

const [peak, rate] = measureRates(jobs.product[0]);
printTable('The product against the f64x2 peak', ['GFLOP/s', 'Peak', 'Percent'], [[rate, peak, (100 * rate) / peak]]);
