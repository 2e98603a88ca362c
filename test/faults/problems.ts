// Small problem files: the starter of every kind at a loose tolerance, and variants that reach the other methods.
import { problemKinds, starterFile } from '../../src/study';

function small(kind, changes = {}, method = undefined) {
  const file = JSON.parse(starterFile(kind));
  // A tolerance would refine a discretisation that the method's settings are meant to fix.
  const tolerance = method && Object.keys(method).length > 1 ? undefined : 0.05;
  const options = { ...file.options, tolerance, method, ...changes.options };
  return JSON.parse(JSON.stringify({ ...file, ...changes, options }));
}

const square = { type: 'rectangle', width: 1, height: 1 };
const loaded = { domain: square, load: '1 + x * y', boundary: 'clamped' };
const disc = { ...loaded, domain: { type: 'circle', radius: 1 } };
const coarse = { meshSize: 0.5 };
const lowDegree = { tolerance: undefined, method: { type: 'spectral-element', degree: 4, refinements: 0 } };
const pulse = { initial: 'exp(-4 * (x^2 + y^2))', time: 0.3, outputTimes: [0.1], diffusivity: 0.05 };

/** Where the starter itself takes long. */
const lighter = {
  transport: pulse,
  'optimize-suction': {
    options: {
      method: { type: 'l-bfgs-b', iterations: 2, controls: 5, march: { type: 'collocation', nodes: 16, steps: 8 } },
    },
  },
  'navier-stokes': { viscosity: 0.1, options: lowDegree },
  'body-flow': { reynolds: 2, options: lowDegree },
  'channel-flow': { viscosity: 0.5, options: lowDegree },
  'shear-flow': { options: lowDegree },
  cavity: { symmetry: 'plane', sigma: 1 },
  'duct-flow': { top: 'lid' },
  drop: { reynolds: 1, weber: 0.1, options: { tolerance: 0.2 } },
  'find-eddy-range': { reynolds: [10, 11] },
  'evolve-drop': { time: 1 },
  jet: { symmetry: 'plane', wall: { type: 'flat' } },
};

export const starters = () => Object.fromEntries(problemKinds().map((kind) => [kind, small(kind, lighter[kind])]));

