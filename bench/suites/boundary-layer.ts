// Marches and optimisations from the problem to the result, and the cost of an adjoint gradient beside a forward march.
import { Control } from '../../src/problems/boundary-layer/control';
import { toModel, toVelocityProfile } from '../../src/problems/boundary-layer/model';
import { optimizeSuction } from '../../src/problems/boundary-layer/optimize-suction';
import type { BoundaryLayerProblem, SuctionProblem } from '../../src/problems/boundary-layer/problem';
import { solveBoundaryLayer } from '../../src/problems/boundary-layer/solve-boundary-layer';
import { bestOf, printTable, race } from '../harness';

const plate: BoundaryLayerProblem = { x: [0, 1], viscosity: 1, outerVelocity: 1 };
const layer = { ...plate, start: '1 - exp(-y)' };
const reachable = solveBoundaryLayer({ ...layer, wallVelocity: '-1 - sin(pi * x) / 2' }).profile(1).atY;
const problem: SuctionProblem = { ...layer, target: reachable, bounds: [-2, 0] };

const jobs = {
  'A sucked plate': () => solveBoundaryLayer({ ...plate, wallVelocity: -1 }),
  "Howarth's flow, to separation": () => solveBoundaryLayer({ ...plate, outerVelocity: '1 - x' }),
  'Optimal suction for a reachable target': () => optimizeSuction(problem),
};
printTable(
  'With default options',
  ['Job', 'ms'],
  Object.entries(jobs).map(([name, job]) => [name, bestOf(5, job)]),
);

const model = toModel(problem);
const target = toVelocityProfile(reachable, model, 1, 'target');
const rows = [];
for (const type of ['collocation', 'theta'] as const) {
  const control = new Control(model, target, problem, { march: { type } });
  const x = control.scales.map((scale) => -0.7 * scale);
  const { forward, both } = await race({
    forward: () => control.evaluate(x),
    both: () => control.evaluate(x)?.gradient(),
  });
  rows.push([type, forward, both, both / forward]);
}
printTable('The adjoint, in milliseconds', ['March', 'Forward', 'Forward and gradient', 'ratio'], rows);
