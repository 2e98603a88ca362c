// Orderings, sparse factorisations and preconditioners.
export { buildTree, mergeFronts, treeBytes } from './analysis';
export { equilibrate, matchRows, scaleRows } from './balance';
export { choleskyOfElements, choleskyOfRows, choleskyPivotRatios } from './cholesky';
export { groupUnknowns, joinNodes, listNodes } from './elements';
export { factorIncomplete, solveIncomplete } from './incomplete';
export { orderFronts, orderingBytes } from './ordering';
export { factorPivoted, solvePivoted } from './pivoting';
export {
  areIntsEqual,
  firstAsymmetry,
  firstOutOfRange,
  groupTriplets,
  multiplySparse,
  sparseResidual,
  sumDuplicates,
  transposeRows,
  unitePatterns,
} from './rows';
export { solveSparseCholesky } from './sweeps';
