// Difference schemes on a uniform grid over a rectangle.
export { coupleWalls, solveModes } from './modes';
export { applyStencil } from './stencil';
