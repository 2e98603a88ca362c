import { type BvpResult, solveBvp } from '../../problems/bvp/solve-bvp';
import type { Kind } from '../kind';
import { extremesTable } from '../summary';

export const bvpKind: Kind<BvpResult<number | number[]>> = {
  title: 'Fourth-order boundary value problem',
  // Flow between porous discs.
  starter: { interval: [0, 1], f: '5 * u * d3u', left: { u: 0, du: 0 }, right: { u: 1, du: 0 }, probes: [0.5] },
  solve: solveBvp,
  tables: (result) => [
    extremesTable(result, 'Extremes', () => true),
    {
      title: 'Folds',
      header: ['Fold', 'Parameter'],
      rows: (result.branch?.folds ?? []).map(({ parameter }, i) => [`fold${i + 1}`, parameter]),
    },
  ],
  figures: (result) => [{ of: result, options: { mesh: true } }],
};
