// Whole plate solves, from the description to the answer.
import { plateModes, solvePlate, solvePlateCases } from '../../src/index';
import { heapUsage } from '../../src/wasm/heap';
import { gridMesh } from '../../test/geometry/meshes';
import { bestOf, printTable, race, runPeer } from '../harness';

const pressure = [{ type: 'pressure', value: 1 }];
const clamped = {
  shape: { type: 'rectangle', width: 1, height: 1 },
  material: { D: 1, nu: 0.3, massPerArea: 1 },
  edges: 'clamped',
};
const columns = [4.5, 9, 13.5].flatMap((x) => [3, 5.5].map((y) => ({ type: 'point', at: [x, y] })));
const slab = {
  shape: {
    type: 'rectangle',
    width: 18,
    height: 11,
    holes: [{ type: 'rectangle', origin: [7.5, 6.5], width: 3, height: 2.5 }],
  },
  material: { E: 33e9, nu: 0.2, thickness: 0.25, density: 2500 },
  edges: { outer: 'simple' },
  supports: columns,
};

async function besideFreeFem() {
  const error = (deflection) => Math.abs(deflection / 0.00126531908748 - 1);
  let result: ReturnType<typeof solvePlate>;
  let deflection: number;
  const solve = () => {
    result = solvePlate({ ...clamped, loads: pressure }, { tolerance: 1e-6 });
    deflection = result.deflection(0.5, 0.5);
  };
  const cold = bestOf(1, solve);
  const { warm } = await race({ warm: solve }, 3);
  // 68 cells a side is the coarsest mesh on which that element reaches 1e-6.
  const script = ['-nw', '-v', '0', 'bench/peers/plate_freefem.edp', '68', '5'];
  const printed = runPeer('FreeFem++', script, { FF_LOADPATH: '/usr/lib/freefem++' });
  const [unknowns, peerDeflection, seconds] =
    /result (.*)/
      .exec(printed ?? '')?.[1]
      .split(' ')
      .map(Number) ?? [];
  printTable(
    'Clamped square, tolerance 1e-6',
    ['Solver', 'Unknowns', 'Error', 'ms', 'FreeFEM over this'],
    [
      ['nabla4, warm', result.report.unknowns, error(deflection), warm, (1e3 * seconds) / warm],
      ['nabla4, first call', result.report.unknowns, error(deflection), cold, (1e3 * seconds) / cold],
      ['FreeFEM, HCT', unknowns, error(peerDeflection), 1e3 * seconds, '1'],
    ],
  );
}

async function modesAndCases() {
  const rows = [];
  for (const [name, plate, size] of [
    ['Clamped square', clamped, 1],
    ['Slab on six columns', slab, 18],
  ]) {
    const loadsOf = (i) => [{ type: 'pressure', value: i === 0 ? 1 : (x) => 1 + (i * x) / (10 * size) }];
    const cases = Object.fromEntries(Array.from({ length: 11 }, (_, i) => [i, loadsOf(i)]));
    const times = await race({
      first: () => solvePlate({ ...plate, loads: loadsOf(1) }),
      uniform: () => solvePlate({ ...plate, loads: pressure }),
      eleven: () => solvePlateCases({ ...plate, cases }),
      modes: () => plateModes(plate, { count: 6 }),
    });
    rows.push([name, times.uniform, times.modes / times.uniform, (10 * (times.eleven - times.first)) / times.first]);
  }
  printTable(
    'Default options',
    ['Plate', 'Static solve, ms', 'Six modes, in static solves', 'A further load case, % of the first'],
    rows,
  );
}

/** A quarter of a ring, whose curved sides have as many edges as the mesh is fine. */
function largeMeshes(title, options) {
  const move = (u, v) => [(1 + u) * Math.cos((Math.PI * v) / 2), (1 + u) * Math.sin((Math.PI * v) / 2)];
  let first: { triangles: number; time: number };
  const rows = [50, 100, 158].map((count) => {
    const problem = {
      shape: gridMesh(count, { move }),
      material: clamped.material,
      edges: { left: 'clamped', right: 'simple' },
      loads: pressure,
    };
    let unknowns: number;
    const time = bestOf(options ? 1 : 20, () => {
      ({ unknowns } = solvePlate(problem, options).report);
    });
    const triangles = 2 * count ** 2;
    first ??= { triangles, time };
    const exponent =
      triangles > first.triangles ? Math.log(time / first.time) / Math.log(triangles / first.triangles) : '';
    return [
      String(triangles),
      String(unknowns),
      time,
      exponent,
      heapUsage().memoryBytes / 2 ** 20,
      globalThis.process?.memoryUsage().rss / 2 ** 20,
    ];
  });
  printTable(
    title,
    ['Triangles', 'Unknowns', 'ms', 'Growth exponent', 'Wasm memory, MiB', 'Process memory, MiB'],
    rows,
  );
}

await besideFreeFem();
await modesAndCases();
largeMeshes('Large meshes, default options', undefined);
largeMeshes("Large meshes, degree 3 on the mesh's own vertices", { method: { type: 'hhj', degree: 3 } });
