// Dense vectors, products and factorisations.
export { partialCholesky } from './cholesky';
export { fillSequence, firstDenseAsymmetry, permuteRows, setIdentity, transposeMatrix } from './copy';
export { gemm, syrk } from './gemm';
export { gemv } from './gemv';
export { eliminateLu, luPivotRatios } from './lu';
export { applyQ, factorQr } from './qr';
export { eigenSymmetric, orthogonalizeColumns } from './spectral';
export { solveLower, solveTriangle } from './triangular';
export {
  axpy,
  divide,
  dot,
  euclideanNorm,
  fillRandom,
  firstNonFinite,
  largestMagnitude,
  scale,
  scaleEach,
} from './vector';
