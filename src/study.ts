export type { RunOptions } from './study/run';
export { runProblem } from './study/run';
