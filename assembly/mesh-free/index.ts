// Bases of exact biharmonic functions.
export { goursatTerms } from './goursat';
