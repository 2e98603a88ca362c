import { type DuctResult, solveDuctFlow } from '../../problems/duct/solve-duct-flow';
import { designProfile, type ProfileResult } from '../../problems/free-streamlines/design-profile';
import { type CavityResult, solveCavity } from '../../problems/free-streamlines/solve-cavity';
import { type JetResult, solveJet } from '../../problems/free-streamlines/solve-jet';
import type { Figure, Kind, Table } from '../kind';

const resultsOf = (rows: Table['rows']): Table => ({ title: 'Results', header: ['Quantity', 'Value'], rows });
const figures = (of: object): Figure[] =>
  [{ field: 'speed' }, { chart: 'outline' }, { chart: 'surfacePressure' }].map((options) => ({ of, options }));

const cavity: Kind<CavityResult> = {
  title: 'Cavity flow',
  starter: {
    body: { type: 'wedge', halfAngleDeg: 90, halfWidth: 1 },
    symmetry: 'axisymmetric',
    sigma: 0.2,
    probes: [[-1, 1]],
  },
  solve: solveCavity,
  tables: ({ dragCoefficient, sigma, closure, detachment, halfLength, maxHalfWidth, residual }) => [
    resultsOf([
      ['Closure', closure],
      ['Drag coefficient', dragCoefficient],
      ['Cavitation number', sigma],
      ['Detachment x', detachment[0]],
      ['Detachment y', detachment[1]],
      ['Half-length', Number.isFinite(halfLength) ? halfLength : 'infinite'],
      ['Largest half-width', Number.isFinite(maxHalfWidth) ? maxHalfWidth : 'infinite'],
      ['Residual', residual],
    ]),
  ],
  figures,
};

const profile: Kind<ProfileResult> = {
  title: 'Profile from its pressure',
  starter: { pressure: '1 - (1.4 - 0.1*x)*(1 - x^2)/(1 - 0.96*x^2)', x: [-1, 1], probes: [[0, 0.5]] },
  solve: designProfile,
  tables: ({ maxHalfWidth, pressureError, outline }) => [
    resultsOf([
      ['Largest half-width', maxHalfWidth],
      ['Largest misfit of the pressure', pressureError],
    ]),
    {
      title: 'Ordinates',
      header: ['x', 'Half-width'],
      rows: outline.filter((_, i) => i % 5 === 0 || i === outline.length - 1),
    },
  ],
  figures,
};

const jet: Kind<JetResult> = {
  title: 'Jet from an orifice',
  starter: { wall: { type: 'pipe', radius: 2 }, symmetry: 'axisymmetric', probes: [[0, 0]] },
  solve: solveJet,
  tables: ({ contraction, discharge }) => [
    resultsOf([
      ['Contraction', contraction],
      ['Discharge', discharge],
    ]),
  ],
  figures,
};

const duct: Kind<DuctResult> = {
  title: 'Flow in a duct',
  starter: {
    width: 10,
    depth: 10,
    speed: 5.675,
    top: { gravity: 32.2 },
    strut: { length: 6.4, halfThickness: '0.03*(1 - (x/3.2)^2)' },
    probes: [[0, 5, 2]],
  },
  solve: solveDuctFlow,
  tables: ({ maxSpeed, strutDrag, wavelength }) => [
    resultsOf([
      ['Largest speed', maxSpeed],
      ['Drag of the strut over density', strutDrag],
      ...(wavelength ? [['Wavelength', wavelength]] : []),
    ]),
  ],
  figures: (of) =>
    [...(of.wavelength ? ['surface'] : []), 'topSpeed', 'flowNet'].map((chart) => ({ of, options: { chart } })),
};

export const freeStreamlineKinds: Record<string, Kind> = { cavity, 'design-profile': profile, jet, 'duct-flow': duct };