export const variants = () => ({
  'plate, thick and holed': small(
    'plate',
    {
      shape: {
        type: 'polygon',
        points: [
          [0, 0],
          [6, 0],
          [6, 4],
          [0, 4],
        ],
        bulges: [0, 0.2, 0, 0],
        holes: [{ type: 'circle', radius: 0.5, center: [1.5, 2] }],
      },
      theory: 'mindlin',
      edges: { outer: { type: 'simple', rotationalStiffness: 1e6 } },
      foundation: 1e5,
      supports: [{ type: 'point', at: [4, 1], stiffness: 1e8 }],
      loads: [
        { type: 'pressure', value: '1e3 * x' },
        { type: 'line', from: [3, 1], to: [3, 3], force: 500 },
      ],
    },
    { type: 'hhj', degree: 2, meshSize: 2, layers: 0 },
  ),
  'plate, bergan-wang': small('plate', { edges: 'clamped' }, { type: 'bergan-wang', intervals: 8 }),
  'beam, on springs': small('beam', {
    stiffness: '4.9e7 * (1 + x / 10)',
    foundation: 1e5,
    ends: {
      left: { type: 'simple', rotationalStiffness: 1e7, deflection: 0.001 },
      right: { type: 'free', shear: 100 },
    },
    supports: [{ type: 'point', at: 6, stiffness: 1e7, settlement: 0.001 }],
    loads: [
      { type: 'distributed', value: 'x', from: 1, to: 5 },
      { type: 'moment', at: 2, moment: 100 },
      { type: 'self-weight', gravity: 9.81 },
    ],
  }),
  'beam, compact': small(
    'beam',
    { ends: 'clamped', supports: [], loads: [{ type: 'distributed', value: 1 }] },
    { type: 'compact', intervals: 16 },
  ),
  'beam-modes, compact': small('beam-modes', { ends: 'clamped', supports: [] }, { type: 'compact', intervals: 16 }),
  'bvp, continued': small('bvp', { f: 'p * exp(u)', right: { u: 0, du: 0 }, continuation: { from: 0, to: 100 } }),
  'bvp, system': small('bvp', {
    f: ['u1', 'u0 + 1'],
    left: { u: [0, 0], du: [0, 0] },
    right: { u: [1, 0], du: [0, 0] },
  }),
  'bvp, graded': small(
    'bvp',
    { guess: 'x' },
    { type: 'collocation', degree: 6, intervals: 4, grading: { type: 'geometric', ratio: 1.2 } },
  ),
  'bvp, off-step': small('bvp', {}, { type: 'off-step', intervals: 8 }),
  'bvp, block-sor': small('bvp', { f: 'x' }, { type: 'off-step', intervals: 6, solver: 'block-sor' }),
  'biharmonic, transform': small('biharmonic', loaded, { type: 'transform' }),
  'biharmonic, splitting': small('biharmonic', loaded, { type: 'splitting', intervals: 8 }),
  'biharmonic, trefftz': small('biharmonic', disc, { type: 'trefftz' }),
  'biharmonic, singular-integral': small('biharmonic', {}, { type: 'singular-integral' }),
  'biharmonic, dg': small('biharmonic', loaded, { type: 'dg', degree: 3, ...coarse }),
  'biharmonic, c0-dg': small('biharmonic', loaded, { type: 'c0-dg', degree: 2, ...coarse }),
  'biharmonic, patch-dg': small('biharmonic', loaded, { type: 'patch-dg', degree: 2, meshSize: 0.3 }),
  'biharmonic, isogeometric': small('biharmonic', loaded, { type: 'isogeometric', degree: 3, ...coarse }),
  'biharmonic, div-div': small('biharmonic', loaded, { type: 'div-div', degree: 3, ...coarse }),
  'biharmonic, perturbed-mixed': small('biharmonic', loaded, { type: 'perturbed-mixed', ...coarse }),
  'biharmonic, box': small(
    'biharmonic',
    { ...loaded, domain: { type: 'box', size: [1, 1, 1] }, probes: [[0.5, 0.5, 0.5]] },
    { type: 'isogeometric', degree: 2, ...coarse },
  ),
  'polyharmonic, line-sor': small(
    'polyharmonic',
    { order: 2, boundary: 'simple' },
    { type: 'line-sor', intervals: 8, omega: 1.3 },
  ),
  'boundary-layer, theta': small('boundary-layer', { outerVelocity: '2 + x' }, { type: 'theta', cells: 20, steps: 20 }),
  'boundary-layer, elements': small(
    'boundary-layer',
    { outerVelocity: '2 + x' },
    { type: 'elements', cells: 20, steps: 60 },
  ),
  'boundary-layer, from a similar start': small('boundary-layer', {
    x: [0.05, 0.3],
    outerVelocity: 2,
    wallVelocity: -0.001,
    start: { origin: 0, exponent: 0 },
  }),
  'optimize-suction, theta': small(
    'optimize-suction',
    {},
    { type: 'projected-gradient', iterations: 1, controls: 5, march: { type: 'theta', cells: 16, steps: 8 } },
  ),
  ...Object.fromEntries(
    ['central', 'pole', 'quick', 'upwind', 'bounded'].map((type) => [
      `transport, ${type}`,
      small('transport', pulse, { type, nodes: 12, step: 0.05 }),
    ]),
  ),
  'transport, periodic': small('transport', {
    box: [[0, 1]],
    velocity: [1],
    diffusivity: 0.01,
    initial: 'sin(2 * pi * x)',
    source: 't',
    boundary: 'periodic',
    probes: [0.5],
  }),
  'stokes, elements': small('stokes', {}, { type: 'spectral-element', degree: 4 }),
  'navier-stokes, refined': small('navier-stokes', { viscosity: 0.1 }),
  'channel-flow, von-mises': small(
    'channel-flow',
    { viscosity: 0.5 },
    { type: 'von-mises', nodes: [21, 11], onReversal: 'keep' },
  ),
  'navier-stokes, imbedding': small('navier-stokes', { viscosity: 0.1 }, { type: 'imbedding', nodes: [11, 11] }),
});
