// Quadrature, splines and transforms.
export { fourierRows, multiplyRows } from './fourier';
export { combineBasis, evaluatePieces, indexSpans, locateSpans, quotientStep, splineBasis } from './splines';
