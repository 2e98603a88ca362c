// What each thread of a pool runs. It is built as dist/sweep-thread.js.
export { solveTask as default } from './task';
