// Every kernel that TypeScript may call. Kernels take pointers and sizes, never allocate, and return a status code
// where they can fail. Matrices are column-major.
export * from './approximation';
export * from './cells';
export * from './collocation';
export * from './compact';
export * from './dense';
export * from './lines';
export * from './sparse';

/** The first byte past the kernels' static data. TypeScript manages all memory from here on. */
export function heapStart(): usize {
  return __heap_base;
}
