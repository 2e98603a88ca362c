// Advection and diffusion along the lines of a grid.
export { addLineProduct, advectLines } from './lines';
export { writeTransportLine } from './stencils';
