// Timing and tables for every suite. All times are the best of several runs, in milliseconds.
import benny from 'benny';

export { runPeer } from './run-peer.mjs';

/** Times each contestant with benny. Returns the best time of each, by name. */
export async function race(contestants: Record<string, () => unknown>, seconds = 1): Promise<Record<string, number>> {
  const cases = Object.entries(contestants).map(([name, run]) =>
    benny.add(name, run, { maxTime: seconds, minSamples: 5 }),
  );
  const { results } = await benny.suite('', ...cases);
  return Object.fromEntries(results.map(({ name, details }) => [name, 1e3 * details.min]));
}

/** The best time of a job too long for benny's sampling. */
export function bestOf(repeats: number, run: () => unknown): number {
  let best = Infinity;
  for (let i = 0; i < repeats; i++) {
    const start = performance.now();
    run();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** Prints a Markdown table. Numbers get three digits; undefined and NaN, which a missing peer gives, read "missing". */
export function printTable(title: string, header: string[], rows: (string | number | undefined)[][]): void {
  const cell = (value: string | number | undefined): string => {
    if (typeof value === 'string') return value;
    return value === undefined || Number.isNaN(value) ? 'missing' : String(Number(value.toPrecision(3)));
  };
  const lines = [header, header.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`);
  console.log(`\n${title}\n\n${lines.join('\n')}`);
}
