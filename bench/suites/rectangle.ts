// The clamped 13-point biharmonic scheme by transforms and by splitting, from the problem to the result.
import { solveBiharmonic } from '../../src/problems/biharmonic/solve-biharmonic';
import { examples } from '../../test/problems/biharmonic/splitting-examples';
import { bestOf, printTable, runPeer } from '../harness';

const plate = { domain: { type: 'rectangle', width: 1, height: 1 }, load: 1, boundary: 'clamped' } as const;
const transform = (intervals: number): number =>
  solveBiharmonic(plate, { method: { type: 'transform', intervals } }).value(0.5, 0.5);

function raceCholmod(intervals: number): void {
  const program = 'build/bench/cholmod';
  runPeer('gcc', ['-O2', '-I/usr/include/suitesparse', 'bench/peers/biharmonic_cholmod.c', '-lcholmod', '-o', program]);
  const [first, best] = [1, 20].map((repeats) => bestOf(repeats, () => transform(intervals)));
  const printed = runPeer(program, [String(intervals - 1), '3']);
  const { times = [Number.NaN], center } = printed ? JSON.parse(printed) : {};
  if (Math.abs(center / intervals ** 4 / transform(intervals) - 1) > 1e-5) throw new Error('CHOLMOD disagrees.');
  const theirs = Math.min(...times);
  printTable(
    `${intervals - 1}² unknowns, in milliseconds`,
    ['transform, first run', 'Best', 'CHOLMOD, best', 'ratio'],
    [[first, best, theirs, theirs / best]],
  );
}

function measureGrowth(): void {
  const rows = [512, 1024, 2048, 4096].map((intervals) => {
    const [time, size] = [bestOf(intervals > 2048 ? 1 : 3, () => transform(intervals)), (intervals - 1) ** 2];
    return [`${intervals - 1}²`, time, (1e6 * time) / (size * Math.log2(size)), process.resourceUsage().maxRSS / 1024];
  });
  printTable('Growth of transform', ['Unknowns', 'ms', 'ns per n log₂ n', 'Peak MiB of the process'], rows);
}

/** Steps from a zero start to within 1e-8 of the solution of the difference equations. */
function sweepSplitting(intervals: number): void {
  const { problem } = examples.b;
  const steps = (settings: { tau?: number; theta?: number }): number | undefined =>
    solveBiharmonic(problem, { tolerance: 1e-8, method: { type: 'splitting', intervals, start: 0, ...settings } })
      .iteration?.steps;
  const rows = [1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 1e-3, undefined].map((tau) => {
    const counts = [0, 1, 2, 3, 4, undefined].map((theta) => steps({ tau, theta }) as number);
    return [tau?.toExponential() ?? 'cycle', ...counts.map(String), counts[0] / counts[5]];
  });
  const header = ['τ', 'θ = 0', '1', '2', '3', '4', 'automatic', 'Gain of automatic θ'];
  printTable(`Steps of splitting on ${intervals} intervals, to an error of 1e-8`, header, rows);
}

raceCholmod(512);
sweepSplitting(32);
measureGrowth();
