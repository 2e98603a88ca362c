export type { Body, Symmetry } from './problems/body';
export type { Profile } from './problems/profile';
