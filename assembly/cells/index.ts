// Polynomials, matrices and fields on triangular cells.
export { applyBending, applyPacked, applyTerms, integrateLoad } from './apply';
export { condenseCells, eliminateInterior, restoreInterior } from './condense';
export { evaluateCells, tabulateDubiner } from './dubiner';
export { hessianMatrix } from './general';
export { doubleLayers } from './layers';
export { recoverFields } from './recover';
