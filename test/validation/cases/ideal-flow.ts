import { closedForm, fields, type Section } from '../case';

const { PI } = Math;
const plate = { type: 'wedge', halfAngleDeg: 90, halfWidth: 1 };
const [series, boundaryIntegral] = ["Levi-Civita's series", 'Spectral boundary integral'];
const axisymmetric = { symmetry: 'axisymmetric' };

// biome-ignore format: a table
const flows = [
  ['Plate with an infinite wake', closedForm, { kind: 'cavity', body: plate, sigma: 0 }, { dragCoefficient: (2 * PI) / (PI + 4) }, 1e-4],
  ['2 × 1 ellipse with an infinite wake', series, { kind: 'cavity', body: { type: 'ellipse', radii: [2, 1] }, sigma: 0 }, { dragCoefficient: 0.359595 }, 1e-4],
  ['Circle at σ = 1', boundaryIntegral, { kind: 'cavity', body: { type: 'circle', radius: 1 }, sigma: 1 }, { dragCoefficient: 1.075139, maxHalfWidth: 1.280562 }, 1e-4],
  ['Disc at σ = 0.1', boundaryIntegral, { kind: 'cavity', body: plate, sigma: 0.1, ...axisymmetric }, { dragCoefficient: 0.91266, halfLength: 15.8633 }, 1e-4],
  ['An ellipse, from its pressure', closedForm, { kind: 'design-profile', pressure: '1 - 1.44*(1 - x^2)/(1 - 0.96*x^2)', x: [-1, 1] }, { maxHalfWidth: 0.2 }, 3e-3],
  ['Jet from a slot', closedForm, { kind: 'jet', wall: { type: 'flat' } }, { contraction: PI / (PI + 2) }, 1e-4],
  ['Jet from an orifice', boundaryIntegral, { kind: 'jet', wall: { type: 'flat' }, ...axisymmetric }, { contraction: 0.591368 }, 1e-4],
  ["Jet from Borda's mouthpiece", closedForm, { kind: 'jet', wall: { type: 'borda' }, ...axisymmetric }, { contraction: 0.5 }, 1e-4],
  ['A strut in a duct under a lid', boundaryIntegral, { kind: 'duct-flow', width: 10, depth: 3, speed: 1, top: 'lid', strut: { length: 6.4, halfThickness: '0.3*(1 - (x/3.2)^2)' } }, { maxSpeed: 1.137229 }, 2e-3],
];

export const idealFlow: Section = {
  title: 'Inviscid flow',
  setting: 'Bodies and openings have the half-width 1, unless the row says otherwise.',
  cases: [
    {
      name: 'Cylinder of radius 0.5 in the stream 1 + 0.4y',
      source: closedForm,
      problem: { kind: 'shear-flow', body: { type: 'circle', radius: 0.5 }, upstream: '1 + 0.4 * y' },
      checks: [
        ['Speed on top', (flow) => flow.surfaceSpeed(0), 2.3, 1e-4],
        ['Speed underneath', (flow) => flow.surfaceSpeed(0, 'lower'), 1.7, 1e-4],
      ],
    },
    ...flows.map(([name, source, problem, references, tolerance]) => ({
      name,
      source,
      problem,
      checks: fields(references, tolerance),
      isSlow: true,
    })),
  ],
};
