// Finite elements and splines for the biharmonic equation: where the time goes, and the time to a given error.
import { type BiharmonicOptions, type BiharmonicProblem, boxMesh, solveBiharmonic } from '../../src';
import { runtime } from '../../src/wasm/runtime';
import { bestOf, printTable } from '../harness';

type Method = NonNullable<BiharmonicOptions['method']>;

const square = { type: 'rectangle', width: 1, height: 1 } as const;
const clamped: BiharmonicProblem = { domain: square, load: 1, boundary: 'clamped' };

/** No two of its cells are congruent, so nothing is reused. */
function warped(count: number, cells: 'triangle' | 'quadrilateral'): BiharmonicProblem {
  const mesh = boxMesh(square, { counts: [count, count], cells });
  const from = Array.from(mesh.coordinates);
  const coordinates = from.map((x, i) => x + 0.3 * x * (1 - x) * Math.sin(3 * from[i ^ 1] + 1));
  return { ...clamped, domain: { ...mesh, coordinates } };
}

function stages(name: string, problem: BiharmonicProblem, method: Method): (string | number)[] {
  const times: Record<string, number> = {};
  let [stage, since] = ['meshing', performance.now()];
  const onProgress = (next: { stage: string }): void => {
    times[stage] = (times[stage] ?? 0) + performance.now() - since;
    [stage, since] = [next.stage, performance.now()];
  };
  const { report } = solveBiharmonic(problem, { method, onProgress });
  const { meshing, assembling, factoring } = times;
  return [
    name,
    report.unknowns,
    meshing,
    assembling,
    factoring,
    assembling / factoring,
    runtime().memory.buffer.byteLength / 2 ** 20,
    globalThis.process?.memoryUsage().rss / 2 ** 20,
  ];
}

const large: [string, BiharmonicProblem, Method][] = [
  ['dg, Q₃', clamped, { type: 'dg', degree: 3, meshSize: 1 / 80 }],
  ['dg, P₃', clamped, { type: 'dg', degree: 3, meshSize: 1 / 71, cells: 'triangle' }],
  ['c0-dg, P₃', clamped, { type: 'c0-dg', degree: 3, meshSize: 1 / 106 }],
  ['isogeometric, cubic', clamped, { type: 'isogeometric', degree: 3, meshSize: 1 / 314 }],
  ['dg, P₃, warped mesh', warped(71, 'triangle'), { type: 'dg', degree: 3 }],
  ['c0-dg, P₃, warped mesh', warped(106, 'triangle'), { type: 'c0-dg', degree: 3 }],
  ['perturbed-mixed, rectangles', clamped, { type: 'perturbed-mixed', meshSize: 1 / 184 }],
  ['div-div, degree 3', clamped, { type: 'div-div', degree: 3, meshSize: 1 / 58 }],
  ['patch-dg, cubic', clamped, { type: 'patch-dg', degree: 3, meshSize: 1 / 224 }],
];
solveBiharmonic(clamped, { method: { type: 'dg', degree: 3, meshSize: 1 / 20 } });
printTable(
  'The clamped square with about 100,000 unknowns, in milliseconds',
  [
    'Method',
    'Unknowns',
    'Mesh and space',
    'Assembly',
    'Factorisation',
    'Assembly over factorisation',
    'Wasm memory so far, MiB',
    'Process memory, MiB',
  ],
  large.map((job) => stages(...job)),
);

/** The first of ever finer runs whose value at the center is right to the tolerance, as is the next run's. */
function timeTo(tolerance: number, runs: Method[]): (string | number)[] {
  const errorOf = (method: Method): number =>
    Math.abs(solveBiharmonic(clamped, { method }).value(0.5, 0.5) / 1.26531908748e-3 - 1);
  const method = runs.find(
    (run, i) => errorOf(run) < tolerance && (i + 1 === runs.length || errorOf(runs[i + 1]) < tolerance),
  );
  return method
    ? [solveBiharmonic(clamped, { method }).report.unknowns, bestOf(3, () => solveBiharmonic(clamped, { method }))]
    : ['–', '–'];
}

const sizes = [2, 3, 4, 6, 8, 12, 16, 24, 32].map((count) => 1 / count);
const contestants: Record<string, Method[]> = {
  'hhj, by degree': [3, 4, 5, 6, 7, 8, 10, 12].map((degree) => ({ type: 'hhj', degree, meshSize: 0.5 })),
  'dg, by degree': [4, 5, 6, 7, 8, 10, 12].map((degree) => ({ type: 'dg', degree, meshSize: 0.5 })),
  'c0-dg, degree 6': sizes.map((meshSize) => ({ type: 'c0-dg', degree: 6, meshSize })),
  'patch-dg, degree 6': [...sizes.slice(4), 1 / 48, 1 / 64].map((meshSize) => ({
    type: 'patch-dg',
    degree: 6,
    meshSize,
  })),
  'div-div, degree 5': sizes.slice(0, 6).map((meshSize) => ({ type: 'div-div', degree: 5, meshSize })),
  'perturbed-mixed': [16, 24, 32, 48, 64].map((count) => ({ type: 'perturbed-mixed', meshSize: 1 / count })),
  'isogeometric, degree 6': sizes.map((meshSize) => ({ type: 'isogeometric', degree: 6, meshSize })),
};
printTable(
  'The clamped square to a relative error at its center',
  ['Method', 'Unknowns for 1e-3', 'ms', 'Unknowns for 1e-6', 'ms'],
  Object.entries(contestants).map(([name, runs]) => [name, ...timeTo(1e-3, runs), ...timeTo(1e-6, runs)]),
);
