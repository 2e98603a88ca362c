// A small problem of each family whose data are functions. `spy` wraps each of them.
import * as plane from '../../src';
import * as flow from '../../src/flow';
import * as numerics from '../../src/numerics';

const loose = { tolerance: 0.05 };
const square = { type: 'rectangle', width: 1, height: 1 };
const disc = { type: 'circle', radius: 1 };
const material = { D: 1, nu: 0.3, massPerArea: 1 };
const hill = (x, y) => 1 + x * y;
const ramp = (x) => 1 + x;

const biharmonic =
  (method, domain = square) =>
  (spy) =>
    plane.solveBiharmonic(
      {
        domain,
        load: spy(hill),
        boundary: { value: spy((x, y) => 1e-3 * x * y), gradient: [spy((_, y) => 1e-3 * y), spy((x) => 1e-3 * x)] },
      },
      Object.keys(method).length > 1 ? { method } : { method, ...loose },
    );
const bvp = (method) => (spy) =>
  plane.solveBvp(
    {
      interval: [0, 1],
      f: spy((_x, u, _du, _d2u, d3u) => 5 * u * d3u),
      left: { u: 0, du: 0 },
      right: { u: 1, du: 0 },
      guess: spy((x) => x),
    },
    { method, ...loose },
  );
const beam = (method) => (spy) =>
  plane.solveBeam(
    { length: 1, stiffness: 1, ends: 'clamped', loads: [{ type: 'distributed', value: spy(ramp) }] },
    { method },
  );
const layer = (spy) => ({ x: [0, 1], viscosity: 1e-4, outerVelocity: spy(ramp), wallVelocity: spy((x) => -1e-3 * x) });
const transport = (method) => (spy) =>
  flow.solveTransport(
    {
      box: [
        [0, 1],
        [0, 1],
      ],
      velocity: [spy(([, y], t) => y + t), 0],
      diffusivity: 0.1,
      initial: spy(([x, y]) => x * y),
      boundary: spy(([x, y]) => x * y),
      source: spy(([x], t) => x * t),
      time: 0.1,
    },
    { method },
  );
const channel = (method) => (spy) =>
  flow.solveChannelFlow(
    {
      x: [0, 2],
      lower: { y: spy((x) => -0.02 * x * x) },
      upper: { y: 1 },
      inflow: spy((y) => 6 * y * (1 - y)),
      viscosity: 1,
    },
    { method, ...loose },
  );
const lid = (spy) => ({
  shape: square,
  viscosity: 0.1,
  edges: { top: { velocity: [spy((x) => (4 * x * (1 - x)) ** 2), 0] } },
});
const circles = ([x, y]) => [x * x + y * y - 25, x * y - 12];

