import { type EddyRangeResult, findEddyRange } from '../../problems/body-flow/find-eddy-range';
import { type OrthogonalGridResult, orthogonalGrid } from '../../problems/drop/orthogonal-grid';
import type { DropResult } from '../../problems/drop/problem';
import { solveDrop } from '../../problems/drop/solve-drop';
import { type SlipLayerResult, solveSlipLayer } from '../../problems/drop/solve-slip-layer';
import { evolveDrop } from '../../problems/wall-drop/evolve-drop';
import type { EvolveDropResult } from '../../problems/wall-drop/problem';
import { type PendantDropResult, solvePendantDrop } from '../../problems/wall-drop/solve-pendant-drop';
import { solveWallApproach, type WallApproachResult } from '../../problems/wall-drop/solve-wall-approach';
import type { Kind } from '../kind';
import { figuresWith, quantityTable } from './viscous';

const dropKind: Kind<DropResult> = {
  title: 'Steady drop or bubble',
  starter: { reynolds: 100, weber: 4, viscosityRatio: 4, densityRatio: 0.91, probes: [[2, 0]] },
  solve: solveDrop,
  tables: (result) => [
    quantityTable('Drop', {
      'Reynolds number': result.reynolds,
      'Weber number': result.weber,
      'Terminal speed': result.terminalSpeed,
      'Drag coefficient': result.dragCoefficient,
      'from dissipation': result.dissipationDrag,
      'of a sphere, by Rivkind and Ryskin': result.correlations.rivkindRyskin,
      'Aspect ratio': result.aspectRatio,
      Separation: result.separation,
    }),
    {
      title: 'Eddies',
      header: ['Eddy', 'From', 'To'],
      rows: result.eddies.map(({ from, to, isAttached }) => [isAttached ? 'attached' : 'detached', from, to]),
    },
  ],
  figures: figuresWith('surfaceSpeed', 'surfacePressure'),
};

const pendantKind: Kind<PendantDropResult> = {
  title: 'Pendant or sessile drop',
  starter: { bond: 2.8, volume: 2 },
  solve: solvePendantDrop,
  tables: ({ height, contactAngleDeg, apexCurvature }) => [
    quantityTable('Drop', {
      Height: height,
      'Contact angle, degrees': contactAngleDeg,
      'Curvature at the apex': apexCurvature,
    }),
  ],
  figures: figuresWith('branch'),
};

const approachKind: Kind<WallApproachResult> = {
  title: 'Approach to a wall',
  starter: { gap: 0.5, viscosityRatio: 1 },
  solve: solveWallApproach,
  tables: ({ dragFactor, centroidSpeed }) => [
    quantityTable('Body', { 'Drag factor': dragFactor, 'Speed under buoyancy': centroidSpeed }),
  ],
  figures: figuresWith(),
};

const evolveKind: Kind<EvolveDropResult> = {
  title: 'Drop at a wall, in time',
  starter: {
    shape: { type: 'gaussian', contactRadius: 2, height: 0.8, width: 1.2 },
    viscosityRatio: 0.2,
    surfaceTension: 0.05,
    buoyancy: 1,
    injection: { rate: 0.1, radius: 0.4 },
    time: 16,
  },
  solve: evolveDrop,
  tables: (result) => [
    quantityTable('At the end', {
      Time: result.time,
      Height: result.height,
      Volume: result.volume,
      'Ascent rate': result.ascentRate,
      'Neck radius': result.neckRadius,
      'Contact angle, degrees': result.contactAngleDeg,
    }),
  ],
  figures: figuresWith('height', 'ascentRate'),
};

const gridKind: Kind<OrthogonalGridResult> = {
  title: 'Orthogonal grid',
  starter: { boundary: { type: 'ellipse', radii: [0.7, 1] }, side: 'exterior', clustering: 0.4 },
  solve: orthogonalGrid,
  tables: ({ skewness }) => [quantityTable('Grid', { Skewness: skewness })],
  figures: figuresWith(),
};

const slipLayerKind: Kind<SlipLayerResult> = {
  title: 'Boundary layer on a shear-free surface',
  starter: { length: Math.PI, radius: 'sin(x)', outerVelocity: '1.5 * sin(x)' },
  solve: solveSlipLayer,
  tables: ({ surface }) => [
    {
      title: 'Surface',
      header: ['Station', 'x', 'Correction'],
      rows: surface.map(({ x, correction }, k) => [String(k + 1), x, correction]),
    },
  ],
  figures: figuresWith(),
};

const eddyRangeKind: Kind<EddyRangeResult> = {
  title: 'Reynolds numbers with an eddy',
  starter: {
    body: { type: 'ellipse', radii: [1, 1.84] },
    symmetry: 'axisymmetric',
    surface: 'shear-free',
    reynolds: [20, 1000],
  },
  solve: findEddyRange,
  tables: ({ ranges }) => [
    {
      title: 'Reynolds numbers with an eddy',
      header: ['Range', 'From', 'To'],
      rows: ranges.map(({ from, to }, k) => [String(k + 1), from, to]),
    },
  ],
  figures: figuresWith(),
};

export const dropKinds: Record<string, Kind> = {
  drop: dropKind,
  'pendant-drop': pendantKind,
  'wall-approach': approachKind,
  'evolve-drop': evolveKind,
  'orthogonal-grid': gridKind,
  'slip-layer': slipLayerKind,
  'find-eddy-range': eddyRangeKind,
};
