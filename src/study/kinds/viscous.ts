import { formatPoint } from '../../core/text';
import type { BodyFlowResult } from '../../problems/body-flow/problem';
import { solveBodyFlow } from '../../problems/body-flow/solve-body-flow';
import type { ChannelResult } from '../../problems/channel/problem';
import { solveChannelFlow } from '../../problems/channel/solve-channel-flow';
import type { NavierStokesResult } from '../../problems/navier-stokes/problem';
import { solveNavierStokes } from '../../problems/navier-stokes/solve-navier-stokes';
import { type ShearFlowResult, solveShearFlow } from '../../problems/shear/solve-shear-flow';
import type { Figure, Kind, Table } from '../kind';
import { extremesTable } from '../summary';

/** A coordinate that is only the others' rounding error reads 0. */
const withoutRounding = (point: number[]): number[] =>
  point.map((x) => (Math.abs(x) < 1e-12 * Math.hypot(...point) ? 0 : x));

/** Null reads "none", and an undefined quantity is left out. */
export function quantityTable(title: string, quantities: Record<string, number | number[] | null | undefined>): Table {
  const rows = Object.entries(quantities).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, Array.isArray(value) ? formatPoint(withoutRounding(value)) : (value ?? 'none')]],
  );
  return { title, header: ['Quantity', 'Value'], rows };
}

/** The default field, then the named charts. */
export const figuresWith =
  (...charts: string[]) =>
  (result: object): Figure[] => [
    { of: result, options: {} },
    ...charts.map((chart) => ({ of: result, options: { chart } })),
  ];

const channelKind: Kind<ChannelResult> = {
  title: 'Channel flow',
  starter: {
    x: [0, 8],
    lower: { y: '-0.5 * (1 + tanh(3 * (x - 2)))' },
    upper: { y: 1 },
    inflow: '6 * y * (1 - y)',
    viscosity: 0.02,
    probes: [[4, 0.5]],
  },
  solve: solveChannelFlow,
  tables: ({ flux, pressureDrop, separations, gridQuality }) => [
    quantityTable('Flow', {
      Flux: flux,
      'Pressure drop': pressureDrop,
      'Largest distortion of streamlines': gridQuality.maxDistortion.value,
    }),
    {
      title: 'Separations',
      header: ['Wall', 'From', 'To'],
      rows: separations.map(({ wall, from, to }) => [wall, from, to]),
    },
  ],
  figures: figuresWith('wallVorticity', 'wallPressure'),
};

const shearKind: Kind<ShearFlowResult> = {
  title: 'Inviscid shear flow past a body',
  starter: { body: { type: 'circle', radius: 0.5 }, upstream: '1 + 0.4 * y', probes: [[0, 1]] },
  solve: solveShearFlow,
  tables: ({ maxSpeed }) => [quantityTable('Surface', { 'Largest speed': maxSpeed.value, at: maxSpeed.at })],
  figures: figuresWith('surfaceSpeed'),
};

const bodyKind: Kind<BodyFlowResult> = {
  title: 'Steady flow past a body',
  starter: { body: { type: 'circle', radius: 0.5 }, reynolds: 40, probes: [[1.5, 0]] },
  solve: solveBodyFlow,
  tables: (result) => [
    quantityTable('Body', {
      'Drag coefficient': result.dragCoefficient,
      'of which pressure': result.pressureDrag,
      'from dissipation': result.dissipationDrag,
      Separation: result.separation,
      'End of the eddy': result.eddyEnd,
      'Pressure, nose less tail': result.pressureDifference,
    }),
  ],
  figures: figuresWith('surfacePressure', 'surfaceVorticity'),
};

const navierStokesKind: Kind<NavierStokesResult> = {
  title: 'Steady viscous flow',
  starter: {
    shape: { type: 'rectangle', width: 1, height: 1 },
    viscosity: 0.0025,
    edges: { top: { velocity: [1, 0] } },
    probes: [[0.5, 0.5]],
  },
  solve: solveNavierStokes,
  tables: (result) => [
    extremesTable(result, 'Extremes', () => true),
    {
      title: 'Forces',
      header: ['Hole', 'x', 'y'],
      rows: Object.entries(result.forces).map(([name, force]) => [name, ...force]),
    },
  ],
  figures: (result) => ['speed', 'pressure', 'vorticity'].map((field) => ({ of: result, options: { field } })),
};

export const viscousKinds: Record<string, Kind> = {
  'channel-flow': channelKind,
  'shear-flow': shearKind,
  'body-flow': bodyKind,
  'navier-stokes': navierStokesKind,
};
