import { optimizeSuction, type SuctionResult } from '../../problems/boundary-layer/optimize-suction';
import { type BoundaryLayerResult, solveBoundaryLayer } from '../../problems/boundary-layer/solve-boundary-layer';
import type { Kind, Table } from '../kind';

const endTable = ({ separation, end }: BoundaryLayerResult): Table => ({
  title: separation === null ? 'At the end, still attached' : 'At separation',
  header: ['Quantity', 'Value'],
  rows: Object.entries(end),
});

const layerKind: Kind<BoundaryLayerResult> = {
  title: 'Laminar boundary layer',
  // Air at 5 m/s past a cylinder of radius 0.1 m, with the outer velocity of potential flow.
  starter: { x: [0, 0.3], viscosity: 1.5e-5, outerVelocity: '10 * sin(x / 0.1)', wallVelocity: 0, probes: [0.1] },
  solve: solveBoundaryLayer,
  tables: (result) => [endTable(result)],
  figures: (of) => [
    { of, options: {} },
    { of, options: { chart: 'profiles' } },
  ],
};

const suctionKind: Kind<SuctionResult> = {
  title: 'Optimal wall suction',
  // A slowing stream would separate at x = 0.96.
  starter: {
    x: [0, 1],
    viscosity: 1.5e-5,
    outerVelocity: '8 - x',
    target: '7 * (1 - exp(-y / 0.001))',
    bounds: [-0.05, 0],
    penalties: { smoothness: 0.01 },
  },
  solve: optimizeSuction,
  tables: ({ history, mismatch, layer }) => [
    {
      title: 'Optimisation',
      header: ['Quantity', 'Value'],
      rows: [
        ['iterations', history.length - 1],
        ['first cost', history[0]],
        ['cost', history[history.length - 1]],
        ['mismatch', mismatch],
      ],
    },
    endTable(layer),
  ],
  figures: (of) => [undefined, 'profiles', 'history'].map((chart) => ({ of, options: { chart } })),
};

export const boundaryLayerKinds: Record<string, Kind> = {
  'boundary-layer': layerKind,
  'optimize-suction': suctionKind,
};
