// Dense vectors, products and factorisations.
export { partialCholesky } from './cholesky';
export { gemm, syrk } from './gemm';
export { gemv } from './gemv';
export { solveLower } from './triangular';
export { axpy, dot, firstNonFinite, scale } from './vector';
