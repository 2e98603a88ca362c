// Drops, from the description to the answer.
import { solveDrop } from '../../src/problems/drop/solve-drop';
import { evolveDrop } from '../../src/problems/wall-drop/evolve-drop';
import { solvePendantDrop } from '../../src/problems/wall-drop/solve-pendant-drop';
import { solveWallApproach } from '../../src/problems/wall-drop/solve-wall-approach';
import { dropKinds } from '../../src/study/kinds/drops';
import { bestOf, printTable } from '../harness';

function besideAdi() {
  const drop = { reynolds: 100, weber: 4, viscosityRatio: 4, densityRatio: 0.91 };
  const contestants = {
    'Default, first call': [{}, 1],
    'Default, warm': [{}, 8],
    'Default method, tolerance 1e-2': [{ tolerance: 1e-2 }, 8],
    'Newton, 61 × 61': [{ method: { type: 'orthogonal', solver: 'newton' } }, 2],
    'ADI, 61 × 61': [{ method: { type: 'orthogonal' } }, 2],
  };
  const runs = Object.entries(contestants).map(([name, [options, repeats]]) => {
    let drag: number;
    const time = bestOf(repeats, () => {
      drag = solveDrop(drop, options).dragCoefficient;
    });
    return { name, drag, time, memory: globalThis.process?.memoryUsage().rss / 2 ** 20 };
  });
  const truth = solveDrop(drop, { tolerance: 1e-5 }).dragCoefficient;
  printTable(
    'Drop at Re = 100, We = 4',
    ['Solver', 'Error of the drag', 'ms', 'ADI over this', 'Process memory, MiB'],
    runs.map(({ name, drag, time, memory }) => [
      name,
      Math.abs(drag / truth - 1),
      time,
      runs.at(-1).time / time,
      memory,
    ]),
  );
}

function atWalls() {
  const jobs = {
    'Pendant drop': () => solvePendantDrop({ bond: 2.8, volume: 0.9 }),
    'Rigid sphere, gap 0.05': () => solveWallApproach({ gap: 0.05, viscosityRatio: 'rigid' }),
    'Plume with injection': () => evolveDrop(dropKinds['evolve-drop'].starter),
  };
  printTable(
    'Default options',
    ['Problem', 'ms'],
    Object.entries(jobs).map(([name, job]) => [name, bestOf(3, job)]),
  );
}

besideAdi();
atWalls();
