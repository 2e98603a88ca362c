export { problemKinds, starterFile } from './study/kinds/registry';
export type { RunOptions } from './study/run';
export { runProblem } from './study/run';
