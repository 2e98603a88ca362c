import { type Case, closedForm, type Section } from '../case';

const { PI, cos, exp, sin, sqrt } = Math;
const square = { type: 'rectangle', width: 1, height: 1 };
const beam = { length: 1, stiffness: 1 };
const uniform = [{ type: 'distributed', value: 1 }];
const crest = (15 - sqrt(33)) / 16;

export const beams: Section = {
  title: 'Beams',
  setting: 'Length, stiffness, mass per length and load are 1.',
  cases: [
    {
      name: 'Propped cantilever',
      source: closedForm,
      problem: { kind: 'beam', ...beam, ends: { left: 'clamped', right: 'simple' }, loads: uniform },
      checks: [
        [
          'Largest deflection',
          (r) => r.maxDeflection.value,
          (crest ** 2 * (3 - 5 * crest + 2 * crest ** 2)) / 48,
          1e-9,
        ],
        ['Moment at the clamp', (r) => r.moment(0), -1 / 8, 1e-9],
        ['Reaction of the prop', (r) => r.reactions.ends.right, 3 / 8, 1e-9],
      ],
    },
    {
      name: 'Force on a long beam, on a foundation of 4·40⁴',
      source: closedForm,
      problem: { kind: 'beam', ...beam, foundation: 4 * 40 ** 4, loads: [{ type: 'point', at: 0.5, force: 1 }] },
      checks: [
        ['Deflection under it', (r) => r.deflection(0.5), 1 / (8 * 40 ** 3), 1e-8],
        ['Moment under it', (r) => r.moment(0.5), 1 / 160, 1e-8],
      ],
    },
    {
      name: 'Modes of a cantilever',
      source: 'Roots of cos β cosh β = −1',
      problem: { kind: 'beam-modes', ...beam, massPerLength: 1, ends: { left: 'clamped' } },
      checks: [1.875104068712, 4.694091132974, 7.854757438238].map((root, i) => [
        `ω${i + 1}`,
        (r) => 2 * PI * r.frequencies[i],
        root ** 2,
        1e-8,
      ]),
    },
  ],
};

/** u = eˣ sin 2y + x²y, on a domain with its values and gradient on the boundary. */
const wave = (name: string, domain: object, [x, y]: number[]): Case => ({
  name: `u = eˣ sin 2y + x²y, on ${name}`,
  source: closedForm,
  problem: {
    kind: 'biharmonic',
    domain,
    load: '9 * exp(x) * sin(2*y)',
    boundary: {
      value: 'exp(x) * sin(2*y) + x^2 * y',
      gradient: ['exp(x) * sin(2*y) + 2*x*y', '2 * exp(x) * cos(2*y) + x^2'],
    },
  },
  checks: [
    [`u(${x}, ${y})`, (u) => u.value(x, y), exp(x) * sin(2 * y) + x * x * y, 1e-6],
    [`Δu(${x}, ${y})`, (u) => u.laplacian(x, y), 2 * y - 3 * exp(x) * sin(2 * y), 1e-4],
  ],
});

/** A Gaussian that drifts and spreads, far from the faces of its box. */
const pulse = (dimension: number): Case => {
  const each = (entry) => new Array(dimension).fill(entry);
  return {
    name: `A drifting, spreading pulse in ${dimension}D`,
    source: closedForm,
    problem: {
      kind: 'transport',
      box: each([-1.5, 2]),
      velocity: each(0.5),
      diffusivity: 0.01,
      initial: (point) => exp(-25 * Array.from<number>(point).reduce((sum, x) => sum + x * x, 0)),
      time: 1,
    },
    checks: [
      ['Peak', ({ peak }) => peak.value, 2 ** (-dimension / 2), 1e-3],
      ['Its x', ({ peak }) => peak.at[0], 0.5, 1e-3],
    ],
  };
};

export const equations: Section = {
  title: 'Equations',
  setting: 'Intervals and squares are of size 1.',
  cases: [
    {
      name: 'u⁗ = −6 exp(−4u), with u = ln(1 + x)',
      source: closedForm,
      problem: {
        kind: 'bvp',
        interval: [0, 1],
        f: '-6 * exp(-4 * u)',
        left: { u: 0, du: 1 },
        right: { u: Math.LN2, du: 0.5 },
      },
      checks: [
        ['u(0.5)', (u) => u.value(0.5), Math.log(1.5), 1e-8],
        ['u‴(0)', (u) => u.derivative(0, 3), 2, 1e-8],
      ],
    },
    {
      name: 'u⁗ = 10⁶u″, with layers of width 0.001',
      source: closedForm,
      problem: { kind: 'bvp', interval: [0, 1], f: '1e6 * d2u', left: { u: 1, du: -1000 }, right: { u: 1, du: 1000 } },
      checks: [['u(0.001)', (u) => u.value(0.001), exp(-1), 1e-8]],
    },
    wave('a disc with a hole', { type: 'circle', radius: 1.3, holes: [{ type: 'circle', radius: 0.4 }] }, [0.6, 0.7]),
    // biome-ignore format: a list of points
    wave('an L', { type: 'polygon', points: [[0, 0], [0, 2], [1, 2], [1, 1], [2, 1], [2, 0]] }, [0.9, 0.8]),
    {
      name: 'u = sin x · cos y · eᶻ, on a cube',
      source: closedForm,
      isSlow: true,
      problem: {
        kind: 'biharmonic',
        domain: { type: 'box', size: [1, 1, 1] },
        load: 'sin(x) * cos(y) * exp(z)',
        boundary: {
          value: 'sin(x) * cos(y) * exp(z)',
          gradient: ['cos(x) * cos(y) * exp(z)', '-sin(x) * sin(y) * exp(z)', 'sin(x) * cos(y) * exp(z)'],
        },
      },
      checks: [['u(0.6, 0.3, 0.4)', (u) => u.value(0.6, 0.3, 0.4), sin(0.6) * cos(0.3) * exp(0.4), 1e-4]],
    },
    {
      name: 'Δ³u = 125u with u = exp(x + 2y)',
      source: closedForm,
      problem: {
        kind: 'polyharmonic',
        domain: square,
        order: 3,
        load: '125 * exp(x + 2*y)',
        boundary: { laplacians: [1, 5, 25].map((factor) => `${factor} * exp(x + 2*y)`) },
      },
      checks: [
        ['u(0.3, 0.6)', (u) => u.value(0.3, 0.6), exp(1.5), 1e-5],
        ['Δ²u(0.3, 0.6)', (u) => u.laplacian(0.3, 0.6, 2), 25 * exp(1.5), 1e-5],
      ],
    },
    pulse(1),
    pulse(2),
  ],
};
