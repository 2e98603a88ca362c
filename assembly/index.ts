// Every kernel that TypeScript may call. Kernels take pointers and sizes, never allocate, and return a status code
// where they can fail. Matrices are column-major.
export * from './approximation';
export * from './boundary-layer';
export * from './cells';
export * from './collocation';
export * from './compact';
export * from './dense';
export * from './galerkin';
export * from './lines';
export * from './mesh-free';
export * from './rectangle';
export * from './sheets';
export * from './sparse';
export * from './stokes-rings';
export * from './transport';
export * from './vorticity';

/** The first byte past the kernels' static data. TypeScript manages all memory from here on. */
export function heapStart(): usize {
  return __heap_base;
}
