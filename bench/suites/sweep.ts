// Sweeps through the built package, which `npm run build` writes: the gain of a second thread, and memory over many cases.
import { printTable } from '../harness';

if (globalThis.process?.release?.name === 'node' && !('Deno' in globalThis)) {
  const load = (name: string) => import(name);
  const [{ mkdtempSync, rmSync }, { tmpdir }, { join }, { runSweep }] = await Promise.all(
    ['node:fs', 'node:os', 'node:path', 'nabla4/sweep'].map(load),
  );
  const folder = mkdtempSync(join(tmpdir(), 'nabla4-'));
  const slab = {
    kind: 'plate',
    shape: { type: 'rectangle', width: 6, height: 4 },
    material: { E: 30e9, nu: 0.2, thickness: 0.2 },
    edges: 'simple',
    supports: [{ type: 'point', at: [2, 2] }],
    loads: [{ type: 'pressure', value: 1e4 }],
  };
  const rateOf = async (count: number, workers: number): Promise<number> => {
    const start = performance.now();
    await runSweep(
      { base: slab, vary: { 'supports[0].at[0]': { from: 1, to: 5, count } } },
      { out: join(folder, `${count}-${workers}.jsonl`), workers },
    );
    return count / ((performance.now() - start) / 1000);
  };
  const rates: number[][] = [];
  for (const count of [1000, 5000]) {
    const [one, two] = [await rateOf(count, 1), await rateOf(count, 2)];
    rates.push([count, one, two, two / one]);
  }
  printTable(
    'Slabs on a column, from start to finish',
    ['Cases', 'A second, one worker', 'Two workers', 'Ratio'],
    rates,
  );

  const beam = { kind: 'beam', length: 1, stiffness: 1, ends: 'simple', loads: [{ type: 'distributed', value: 1 }] };
  const rows: number[][] = [];
  // The least in each stretch is what collections leave.
  let least = Infinity;
  const onProgress = ({ done }: { done: number }): void => {
    if (done % 50 === 49) least = Math.min(least, process.memoryUsage().heapUsed);
    if (done === 0 || done % 20_000 !== 0) return;
    rows.push([done, least / 2 ** 20, process.memoryUsage().rss / 2 ** 20]);
    least = Infinity;
  };
  const vary = { length: { from: 1, to: 2, count: 1000 }, stiffness: { from: 1, to: 2, count: 100 } };
  await runSweep({ base: beam, vary }, { out: join(folder, 'beams.jsonl'), workers: 2, onProgress });
  printTable('100,000 beams', ['Cases done', "The coordinator's heap, MiB", 'The process with its threads, MiB'], rows);
  rmSync(folder, { recursive: true });
}
