// Dense vectors, products and factorisations.
export { partialCholesky } from './cholesky';
export { firstDenseAsymmetry, permuteRows, setIdentity, transposeMatrix } from './copy';
export { gemm, syrk } from './gemm';
export { gemv } from './gemv';
export { eliminateLu } from './lu';
export { applyQ, factorQr } from './qr';
export { eigenSymmetric, orthogonalizeColumns } from './spectral';
export { solveLower, solveTriangle } from './triangular';
export { axpy, divide, dot, euclideanNorm, fillRandom, firstNonFinite, largestMagnitude, scale } from './vector';
