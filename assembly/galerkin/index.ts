export { mixRowPairs, packLower, scatterColumns } from './blocks';
export { applyOperators, invertMaps, tabulateRecurrence } from './jets';
