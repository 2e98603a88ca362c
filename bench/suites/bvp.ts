// Boundary value problems beside SciPy's solve_bvp, the growth of time and memory with the mesh, and beams.
import { type BvpOptions, type BvpProblem, beamModes, solveBeam, solveBvp } from '../../src/index';
import { heapBuffer } from '../../src/wasm/heap';
import { bestOf, printTable, race, runPeer } from '../harness';

/** u⁗ + u = f with clamped ends, and u = sin²(waves·πx). */
function problemOf(waves: number): { problem: BvpProblem; exact: (x: number) => number } {
  const rate = 2 * waves * Math.PI;
  const exact = (x: number): number => (1 - Math.cos(rate * x)) / 2;
  const f = (x: number, u: number): number => exact(x) - u - (rate ** 4 / 2) * Math.cos(rate * x);
  return { problem: { interval: [0, 1], f, left: { u: 0, du: 0 }, right: { u: 0, du: 0 } }, exact };
}

const contests = [];
for (const waves of [1, 5]) {
  const { problem, exact } = problemOf(waves);
  const { value } = solveBvp(problem);
  const error = Math.max(...Array.from({ length: 2001 }, (_, i) => Math.abs(value(i / 2000) - exact(i / 2000))));
  const { nabla4 } = await race({ nabla4: () => solveBvp(problem) });
  const printed = runPeer('/usr/bin/python3', ['bench/peers/bvp_scipy.py', String(waves)]);
  const { adaptive = Number.NaN, sized } = JSON.parse(printed ?? '{}');
  contests.push([`sin²(${waves}πx)`, error, nabla4, adaptive, adaptive / nabla4, sized]);
}
printTable(
  'u⁗ + u = f to a true error of 1e-8, in milliseconds. nabla4 runs with no options and no Jacobian.',
  ['Solution', 'Error of nabla4', 'nabla4', 'SciPy, adaptive', 'ratio', 'SciPy, mesh sized beforehand'],
  contests,
);

const beam = { length: 10, stiffness: 5e7, massPerLength: 60, ends: 'simple' as const };
const supports = Array.from({ length: 99 }, (_, i) => ({ type: 'point' as const, at: (i + 1) / 10 }));
const loads = [{ type: 'distributed' as const, value: 1e4 }];
const beams = await race(
  {
    'One span': () => solveBeam({ ...beam, loads }),
    '100 spans': () => solveBeam({ ...beam, supports, loads }),
    '10 modes': () => beamModes(beam, { count: 10 }),
    '50 modes': () => beamModes(beam, { count: 50 }),
  },
  0.5,
);
printTable('Beams to the default tolerance, in milliseconds.', ['Job', 'Time'], Object.entries(beams));

// The Wasm memory never shrinks, so the meshes ascend.
const growth = [1e3, 1e4, 1e5].flatMap((intervals) => {
  const methods: BvpOptions['method'][] = [
    { type: 'off-step', intervals },
    { type: 'collocation', intervals, degree: 4 },
  ];
  return methods.map((method) => {
    const time = bestOf(intervals < 1e5 ? 5 : 2, () => solveBvp(problemOf(1).problem, { method }));
    return [method?.type, intervals, time, (1e3 * time) / intervals, heapBuffer().byteLength / 2 ** 20];
  });
});
printTable(
  'Fixed meshes, with the solve on the doubled mesh that estimates the error.',
  ['Method', 'Intervals', 'Milliseconds', 'Microseconds per interval', 'Wasm memory so far, MiB'],
  growth,
);
