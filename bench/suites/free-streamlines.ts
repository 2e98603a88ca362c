// The sheets' kernel against plain JavaScript, and the default solvers beside the papers' schemes.
import { designProfile, solveCavity, solveDuctFlow, solveJet } from '../../src/flow';
import { withWorkspace } from '../../src/wasm/workspace';
import { generator } from '../../test/linalg/reference';
import { channel, strut } from '../../test/problems/duct/cases';
import { circle, wedgeFlow } from '../../test/problems/free-streamlines/cases';
import { bestOf, printTable } from '../harness';

const count = 600;
const random = generator(1);
const [xs, ys, sourceXs, sourceYs, strengths] = Array.from({ length: 5 }, () =>
  Float64Array.from({ length: count }, () => Math.abs(random())),
);

/** A ring's stream function, by the arithmetic-geometric mean. */
function ring(near: number, gap: number): number {
  const far = near + gap;
  let [a, b, weight, excess] = [1, Math.sqrt(near / far), 1, 0];
  for (let c = 1; c > 1e-8; weight *= 2) {
    c = (a - b) / 2;
    b = Math.sqrt(a * b);
    a -= c;
    excess += weight * c * c;
  }
  return (Math.sqrt(far) * excess) / (4 * a);
}

function plainSums(isRing: number): Float64Array {
  const sums = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < count; j++) {
      const near = (xs[i] - sourceXs[j]) ** 2 + (ys[i] - sourceYs[j]) ** 2;
      const gap = 4 * ys[i] * sourceYs[j];
      sums[i] += strengths[j] * (isRing ? ring(near, gap) : Math.log1p(gap / near) / (4 * Math.PI));
    }
  }
  return sums;
}

const kernelSums = (isRing: number): Float64Array =>
  withWorkspace((workspace) => {
    const [x, y, sx, sy, weights] = [xs, ys, sourceXs, sourceYs, strengths].map((each) => workspace.putFloats(each));
    const out = workspace.zeros(count);
    workspace.kernels.sheetKernel(isRing, 1, count, x, y, 0, 1, count, 0, sx, sy, weights, out);
    return workspace.getFloats(out, count);
  });

printTable(
  `Sheet kernels, ${count} by ${count}`,
  ['Kernel', 'JavaScript, ms', 'WebAssembly, ms', 'Ratio', 'Difference'],
  ['Plane', 'Ring'].map((name, isRing) => {
    const [plain, fast] = [plainSums, kernelSums].map((sums) => bestOf(15, () => sums(isRing)));
    return [name, plain, fast, plain / fast, Math.abs(kernelSums(isRing)[0] / plainSums(isRing)[0] - 1)];
  }),
);

const symmetry = 'axisymmetric';
const disc = { body: { type: 'wedge', halfAngleDeg: 90, halfWidth: 1 }, sigma: 0.2, symmetry };
const cone = { body: { type: 'wedge', halfAngleDeg: 29.99784, halfWidth: 0.5773 }, halfLength: 1.5, symmetry };
const orifice = { wall: { type: 'flat' }, symmetry };
const lid = { ...channel, speed: 1, top: 'lid', strut: strut(0.3) };
const cases = [
  ['Circle', 'vortex-sheet', (options) => solveCavity({ body: circle, sigma: 1 }, options).dragCoefficient / 1.075139],
  ['Disc', 'vortex-sheet', (options) => solveCavity(disc, options).dragCoefficient / 0.99866],
  ['Cone', 'vortex-sheet', (options) => solveCavity(cone, options).sigma / 0.295522],
  ['Cone', 'streamline-grid', (options) => solveCavity(cone, options).sigma / 0.295522],
  ['Orifice', 'vortex-sheet', (options) => solveJet(orifice, options).contraction / 0.591368],
  ['Orifice', 'potential-grid', (options) => solveJet(orifice, options).contraction / 0.591368],
  [
    'Wedge from its pressure',
    'vortex-sheet',
    (options) => designProfile(wedgeFlow().problem, options).halfWidth(0) / 0.254083,
  ],
  ['Strut under a lid', 'fitted-grid', (options) => solveDuctFlow(lid, options).maxSpeed / 1.137229],
  ['Strut under a lid', 'plane-by-plane', (options) => solveDuctFlow(lid, options).maxSpeed / 1.137229],
  [
    'Thin strut with waves',
    'fitted-grid',
    (options) => solveDuctFlow({ ...channel, strut: strut(0.03) }, options).strutDrag / 0.026568,
  ],
];
printTable(
  'Free streamlines',
  ['Flow', 'Method', 'Error', 'Milliseconds'],
  cases.map(([name, type, ratio]) => {
    const solve = (): number => ratio({ method: { type } });
    return [name, type, Math.abs(solve() - 1), bestOf(3, solve)];
  }),
);
