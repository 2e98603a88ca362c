// Line solvers, sweeps, splines and transforms, through the public functions with `out` given, so copies and checks
// are included. NABLA4_JOBS=band2,band64 runs only those jobs.
import { printTable, race, runPeer } from '../harness';
import { type Contest, jobs } from '../kernels/jobs';

function scipyTime(job: string): number {
  const printed = runPeer('/usr/bin/python3', ['bench/peers/kernels_scipy.py', job]);
  return printed ? JSON.parse(printed)[job] : Number.NaN;
}

/** Checks that each contestant gives the library's answer. */
function checkAnswers({ out, ...contestants }: Contest): void {
  contestants.nabla4();
  const expected = out.slice();
  for (const [name, run] of Object.entries(contestants)) {
    if (!run) continue;
    out.fill(Number.NaN);
    run();
    if (!out.every((value, i) => Math.abs(value - expected[i]) < 1e-10)) throw new Error(`${name} disagrees.`);
  }
}

// Plain JavaScript goes first: once any Wasm memory has grown, Node runs typed-array loops more slowly.
const entries = [];
for (const job of process.env.NABLA4_JOBS?.split(',') ?? Object.keys(jobs)) {
  const contest = await jobs[job].create();
  entries.push({ job, contest, times: contest.plain ? await race({ plain: contest.plain }, 0.5) : {} });
}

const rows = [];
for (const { job, contest, times } of entries) {
  const { title, hasScipy = true } = jobs[job];
  const { nabla4, npm } = contest;
  checkAnswers(contest);
  Object.assign(times, await race({ nabla4, ...(npm && { npm }) }, 0.5));
  const withRatio = (isEntered: boolean, time: number) => (isEntered ? [time, time / times.nabla4] : ['–', '–']);
  rows.push([
    title,
    times.nabla4,
    ...withRatio(hasScipy, hasScipy ? scipyTime(job) : 0),
    ...withRatio('plain' in contest, times.plain),
    ...withRatio('npm' in contest, times.npm),
  ]);
}
printTable(
  'Kernels, in milliseconds. A ratio is the time before it over that of nabla4. The npm peers are emlapack and nurbs.',
  ['Job', 'nabla4', 'SciPy', 'ratio', 'Plain JavaScript', 'ratio', 'npm peer', 'ratio'],
  rows,
);
