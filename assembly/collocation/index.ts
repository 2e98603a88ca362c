// Gauss collocation for fourth-order equations on a line.
export { backSubstituteCells, condenseLineCells, forwardSubstituteCells, integrateCells } from './cells';
export { addLinks, applyLinks } from './links';
export { expandCells, sampleSeries } from './series';
