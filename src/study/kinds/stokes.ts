import type { StokesResult } from '../../problems/stokes/problem';
import { solveStokes } from '../../problems/stokes/solve-stokes';
import type { Kind, Table } from '../kind';
import { extremesTable } from '../summary';

function edgeTable({ forces, torques, fluxes }: StokesResult): Table {
  return {
    title: 'Edges',
    header: ['Edge', 'Force x', 'Force y', 'Torque', 'Outflow'],
    rows: Object.entries(forces).map(([name, force]) => [name, ...force, torques[name], fluxes[name]]),
    notes: ['Forces are those of the fluid on the edge, per unit depth. Torques are about the origin.'],
  };
}

const stokesKind: Kind<StokesResult> = {
  title: 'Stokes flow',
  starter: {
    shape: { type: 'rectangle', width: 6, height: 2, origin: [-3, -1], holes: [{ type: 'circle', radius: 0.5 }] },
    viscosity: 1,
    edges: { left: { velocity: ['1 - y^2', 0] }, right: 'outflow' },
    probes: [[0, 0.75]],
  },
  solve: solveStokes,
  tables: (result) => [extremesTable(result, 'Extremes', () => true), edgeTable(result)],
  figures: (result) => ['speed', 'pressure', 'vorticity'].map((field) => ({ of: result, options: { field } })),
};

export const stokesKinds: Record<string, Kind> = { stokes: stokesKind };
