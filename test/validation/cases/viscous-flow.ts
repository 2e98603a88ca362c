import { cavity, circle, expansion, kovasznay } from '../../problems/viscous/flows';
import { type Case, closedForm, fields, type Section } from '../case';

export const differences = 'Sixth-order differences';

const cylinder = ([reynolds, drag, eddyEnd, angle, pressure, tolerance]): Case => ({
  name: `Cylinder of radius 1, Re = ${reynolds}`,
  source: differences,
  isSlow: reynolds !== 100,
  problem: { kind: 'body-flow', body: circle, reynolds },
  checks: [
    ...fields({ dragCoefficient: drag, eddyEnd }, tolerance),
    ...fields({ pressureDifference: pressure }, Math.max(tolerance, 3e-3)),
    ...fields({ separationAngleDeg: 180 - angle }, tolerance < 0.01 ? 3e-4 : 7e-4),
    ['Drag by dissipation over by stress', (flow) => flow.dissipationDrag / flow.dragCoefficient, 1, 1e-4],
  ],
});

const channel = ([reynolds, from, to, vorticity]): Case => ({
  name: `Expanding channel, Re = ${reynolds}`,
  source: 'Chebyshev spectral elements',
  problem: { kind: 'channel-flow', ...expansion(reynolds) },
  checks: [
    ['Separation', ({ separations }) => separations[0].from, from, 1e-3],
    ['Reattachment', ({ separations }) => separations[0].to, to, 1e-3],
    ['Wall vorticity at x = Re/30', (flow) => flow.wallVorticity('lower', reynolds / 30), vorticity, 1e-3],
  ],
});

export const viscousFlow: Section = {
  title: 'Viscous flow',
  setting: 'The cavity is the unit square, with a lid at speed 1.',
  cases: [
    {
      name: 'Creeping flow in the cavity',
      source: 'Rational least squares',
      problem: { ...cavity(1), kind: 'stokes' },
      checks: [
        ['ψ(0.5, 0.5)', (flow) => flow.streamFunction(0.5, 0.5), -0.05895115559, 1e-9],
        ['u(0.5, 0.5)', (flow) => flow.velocity(0.5, 0.5)[0], -0.205191713, 1e-8],
        ['Vorticity there', (flow) => flow.vorticity(0.5, 0.5), -0.78109057, 1e-8],
      ],
    },
    {
      name: 'A cylinder that turns inside one twice its size',
      source: closedForm,
      problem: {
        kind: 'stokes',
        shape: { type: 'circle', radius: 2, holes: [circle] },
        viscosity: 1,
        edges: { holes: { velocity: ['-y', 'x'] } },
      },
      checks: [['Torque', ({ torques }) => torques.holes, (-16 * Math.PI) / 3, 1e-6]],
    },
    {
      name: 'The cavity at Re = 1000, to a tolerance of 1e-5',
      source: 'Botella and Peyret (1998)',
      isSlow: true,
      problem: { kind: 'navier-stokes', ...cavity(1000), options: { tolerance: 1e-5 } },
      checks: [['Least ψ', (flow) => flow.streamFunctionRange.min.value, -0.1189366, 2e-6]],
    },
    {
      name: 'Flow behind a grid, Re = 40',
      source: 'Kovasznay (1948)',
      problem: {
        kind: 'navier-stokes',
        shape: { type: 'rectangle', width: 1.5, height: 1, origin: [-0.5, -0.5] },
        viscosity: 1 / 40,
        edges: { velocity: [kovasznay.u, kovasznay.v] },
      },
      checks: [
        ['u(0.3, 0.2)', (flow) => flow.velocity(0.3, 0.2)[0], kovasznay.u(0.3, 0.2), 1e-3],
        ['Vorticity there', (flow) => flow.vorticity(0.3, 0.2), kovasznay.vorticity(0.3, 0.2), 1e-3],
      ],
    },
    ...[
      [10, 0.6046, 1.76, -1.7],
      [100, 7.243, 14, -1.721],
    ].map(channel),
    ...[
      [20, 1.999, 2.809, 43.54, 0.904, 2e-3],
      [40, 1.497, 5.479, 53.6, 0.81, 0.01],
      [100, 1.059, 13.27, 66.03, 0.726, 2e-3],
      [200, 0.833, 26.4, 74.5, 0.661, 0.01],
    ].map(cylinder),
  ],
};

const layer = { x: [0, 1], viscosity: 1, outerVelocity: 1 };
const collocation = 'Collocation';

const similar = ([name, outerVelocity, wallGradient, displacementThickness]): Case => ({
  name,
  source: collocation,
  problem: { kind: 'boundary-layer', ...layer, outerVelocity },
  checks: Object.entries({ wallGradient, displacementThickness }).map(([field, value]) => [
    field,
    ({ end }) => end[field],
    value,
    1e-5,
  ]),
});

export const layers: Section = {
  title: 'Boundary layers',
  setting: 'The viscosity is 1, and values are at x = 1.',
  cases: [
    ...[
      ["Blasius's plate", 1, 0.332057, 1.720788],
      ['Stagnation flow, U = x', 'x', 1.232588, 0.6479],
    ].map(similar),
    {
      name: "Howarth's flow, U = 1 − x",
      source: collocation,
      problem: { kind: 'boundary-layer', ...layer, outerVelocity: '1 - x', x: [0, 0.15] },
      checks: fields({ separation: 0.11978 }, 1e-4),
    },
    {
      name: 'The suction that keeps the profile 1 − exp(−y)',
      source: closedForm,
      isSlow: true,
      problem: {
        kind: 'optimize-suction',
        ...layer,
        start: '1 - exp(-y)',
        target: '1 - exp(-y)',
        bounds: [-2, 0],
        penalties: { smoothness: 0.01 },
      },
      checks: [['Wall velocity at x = 0.5', (best) => best.wallVelocity(0.5), -1, 0.01]],
    },
    {
      name: 'The layer on a shear-free sphere',
      source: closedForm,
      problem: { kind: 'slip-layer', length: Math.PI, radius: 'sin(x)', outerVelocity: '1.5 * sin(x)' },
      checks: [['Correction at the equator', (slip) => slip.correction(Math.PI / 2), -4 / Math.sqrt(Math.PI), 1e-6]],
    },
  ],
};
