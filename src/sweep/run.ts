import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import * as v from 'valibot';
import { Files } from '../cli/files';
import { InputError } from '../core/errors';
import { callback, integerFrom, object, parse } from '../core/schema';
import type { FileData } from '../io/decode';
import { csvLines } from './csv';
import { Journal } from './journal';
import { startPool } from './pool';
import { runOnQueue, type Work } from './queue';
import { connect, type Signal, whenAborted } from './redis';
import { Cases, type Study } from './study';
import { controlEntries, mostWorkers, startWorker } from './worker';

export interface SweepSummary {
  total: number;
  /** The cases in the output, those that failed and those of earlier runs among them. */
  done: number;
  failed: number;
  /** Those of earlier runs. */
  resumed: number;
}

export interface SweepOptions {
  /** The JSON Lines file. If it holds some of this study's results, the sweep goes on from them. */
  out: string;
  /** A table to write once every case is done. */
  csv?: string;
  /** Threads on this machine. Default: one for each core, or with `redis` one. With `redis` it may be 0. */
  workers?: number;
  /** Runs the cases on BullMQ at this address, such as redis://host:6379. */
  redis?: string;
  /** The folder that the study's paths start from. Default: the current one. */
  directory?: string;
  /** Stops the sweep, which then returns what is done. */
  signal?: Signal;
  /** Called at the start, and after each case. */
  onProgress?: (summary: SweepSummary) => void;
  /** Hears of a lost connection. */
  onNotice?: (notice: string) => void;
}

const optionsSchema = object({
  out: v.string(),
  csv: v.optional(v.string()),
  workers: v.optional(integerFrom(0, mostWorkers)),
  redis: v.optional(v.string()),
  directory: v.optional(v.string(), '.'),
  onProgress: v.optional(callback<(summary: SweepSummary) => void>()),
  ...controlEntries,
});

async function runOnThreads(threads: number, { cases, missing, finish, signal }: Work): Promise<void> {
  const pool = await startPool(threads);
  let isOver = false;
  const lane = async (): Promise<void> => {
    for (let next = missing.next(); !next.done; next = missing.next()) {
      const outcome = await pool.solve(cases.task(next.value));
      if (isOver || signal?.aborted) return;
      finish(next.value, outcome);
    }
  };
  try {
    // Twice the threads, so that none waits for this one.
    await Promise.race([Promise.all(Array.from({ length: 2 * threads }, lane)), whenAborted(signal)]);
  } finally {
    isOver = true;
    await pool.close();
  }
}

/** `files` knows what has been read, so that no output replaces an input. */
export async function sweepWith(files: Files, study: Study | FileData, options: SweepOptions): Promise<SweepSummary> {
  const {
    out,
    csv,
    redis,
    directory,
    signal,
    onProgress,
    onNotice,
    workers = redis === undefined ? availableParallelism() : 1,
  } = parse(optionsSchema, options, 'options');
  if (workers === 0 && redis === undefined)
    throw new InputError('A sweep needs at least one worker, unless it runs on Redis.');
  const cases = new Cases(study, (path) => files.readBeside(join(directory, 'study'), path));
  files.reserve(out);
  const writeCsv = csv === undefined ? undefined : files.reserve(csv);
  const link = redis === undefined ? undefined : await connect(redis, onNotice);
  const journal = new Journal(out, cases.fingerprint, cases.count);
  const resumed = journal.done;
  const summary = (): SweepSummary => ({ total: cases.count, done: journal.done, failed: journal.failed, resumed });
  const finish: Work['finish'] = (index, outcome) => {
    journal.add(index, cases.parameters(index), outcome);
    onProgress?.(summary());
  };
  const work = { cases, missing: journal.missing(), finish, signal };
  try {
    onProgress?.(summary());
    const left = cases.count - resumed;
    if (left > 0 && !link) await runOnThreads(Math.min(workers, left), work);
    if (left > 0 && link) {
      const stop = workers > 0 ? await startWorker(link, workers) : undefined;
      await runOnQueue(link, work).finally(stop);
    }
    if (journal.done === cases.count) writeCsv?.(csvLines(out, cases.count));
    return summary();
  } finally {
    journal.close();
  }
}

/** Solves every case of a study, given as an object or as the contents of a JSON file. A case that fails is a row too. */
export function runSweep(study: Study | FileData, options: SweepOptions): Promise<SweepSummary> {
  return sweepWith(new Files(), study, options);
}
