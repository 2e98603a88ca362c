// Threads that solve cases.
import { pathToFileURL } from 'node:url';
import { failureOf, type Outcome } from './task';

export interface Pool {
  /** A thread that dies gives an outcome too. */
  solve(task: unknown): Promise<Outcome>;
  close(): Promise<void>;
}

export async function startPool(threads: number): Promise<Pool> {
  const { Tinypool } = await import('tinypool');
  // The CommonJS build has a path here.
  const own = import.meta.url;
  const filename = new URL('./sweep-thread.js', own.startsWith('file:') ? own : pathToFileURL(own)).href;
  // The program's own flags, such as --input-type, may not suit a thread.
  const pool = new Tinypool({ filename, minThreads: threads, maxThreads: threads, execArgv: [] });
  return { solve: (task) => pool.run(task).catch(failureOf), close: () => pool.destroy() };
}
