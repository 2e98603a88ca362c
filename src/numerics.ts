// nabla4/numerics: the kernels on their own, over Float64Arrays.
export { ConvergenceError, InputError, LimitError, Nabla4Error, SingularMatrixError } from './core/errors';
export {
  type Eigensystem,
  leastSquares,
  type QrDecomposition,
  qr,
  type SingularValueDecomposition,
  svd,
  symmetricEigen,
} from './linalg/dense/decompositions';
export { type DenseMatrix, type DenseMatrixEntries, denseMatrix, multiplyMatrices } from './linalg/dense/matrix';
export { type EigenOptions, eigenNear } from './linalg/eigen/shift-invert';
export {
  conjugateGradient,
  type GmresOptions,
  gmres,
  type IterativeOptions,
  type IterativeSolution,
} from './linalg/krylov/solvers';
export { cholesky, type Factorization, lu, type Matrix } from './linalg/matrix';
export { type SparseMatrix, type SparseMatrixEntries, sparseMatrix } from './linalg/sparse/matrix';
