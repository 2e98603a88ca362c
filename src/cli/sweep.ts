// nabla4 sweep and nabla4 worker
import { closeSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, Nabla4Error } from '../core/errors';
import { quote } from '../io/decode';
import { printable } from '../study/summary';
import { linesOf, parseRow } from '../sweep/journal';
import { type SweepSummary, sweepWith } from '../sweep/run';
import { runWorker } from '../sweep/worker';
import { Files } from './files';
import { eraseLine, type Terminal } from './terminal';

export interface SweepFlags {
  out: string;
  csv?: string;
  workers?: string;
  redis?: string;
}

function parseWorkers(text?: string): number | undefined {
  if (text !== undefined && !/^\d{1,4}$/.test(text))
    throw new InputError(`--workers is ${quote(text)}; expected a whole number.`);
  return text === undefined ? undefined : Number(text);
}

/** Runs work that Ctrl-C and a request to terminate stop in good order. */
async function untilInterrupted<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const names = ['SIGINT', 'SIGTERM'];
  for (const name of names) process.once(name, abort);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of names) process.off(name, abort);
  }
}

function formatDuration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A bar on a screen, and a line every few seconds in a log. */
function progressBar({ error, columns }: Terminal): (summary: SweepSummary) => void {
  const start = performance.now();
  let shown = columns ? -Infinity : start;
  return ({ total, done, failed, resumed }) => {
    const now = performance.now();
    if (now - shown < (columns ? 100 : 5000)) return;
    shown = now;
    const left =
      done > resumed ? `, ${formatDuration((((now - start) / 1000) * (total - done)) / (done - resumed))} left` : '';
    const bar = '#'.repeat(Math.floor((24 * done) / total)).padEnd(24, '-');
    const line = `[${bar}] ${done} of ${total}${failed > 0 ? `, ${failed} failed` : ''}${left}`;
    error(columns ? eraseLine + line.slice(0, columns - 1) : `${line}\n`);
  };
}

const noticesOn =
  ({ error, columns }: Terminal) =>
  (notice: string): void =>
    error(`${columns ? eraseLine : ''}${printable(notice)}\n`);

function firstError(path: string): string | undefined {
  const descriptor = openSync(path, 'r');
  try {
    for (const { text } of linesOf(descriptor)) {
      const row = parseRow(text);
      if (row && 'error' in row) return row.error;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

export async function sweepCommand(path: string, { workers, ...flags }: SweepFlags, terminal: Terminal): Promise<void> {
  const files = new Files();
  const onNotice = noticesOn(terminal);
  const options = {
    ...flags,
    workers: parseWorkers(workers),
    directory: dirname(path),
    onProgress: progressBar(terminal),
    onNotice,
  };
  const { total, done, failed, resumed } = await untilInterrupted((signal) =>
    sweepWith(files, files.read(path), { ...options, signal }),
  );
  onNotice(
    `${flags.out} has ${done} of ${total} cases: ${done - failed} solved, ${failed} failed${resumed > 0 ? `, ${resumed} from earlier runs` : ''}.`,
  );
  if (done < total) throw new Nabla4Error('The sweep was stopped. The same command resumes it.');
  if (failed === total)
    throw new Nabla4Error(`No case was solved. Each row has its error; the first is: ${firstError(flags.out)}`);
}

export function workerCommand(
  { redis, workers }: { redis: string; workers?: string },
  terminal: Terminal,
): Promise<void> {
  return untilInterrupted((signal) =>
    runWorker({ redis, workers: parseWorkers(workers), signal, onNotice: noticesOn(terminal) }),
  );
}
