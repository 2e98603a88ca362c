import { type BeamModesResult, beamModes } from '../../problems/beam/modes';
import { type BeamResult, solveBeam } from '../../problems/beam/solve-beam';
import type { Kind } from '../kind';
import { extremesTable } from '../summary';
import { reactionTable } from './plate';
import { frequencyTable } from './plate-modes';

/** A steel beam over two spans, in newtons, metres and kilograms. */
const starterBeam = {
  length: 10,
  stiffness: 4.9e7,
  massPerLength: 66,
  ends: { left: 'clamped', right: 'simple' },
  supports: [{ type: 'point', at: 6 }],
};

export const beamKind: Kind<BeamResult> = {
  title: 'Beam in bending',
  starter: {
    ...starterBeam,
    loads: [
      { type: 'distributed', value: 12000 },
      { type: 'point', at: 3, force: 40000 },
    ],
    probes: [3, 8],
  },
  solve: solveBeam,
  tables: (result) => [
    extremesTable(result, 'Extremes', () => true),
    reactionTable({ Force: { reactions: { ...result.reactions, edges: result.reactions.ends } } }, 'end'),
  ],
  figures: (result) => [{ of: result, options: {} }],
};

export const beamModesKind: Kind<BeamModesResult> = {
  title: 'Natural frequencies of a beam',
  starter: { ...starterBeam, options: { count: 6 } },
  solve: beamModes,
  tables: ({ frequencies }) => [frequencyTable(frequencies)],
  figures: (result) => [{ of: result, options: {} }],
};
