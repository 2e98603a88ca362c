import { type PlateBucklingResult, plateBuckling } from '../../problems/plate/modes';
import type { Kind } from '../kind';
import { modeFigures } from './plate-modes';

export const plateBucklingKind: Kind<PlateBucklingResult> = {
  title: 'Buckling of a plate',
  // A steel web panel in newtons and metres, compressed along its length.
  starter: {
    shape: { type: 'rectangle', width: 1.5, height: 0.6 },
    material: { E: 210e9, nu: 0.3, thickness: 0.008 },
    edges: 'simple',
    membrane: { xx: -400000 },
    options: { count: 3 },
  },
  solve: plateBuckling,
  tables: ({ factors }) => [
    {
      title: 'Modes',
      header: ['Mode', 'Load factor'],
      rows: factors.map((factor, i) => [`mode${i + 1}`, factor]),
      notes: ['The plate buckles when the membrane forces are multiplied by the lowest factor.'],
    },
  ],
  figures: (result) => modeFigures(result, result.factors.length),
};
