import { solveBiharmonic } from '../../problems/biharmonic/solve-biharmonic';
import { solvePolyharmonic } from '../../problems/polyharmonic/solve-polyharmonic';
import type { Kind } from '../kind';
import { extremesTable } from '../summary';

const biharmonicKind: Kind = {
  title: 'Biharmonic equation',
  // The stream function of slow flow in a cavity with a moving lid.
  starter: {
    domain: { type: 'rectangle', width: 1, height: 1 },
    load: 0,
    boundary: { top: { value: 0, normalDerivative: '16 * x^2 * (1 - x)^2' }, default: 'clamped' },
    probes: [[0.5, 0.5]],
  },
  solve: solveBiharmonic,
  tables: (result) => [extremesTable(result, 'Extremes', (field) => !field.startsWith('hessian'))],
  figures: (result) => ['value', 'laplacian'].map((field) => ({ of: result, options: { field } })),
};

const polyharmonicKind: Kind = {
  ...biharmonicKind,
  title: 'Polyharmonic equation',
  starter: {
    domain: { type: 'rectangle', width: 2, height: 1 },
    order: 3,
    load: -1,
    boundary: { left: 'clamped', default: { laplacians: [0, 0, 0] } },
    probes: [[1, 0.5]],
  },
  solve: solvePolyharmonic,
  figures: (result) => [{ of: result, options: {} }],
};

export const biharmonicKinds: Record<string, Kind> = { biharmonic: biharmonicKind, polyharmonic: polyharmonicKind };
