// Sparse factorisations of the clamped 13-point biharmonic matrix, from ordering through solve, by the public functions.
import { cholesky, lu, type SparseMatrixEntries, sparseMatrix } from '../../src/numerics';
import { biharmonic } from '../../test/linalg/sparse/matrices';
import { bestOf, printTable, race, runPeer } from '../harness';
import { lapackCall } from '../kernels/npm';
import { checkAgreement, solveOnce } from '../linalg/contest';
import { plainCholesky } from '../linalg/plain';

function entriesOf(n: number): SparseMatrixEntries & { values: Float64Array } {
  const { size, rows, columns, values } = biharmonic(n);
  return { size, rows: Int32Array.from(rows), columns: Int32Array.from(columns), values: Float64Array.from(values) };
}

/** Against JavaScript, whose fastest solvers for this matrix are band solvers. emlapack's memory limits the size. */
async function raceJavaScript(n: number): Promise<void> {
  const entries = entriesOf(n);
  const { size, rows, columns, values } = entries;
  const width = 2 * n;
  const [byRows, byColumns, copy] = [0, 1, 2].map(() => new Float64Array(size * (width + 1)));
  for (const [k, value] of values.entries()) {
    if (rows[k] < columns[k]) continue;
    byRows[rows[k] * width + columns[k]] += value;
    byColumns[columns[k] * width + rows[k]] += value;
  }
  const [rhs, x] = [new Float64Array(size).fill(1), new Float64Array(size)];
  const plain = (): void => {
    copy.set(byRows);
    x.set(rhs);
    plainCholesky(size, width, width, copy, x);
  };
  // Plain JavaScript goes first: once any Wasm memory has grown, Node runs typed-array loops more slowly.
  const times = await race({ plain }, 0.5);
  const matrix = sparseMatrix(entries);
  const npm = await lapackCall('dpbsv', ['L'.charCodeAt(0), size, width, 1, byColumns, width + 1, rhs, size], x);
  const contestants = { nabla4: () => solveOnce(cholesky(matrix), rhs, x), ...(npm && { npm }) };
  checkAgreement(x, { ...contestants, plain });
  Object.assign(times, await race(contestants, 0.5));
  const header = ['nabla4', 'Plain JavaScript, banded', 'emlapack, banded'];
  printTable(`Cholesky of the ${n}² biharmonic matrix, in milliseconds`, header, [
    [times.nabla4, times.plain, times.npm],
  ]);
}

function raceNative(n: number, repeats: number): void {
  const entries = entriesOf(n);
  const [rhs, x] = [new Float64Array(entries.size).fill(1), new Float64Array(entries.size)];
  const time = (run: () => void): number[] => Array.from({ length: repeats }, () => bestOf(1, run));
  const timePeer = (command: string, ...args: string[]): number[] => {
    const printed = runPeer(command, [...args, String(n), String(repeats)]);
    if (!printed) return [Number.NaN];
    const { times, center } = JSON.parse(printed);
    if (!(Math.abs(center / x[x.length >> 1] - 1) < 1e-5)) throw new Error(`${command} disagrees.`);
    return times;
  };
  const row = (job: string, ours: number[], peer: string, theirs: number[]): (string | number)[] => {
    const [best, theirBest] = [Math.min(...ours), Math.min(...theirs)];
    return [job, ours[0], best, peer, theirs[0], theirBest, theirBest / best];
  };

  const matrix = sparseMatrix(entries);
  const program = 'build/bench/cholmod';
  runPeer('gcc', ['-O2', '-I/usr/include/suitesparse', 'bench/peers/biharmonic_cholmod.c', '-lcholmod', '-o', program]);
  const rows = [
    row(
      'cholesky',
      time(() => solveOnce(cholesky(matrix), rhs, x)),
      'CHOLMOD',
      timePeer(program),
    ),
  ];
  const splu = timePeer('/usr/bin/python3', 'bench/peers/biharmonic_splu.py');
  rows.push(
    row(
      'lu, which sees the symmetry',
      time(() => solveOnce(lu(matrix), rhs, x)),
      'splu',
      splu,
    ),
  );
  entries.values[1] *= 1.001;
  const unsymmetric = sparseMatrix(entries);
  rows.push(
    row(
      'lu, with one entry changed',
      time(() => solveOnce(lu(unsymmetric), rhs, x)),
      'splu',
      splu,
    ),
  );
  printTable(
    `The ${n}² biharmonic matrix, in milliseconds. A first run also pays for fresh memory. The ratio is of the best times.`,
    ['Job', 'First run', 'Best', 'Peer', 'First run', 'Best', 'ratio'],
    rows,
  );
}

await raceJavaScript(63);
raceNative(511, 3);
