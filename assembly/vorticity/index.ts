// Spectral elements on quadrilaterals, and the tape of difference equations.
export { addScattered, addTensorForm } from './forms';
export { differentiateTape, evaluateTape } from './tape';
