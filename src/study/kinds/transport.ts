import { formatPoint } from '../../core/text';
import { solveTransport, type TransportResult } from '../../problems/transport/solve-transport';
import type { Kind } from '../kind';

const transportKind: Kind<TransportResult> = {
  title: 'Advection and diffusion',
  // A pulse that makes a quarter turn.
  starter: {
    box: [
      [-1.2, 1.2],
      [-1.2, 1.2],
    ],
    velocity: ['-y', 'x'],
    diffusivity: 0.005,
    initial: 'exp(-20 * ((x - 0.5)^2 + y^2))',
    time: 1.57,
    outputTimes: [0, 0.8],
    probes: [[0, 0.5]],
  },
  solve: solveTransport,
  cases: ({ snapshots }) => Object.fromEntries(snapshots.map((snapshot) => [`t=${snapshot.time}`, snapshot])),
  tables: ({ snapshots }) => [
    {
      title: 'Outputs',
      header: ['Time', 'Peak', 'at', 'Mass', 'L² norm'],
      rows: snapshots.map(({ time, peak, mass, norm }) => [time, peak.value, formatPoint(peak.at), mass, norm]),
    },
  ],
  figures: ({ snapshots }) => snapshots.slice(-6).map((of) => ({ of, options: {} })),
};

export const transportKinds: Record<string, Kind> = { transport: transportKind };
