// The cost of a cycle of the central scheme with a steady velocity: runs of two lengths differ by that alone.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Coefficient } from '../../src/problems/transport/problem';
import { solveTransport } from '../../src/problems/transport/solve-transport';
import { bestOf, printTable, runPeer } from '../harness';

setFlagsFromString('--expose-gc');
const collectGarbage: () => void = runInNewContext('gc');

const step = 1e-3;
const pulse = (point: ArrayLike<number>): number => {
  let squares = 0;
  for (let k = 0; k < point.length; k++) squares += (point[k] - 0.4) ** 2;
  return Math.exp(-100 * squares);
};

function run(velocity: Coefficient[], nodes: number, cycles: number): number {
  // The arrays of earlier runs must not count in the peak memory.
  collectGarbage();
  const box = velocity.map((): [number, number] => [0, 1]);
  const problem = { box, velocity, diffusivity: 1e-4, initial: pulse, time: 2 * step * cycles };
  return solveTransport(problem, { method: { type: 'central', nodes, step } }).norm;
}

/** The time of a cycle, and of everything else. */
function measure(velocity: Coefficient[], nodes: number, cycles: number, repeats: number): [number, number] {
  run(velocity, nodes, 1);
  const [short, long] = [1, 1 + cycles].map((count) => bestOf(repeats, () => run(velocity, nodes, count)));
  return [(long - short) / cycles, short - (long - short) / cycles];
}

function raceScipy(nodes: number): void {
  const printed = runPeer('/usr/bin/python3', ['bench/peers/transport_scipy.py', String(nodes), String(step), '8']);
  const flows: Record<string, Coefficient[]> = { uniform: [0.1, 0.1], rotation: ['0.5 - y', 'x - 0.5'] };
  const rows = Object.entries(flows).map(([name, velocity]) => {
    const [theirs, norm] = printed ? JSON.parse(printed)[name] : [Number.NaN];
    if (Math.abs(norm / run(velocity, nodes, 8) - 1) > 1e-10) throw new Error('SciPy disagrees.');
    const [cycle, rest] = measure(velocity, nodes, 60, 4);
    return [name, rest, cycle, theirs, theirs / cycle];
  });
  printTable(`${nodes}² nodes, in milliseconds`, ['Flow', 'Setting up', 'A cycle', "SciPy's cycle", 'ratio'], rows);
}

function measureGrowth(name: string, velocity: Coefficient[]): void {
  const rows = [65, 129, 257].map((nodes) => {
    const [cycle] = measure(velocity, nodes, nodes < 257 ? 40 : 16, nodes < 257 ? 2 : 1);
    return [`${nodes}³`, cycle, (1e6 * cycle) / nodes ** 3, process.resourceUsage().maxRSS / 1024];
  });
  printTable(`A cycle of a ${name} flow`, ['Nodes', 'ms', 'ns per node', 'Peak MiB of the process'], rows);
}

raceScipy(1024);
measureGrowth('uniform', [0.1, 0.1, 0.1]);
measureGrowth('swirling', [(p) => p[2] - p[1], (p) => p[0] - p[2], (p) => p[1] - p[0]]);
