// Runs cases on a queue. Redis holds only those in flight, and may lose them: what is not in the output is sent again.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job, Queue } from 'bullmq';
import { isRecord } from '../core/schema';
import { type Link, queueName, type Signal, whenAborted } from './redis';
import type { Cases } from './study';
import type { Outcome } from './task';

export interface Work {
  cases: Cases;
  missing: Iterator<number>;
  finish(index: number, outcome: Outcome): void;
  signal?: Signal;
}

const pollMs = 20;
/** How often to look for cases that Redis has lost. */
const auditMs = 2000;
/** What a sweep that is never resumed leaves in Redis goes after a day. */
const keep = { age: 86_400 };

/** Only the known fields, since anything may have written to the queue. */
function outcomeOf({ returnvalue: value, failedReason }: Job): Outcome {
  if (isRecord(value) && isRecord(value.result)) return { result: value.result };
  if (isRecord(value) && typeof value.error === 'string')
    return { error: value.error, errorType: String(value.errorType) };
  return { error: `No worker finished this case: ${failedReason}`, errorType: 'Error' };
}

async function coordinate(queue: Queue, { onError }: Link, { cases, missing, finish, signal }: Work): Promise<void> {
  const window = Math.max(
    16,
    Math.min(1024, Math.floor(2 ** 26 / (cases.fileBytes + JSON.stringify(cases.task(0).problem).length))),
  );
  const prefix = `${cases.fingerprint}-`;
  const flying = new Map<string, number>();
  const send = (ids: string[]): Promise<unknown> =>
    queue.addBulk(
      ids.map((jobId) => ({
        name: 'case',
        data: cases.task(flying.get(jobId) as number),
        opts: { jobId, removeOnComplete: keep, removeOnFail: keep },
      })),
    );
  const exchange = async (fresh: string[], isAudit: boolean): Promise<Job[]> => {
    const ids = isAudit ? [...flying.keys()] : [];
    const states = await Promise.all(ids.map((id) => queue.getJobState(id)));
    await send(isAudit ? ids.filter((_, i) => states[i] === 'unknown') : fresh);
    const ended = (await queue.getRanges(['completed', 'failed'], 0, -1)).filter((id) => id.startsWith(prefix));
    return (await Promise.all(ended.map((id) => queue.getJob(id)))).filter(
      (job): job is Job => job?.finishedOn !== undefined,
    );
  };
  const survive = (error: Error): Job[] => {
    onError(error);
    return [];
  };
  for (let audited = performance.now(); !signal?.aborted; await sleep(pollMs)) {
    const fresh: string[] = [];
    for (
      let next = flying.size < window && missing.next();
      next && !next.done;
      next = flying.size < window && missing.next()
    ) {
      flying.set(prefix + next.value, next.value);
      fresh.push(prefix + next.value);
    }
    if (flying.size === 0) return;
    const isAudit = performance.now() - audited > auditMs;
    if (isAudit) audited = performance.now();
    const ended = await exchange(fresh, isAudit).catch(survive);
    if (signal?.aborted) return;
    for (const job of ended) {
      // One that an earlier run sent counts too.
      const index = Number(job.id?.slice(prefix.length));
      if (Number.isInteger(index) && index >= 0 && index < cases.count) finish(index, outcomeOf(job));
      flying.delete(job.id as string);
    }
    await Promise.all(ended.map((job) => queue.remove(job.id as string))).catch(survive);
  }
}

export async function runOnQueue(link: Link, work: Work): Promise<void> {
  const queue = new link.bullmq.Queue(queueName, { connection: link.connection, streams: { events: { maxLen: 100 } } });
  queue.on('error', link.onError);
  try {
    await Promise.race([coordinate(queue, link, work), whenAborted(work.signal)]);
  } finally {
    await Promise.race([queue.close(), sleep(2000, undefined, { ref: false })]);
  }
}
