// Every solver with its default method, on the starter that `nabla4 init` prints, and on domains in space.
import { annulusPatches, boxMesh, extrudePatches, solveBiharmonic } from '../../src';
import { problemKinds, runProblem, starterFile } from '../../src/study';
import { bestOf, printTable } from '../harness';

const cube = { type: 'box', size: [1, 1, 1] };
const inSpace = (domain) => () => solveBiharmonic({ domain, load: 1, boundary: 'clamped' });
const jobs = {
  ...Object.fromEntries(problemKinds().map((kind) => [kind, () => runProblem(starterFile(kind))])),
  'biharmonic, a cube': inSpace(cube),
  'biharmonic, 48 tetrahedra': inSpace(boxMesh(cube, { counts: [2, 2, 2], cells: 'tetrahedron' })),
  'biharmonic, a tube of splines': inSpace(extrudePatches(annulusPatches({ radii: [1, 2] }), 1)),
};

printTable(
  'Default methods',
  ['Problem', 'Unknowns', 'Error estimate', 'ms'],
  Object.entries(jobs).map(([name, solve]) => {
    let report: ReturnType<typeof solve>['report'];
    const first = bestOf(1, () => {
      ({ report } = solve());
    });
    const best = Math.min(first, bestOf(Math.min(30, Math.floor(1500 / first)), solve));
    return [name, String(report.unknowns), report.errorEstimate?.toExponential(0) ?? '', best];
  }),
);
