import { closedForm, fields, type Section } from '../case';
import { differences } from './viscous-flow';

const sphere = { body: { type: 'circle', radius: 1 }, symmetry: 'axisymmetric' };

// biome-ignore format: a table
const table = [
  ['Rigid sphere, Re = 100', differences, { kind: 'body-flow', ...sphere, reynolds: 100 }, { dragCoefficient: 1.088 }, 1e-3],
  ['Bubble, Re = 2, We = 2', differences, { kind: 'drop', reynolds: 2, weber: 2, viscosityRatio: 0, densityRatio: 0 }, { dragCoefficient: 10.514, aspectRatio: 1.237 }, 2e-3],
  ['Drop, Re = 100, We = 4, λ = 1, density ratio 0.91', differences, { kind: 'drop', reynolds: 100, weber: 4, viscosityRatio: 1, densityRatio: 0.91 }, { dragCoefficient: 0.875, aspectRatio: 1.599 }, 2e-3],
  ['Pendant drop, Bond number 2.8, volume 0.9', 'Shooting', { kind: 'pendant-drop', bond: 2.8, volume: 0.9 }, { height: 0.5809235, contactAngleDeg: 45.46432 }, 1e-6],
  ['Rigid sphere a radius from a wall', 'Brenner (1961)', { kind: 'wall-approach', gap: 1, viscosityRatio: 'rigid' }, { dragFactor: 2.125536 }, 1e-5],
  ['Drop half a radius from a wall, λ = 5', 'Bart (1968)', { kind: 'wall-approach', gap: 0.5, viscosityRatio: 5 }, { dragFactor: 2.774153 }, 1e-5],
  ['Drop rising far from the wall, λ = 2', closedForm, { kind: 'evolve-drop', shape: { type: 'sphere', radius: 2, gap: 1e5 }, viscosity: 3, viscosityRatio: 2, surfaceTension: 50, buoyancy: 9, time: 0.1 }, { ascentRate: 3 }, 1e-3],
];

export const drops: Section = {
  title: 'Drops and bubbles',
  setting: 'λ is the inner viscosity over the outer.',
  cases: [
    ...table.map(([name, source, problem, references, tolerance]) => ({
      name,
      source,
      problem,
      checks: fields(references, tolerance),
      isSlow: true,
    })),
    {
      name: 'Shear-free spheroid of ratio 1.84, which has an eddy at Re = 90',
      source: differences,
      problem: {
        kind: 'find-eddy-range',
        body: { type: 'ellipse', radii: [1 / 1.84, 1] },
        symmetry: 'axisymmetric',
        surface: 'shear-free',
        reynolds: [30, 90],
      },
      checks: [['End of the eddy', ({ samples }) => samples.at(-1).eddyEnd, 1.154, 2e-3]],
      isSlow: true,
    },
    {
      name: "Joukowski's grid outside a 0.6 × 1 ellipse",
      source: closedForm,
      problem: {
        kind: 'orthogonal-grid',
        boundary: { type: 'ellipse', radii: [0.6, 1] },
        side: 'exterior',
        nodes: [20, 64],
      },
      checks: [['y of the node (9, 16)', ({ points }) => points[9][16][1], 1.7, 1e-6]],
    },
  ],
};