export const withCallbacks = {
  plate: (spy) =>
    plane.solvePlate(
      {
        shape: square,
        material: { E: 1e6, nu: 0.3, thickness: spy((x) => 0.02 * ramp(x)) },
        edges: {
          default: { type: 'clamped', deflection: spy((x) => 1e-4 * x) },
          top: { type: 'free', moment: spy((x) => 0.01 * x) },
        },
        foundation: spy(hill),
        loads: [
          { type: 'pressure', value: spy(hill) },
          { type: 'line', from: [0.2, 0.5], to: [0.8, 0.5], force: spy(hill) },
        ],
      },
      loose,
    ),
  'plate buckling': (spy) =>
    plane.plateBuckling(
      { shape: square, material, edges: 'simple', membrane: { xx: spy((x, y) => -hill(x, y)) } },
      loose,
    ),
  beam: beam({ type: 'collocation' }),
  'compact beam': beam({ type: 'compact', intervals: 16 }),
  'beam modes': (spy) =>
    plane.beamModes({ length: 1, stiffness: spy(ramp), massPerLength: spy(ramp), ends: 'simple' }, { count: 2 }),
  bvp: bvp({ type: 'collocation' }),
  'off-step bvp': bvp({ type: 'off-step' }),
  hhj: biharmonic({ type: 'hhj' }),
  transform: biharmonic({ type: 'transform', intervals: 8 }),
  splitting: biharmonic({ type: 'splitting', intervals: 8 }),
  trefftz: biharmonic({ type: 'trefftz' }, disc),
  'singular-integral': (spy) =>
    plane.solveBiharmonic(
      {
        domain: square,
        load: 0,
        boundary: { top: { value: 0, normalDerivative: spy((x) => 16 * (x * (1 - x)) ** 2) }, default: 'clamped' },
      },
      { method: { type: 'singular-integral' }, ...loose },
    ),
  dg: biharmonic({ type: 'dg', degree: 3, meshSize: 0.5 }),
  'c0-dg': biharmonic({ type: 'c0-dg', degree: 2, meshSize: 0.5 }),
  'patch-dg': biharmonic({ type: 'patch-dg', degree: 2, meshSize: 0.3 }),
  isogeometric: biharmonic({ type: 'isogeometric', degree: 3, meshSize: 0.5 }),
  'div-div': biharmonic({ type: 'div-div', degree: 3, meshSize: 0.5 }),
  'perturbed-mixed': biharmonic({ type: 'perturbed-mixed', meshSize: 0.5 }),
  polyharmonic: (spy) =>
    plane.solvePolyharmonic(
      { domain: square, order: 3, load: spy(hill), boundary: { laplacians: [spy(hill), 0, 0] } },
      loose,
    ),
  stokes: (spy) => flow.solveStokes(lid(spy), loose),
  'navier-stokes': (spy) => flow.solveNavierStokes({ ...lid(spy), force: [spy(hill), 0] }, loose),
  imbedding: (spy) => flow.solveNavierStokes(lid(spy), { method: { type: 'imbedding', nodes: [11, 11] } }),
  channel: channel(undefined),
  'von-mises': channel({ type: 'von-mises', nodes: [21, 11], onReversal: 'keep' }),
  shear: (spy) =>
    flow.solveShearFlow({ body: { type: 'circle', radius: 0.5 }, upstream: spy((y) => 1 + 0.1 * y) }, loose),
  'boundary layer': (spy) => flow.solveBoundaryLayer(layer(spy), loose),
  'theta march': (spy) => flow.solveBoundaryLayer(layer(spy), { method: { type: 'theta', cells: 20, steps: 20 } }),
  suction: (spy) =>
    flow.optimizeSuction(
      { ...layer(spy), target: spy((y) => 2 * Math.tanh(200 * y)), bounds: [-0.05, 0] },
      { method: { type: 'l-bfgs-b', iterations: 1, controls: 4, march: { type: 'collocation', nodes: 16, steps: 8 } } },
    ),
  transport: transport({ type: 'fourth-order', nodes: 9, step: 0.05 }),
  'bounded transport': transport({ type: 'bounded', nodes: 9, step: 0.02 }),
  profile: (spy) =>
    flow.designProfile({ pressure: spy((x) => 1 - (1.4 * (1 - x * x)) / (1 - 0.96 * x * x)), x: [-1, 1] }, loose),
  duct: (spy) =>
    flow.solveDuctFlow(
      {
        width: 10,
        depth: 10,
        speed: 1,
        top: 'lid',
        strut: { length: 6, halfThickness: spy((x) => 0.03 * (1 - (x / 3) ** 2)) },
      },
      loose,
    ),
  newton: (spy) => numerics.newton({ residual: spy(circles), start: [9, 1] }),
  'levenberg-marquardt': (spy) => numerics.levenbergMarquardt({ residual: spy(circles), start: [9, 1] }),
  continuation: (spy) =>
    numerics.continuation({ residual: spy(([x], p) => [x ** 3 - 3 * x - p]), start: [-3], from: -18, to: 18 }),
};

export const isQuick = (name) =>
  /^(plate|beam|bvp|transform|dg|stokes|navier-stokes|theta march|transport|newton)$/.test(name);
