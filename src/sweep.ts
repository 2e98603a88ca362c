export type { SweepRow } from './sweep/journal';
export type { SweepOptions, SweepSummary } from './sweep/run';
export { runSweep } from './sweep/run';
export type { Study } from './sweep/study';
export type { WorkerOptions } from './sweep/worker';
export { runWorker } from './sweep/worker';
