// Three-point schemes for fourth-order equations, in the values and slopes at the nodes.
export { applyClampedGreen } from './green';
export { offStepBlocks, offStepTerms, relaxOffStep } from './off-step';
