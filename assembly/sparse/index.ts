// Orderings, sparse factorisations and Krylov steps.
export { buildTree, mergeFronts, singleNodes, treeBytes } from './analysis';
export { choleskyOfElements, choleskyOfRows } from './cholesky';
export { groupUnknowns, joinNodes, listNodes } from './elements';
export { orderFronts, orderingBytes } from './ordering';
export {
  areIntsEqual,
  firstAsymmetry,
  firstOutOfRange,
  groupTriplets,
  multiplySparse,
  sumDuplicates,
  transposeRows,
  unitePatterns,
} from './rows';
export { solveSparseCholesky } from './sweeps';
