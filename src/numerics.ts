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
export { type BandedEntries, bandedMatrix, solveBanded } from './linalg/lines/band';
export { type BlockTridiagonalEntries, blockTridiagonalMatrix, solveBlockTridiagonal } from './linalg/lines/blocks';
export { factorLines, type LineSystems, solveLines, solvePentadiagonal, solveTridiagonal } from './linalg/lines/lines';
export { type GridStencil, type RelaxOptions, relax } from './linalg/lines/relax';
export { cholesky, type Factorization, lu, type Matrix } from './linalg/matrix';
export { type SparseMatrix, type SparseMatrixEntries, sparseMatrix } from './linalg/sparse/matrix';
export { fft, type SineTransformOptions, sineTransform, type TransformOptions } from './linalg/transforms/transforms';
export { type ClampedBiharmonic, type ClampedInterval, clampedBiharmonic } from './methods/compact/clamped';
export { type CompactBiharmonic, type CompactGrid, compactBiharmonic } from './methods/compact/operator';
export {
  type BranchPoint,
  type ContinuationOptions,
  type ContinuationResult,
  type ContinuationSystem,
  continuation,
} from './numerics/nonlinear/continuation';
export {
  type DampedSolver,
  type LeastSquaresSystem,
  type LevenbergMarquardtOptions,
  type LevenbergMarquardtResult,
  levenbergMarquardt,
} from './numerics/nonlinear/levenberg-marquardt';
export {
  type LinearSolver,
  type NewtonOptions,
  type NewtonResult,
  type NonlinearSystem,
  newton,
} from './numerics/nonlinear/newton';
export { gaussJacobi, gaussLegendre, gaussLobatto, type QuadratureRule } from './numerics/quadrature/gauss';
export { tetrahedronRule, triangleRule } from './numerics/quadrature/simplex';
export { weightedSums } from './numerics/quadrature/sums';
export { type TanhSinhRule, tanhSinh } from './numerics/quadrature/tanh-sinh';
export { type BasisValues, bsplineBasis, type SplineBasis } from './numerics/splines/basis';
export {
  type GridSplineData,
  interpolateGrid,
  interpolateSpline,
  type SplineData,
  type SplineEnd,
} from './numerics/splines/interpolation';
export {
  type BSpline,
  type BSplineDefinition,
  bspline,
  type TensorSpline,
  type TensorSplineDefinition,
  tensorSpline,
} from './numerics/splines/spline';
export type { DivDivSequence, Piecewise } from './problems/div-div-sequence';
export { divDivSequence } from './problems/div-div-sequence';
export type { HelmholtzDecomposition } from './problems/helmholtz';
export { helmholtzDecomposition } from './problems/helmholtz';
