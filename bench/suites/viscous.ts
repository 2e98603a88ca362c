// Steady viscous flows, from the description to the answer.
import { solveBodyFlow } from '../../src/problems/body-flow/solve-body-flow';
import { solveChannelFlow } from '../../src/problems/channel/solve-channel-flow';
import { solveNavierStokes } from '../../src/problems/navier-stokes/solve-navier-stokes';
import { heapUsage } from '../../src/wasm/heap';
import { cavity, circle, expansion, step } from '../../test/problems/viscous/cases';
import { bestOf, printTable, race, runPeer } from '../harness';

async function besideFreeFem() {
  const error = (least) => Math.abs(least / -0.1189366 - 1);
  let flow: ReturnType<typeof solveNavierStokes>;
  const solve = () => {
    flow = solveNavierStokes(cavity(1000));
  };
  const cold = bestOf(1, solve);
  const { warm } = await race({ warm: solve }, 3);
  // Of the even numbers of cells a side from 14 up, 32 is the first that reaches 0.1%.
  const printed = runPeer('FreeFem++', ['-nw', '-v', '0', 'bench/peers/cavity_freefem.edp', '32', '3']);
  const [unknowns, least, seconds] =
    /result (.*)/
      .exec(printed ?? '')?.[1]
      .split(' ')
      .map(Number) ?? [];
  const ours = [String(flow.report.unknowns), error(flow.streamFunctionRange.min.value)];
  printTable(
    'Cavity at Re = 1000',
    ['Solver', 'Unknowns', 'Error of the least ψ', 'ms', 'FreeFEM over this'],
    [
      ['nabla4, warm', ...ours, warm, (1e3 * seconds) / warm],
      ['nabla4, first call', ...ours, cold, (1e3 * seconds) / cold],
      ['FreeFEM, Taylor-Hood', unknowns, error(least), 1e3 * seconds, '1'],
    ],
  );
}

function others() {
  const jobs = {
    'Cylinder, Re = 100': () => solveBodyFlow({ body: circle, reynolds: 100 }),
    'Cylinder, Re = 200': () => solveBodyFlow({ body: circle, reynolds: 200 }),
    'Expanding channel, Re = 100': () => solveChannelFlow(expansion(100)),
    'Backward step, Re = 50': () => solveChannelFlow(step),
  };
  const rows = Object.entries(jobs).map(([name, job]) => {
    const { unknowns, errorEstimate } = job().report;
    const time = bestOf(5, job);
    return [
      name,
      String(unknowns),
      errorEstimate,
      time,
      heapUsage().memoryBytes / 2 ** 20,
      globalThis.process?.memoryUsage().rss / 2 ** 20,
    ];
  });
  printTable(
    'Default options',
    ['Flow', 'Unknowns', 'Estimate', 'ms', 'Wasm memory, MiB', 'Process memory, MiB'],
    rows,
  );
}

await besideFreeFem();
others();
