// Dense vectors, products and factorisations.
export { axpy, dot, firstNonFinite, scale } from './vector';
