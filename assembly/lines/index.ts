// Tridiagonal, banded and block solves, and relaxation sweeps.
export { factorBand, factorSymmetricBand, findBandAsymmetry, solveBand, solveSymmetricBand } from './band';
export { addLineDiagonal, factorPanel, overshoot, solvePanels, solvePivotedLines } from './batch';
export { blocksToBand, factorBlocks, padBlocks, solveBlocksTransposed } from './blocks';
export { copyColumns, subtractProducts } from './columns';
export { movePanel } from './grid';
export { largestResidual, relaxGroups, relaxPoints, sweepFivePoint } from './relaxation';
export { solveTridiagonal, solveTridiagonalLines } from './tridiagonal';
