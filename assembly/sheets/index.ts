// Vortex sheets, plane and axisymmetric.
export { sheetKernel } from './kernel';
