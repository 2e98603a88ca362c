import { drops } from './cases/drops';
import { beams, equations } from './cases/equations';
import { idealFlow } from './cases/ideal-flow';
import { plateEigenvalues, thickPlates, thinPlates } from './cases/plates';
import { layers, viscousFlow } from './cases/viscous-flow';

/** In the order of docs/validation.md. */
export const sections = [
  thinPlates,
  thickPlates,
  plateEigenvalues,
  beams,
  equations,
  viscousFlow,
  layers,
  idealFlow,
  drops,
];
