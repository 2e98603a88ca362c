// A worker that takes the cases of every sweep on one Redis.
import { availableParallelism } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import * as v from 'valibot';
import { callback, integerFrom, object, parse } from '../core/schema';
import { startPool } from './pool';
import { connect, type Link, queueName, type Signal, whenAborted } from './redis';

export interface WorkerOptions {
  /** Such as redis://host:6379. */
  redis: string;
  /** Threads. Default: one for each core. */
  workers?: number;
  /** Stops it. Cases in hand go back to the queue. */
  signal?: Signal;
  /** Hears of a lost connection. */
  onNotice?: (notice: string) => void;
}

export const mostWorkers = 1024;
export const controlEntries = {
  signal: v.optional(v.instance(AbortSignal, 'an AbortSignal')),
  onNotice: v.optional(callback<(notice: string) => void>()),
};

/** A case whose worker has been silent for this long goes to another. Solving is on other threads, so it never silences one. */
const lockMs = 6000;

/** Returns the function that stops it. */
export async function startWorker(
  { bullmq, connection, onError }: Link,
  threads: number,
): Promise<() => Promise<void>> {
  const pool = await startPool(threads);
  let isStopping = false;
  const solve = async ({ data }: { data: unknown }): Promise<unknown> => {
    const outcome = await pool.solve(data);
    // Closing the pool fails the cases in hand, which is no fault of theirs.
    return isStopping ? new Promise(() => {}) : outcome;
  };
  // One more than the threads hides the time on the network.
  const worker = new bullmq.Worker(queueName, solve, {
    connection,
    concurrency: threads + 1,
    lockDuration: lockMs,
    stalledInterval: lockMs / 2,
    maxStalledCount: 8,
    drainDelay: 1,
  });
  worker.on('error', (error) => isStopping || onError(error));
  return async () => {
    isStopping = true;
    await Promise.all([pool.close(), Promise.race([worker.close(true), sleep(2000, undefined, { ref: false })])]);
  };
}

/** Solves cases until `signal` fires. It runs no code from a job, and opens no path that one names. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const schema = object({ redis: v.string(), workers: v.optional(integerFrom(1, mostWorkers)), ...controlEntries });
  const { redis, workers = availableParallelism(), signal, onNotice } = parse(schema, options, 'options');
  const stop = await startWorker(await connect(redis, onNotice), workers);
  onNotice?.(`Waiting for cases, with ${workers} ${workers === 1 ? 'thread' : 'threads'}.`);
  await whenAborted(signal);
  await stop();
}
