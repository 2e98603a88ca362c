// Time and memory at a usual size and at ten times that, and the time to refuse what is past a limit.
// Each job gets a process of its own, whose peak memory is then the job's.
import { boxMesh, solveBeam, solveBiharmonic, solvePlate } from '../../src';
import { readDxf, readGismo, readGmsh, readPoints, writeCsv, writeGmsh, writeVtk } from '../../src/io';
import { plotSvg } from '../../src/plot';
import { parseJson } from '../../src/study/json';
import { printTable } from '../harness';

const list = <Item>(count: number, item: (i: number) => Item): Item[] =>
  Array.from({ length: count }, (_, i) => item(i));
const square = { type: 'rectangle', width: 1, height: 1 } as const;
const slab = { shape: square, material: { D: 1, nu: 0.3 }, edges: 'simple', loads: [{ type: 'pressure', value: 1 }] };

/** Places on a square lattice in the unit square. */
function lattice(count: number): [number, number][] {
  const side = Math.ceil(Math.sqrt(count));
  return list(count, (i) => [((i % side) + 0.5) / side, (Math.floor(i / side) + 0.5) / side]);
}

function mesh(triangles: number) {
  const side = Math.round(Math.sqrt(triangles / 2));
  return boxMesh(square, { cells: 'triangle', counts: [side, side] });
}

/** A floor with square openings, drawn as loose lines. */
function drawing(edges: number): string {
  const size = 0.5 / Math.sqrt(edges);
  const loop = (x: number, y: number, r: number): string[] =>
    list(4, (i) => {
      const [from, to] = [i, i + 1].map((k) => [
        x + r * Math.cos((k * Math.PI) / 2),
        y + r * Math.sin((k * Math.PI) / 2),
      ]);
      return `0\nLINE\n8\nwalls\n10\n${from[0]}\n20\n${from[1]}\n11\n${to[0]}\n21\n${to[1]}\n`;
    });
  const lines = [...loop(0.5, 0.5, 2), ...lattice(edges / 4).flatMap(([x, y]) => loop(x, y, size))];
  return `0\nSECTION\n2\nENTITIES\n${lines.join('')}0\nENDSEC\n`;
}

function patches(count: number): string {
  const axis = '<Basis><KnotVector degree="1">0 0 1 1</KnotVector></Basis>';
  const patch = (i: number): string =>
    `<Geometry type="TensorBSpline2" id="${i}"><Basis>${axis}${axis}</Basis><coefs>${i} 0 ${i + 1} 0 ${i} 1 ${i + 1} 1</coefs></Geometry>`;
  return `<xml>${list(count, patch).join('\n')}</xml>`;
}

/** With about this many unknowns. */
const plateOf = (unknowns: number) =>
  solvePlate(slab as never, { method: { type: 'hhj', degree: 2, meshSize: Math.sqrt(13 / unknowns) } });

interface Job {
  /** The text of a file, which the job's process gets as its standard input. */
  file?(size: number): string;
  /** Gives the work to time. What it prepares counts in the memory. */
  prepare(size: number, file: Uint8Array): () => unknown;
}

const job = <Input>(make: (size: number) => Input, run: (input: Input) => unknown): Job => ({
  prepare(size) {
    const input = make(size);
    return () => run(input);
  },
});
const reading = (file: Job['file'], read: (data: Uint8Array) => unknown): Job => ({
  file,
  prepare: (_, data) => () => read(data),
});
const same = (size: number): number => size;
const loads = (size: number) => lattice(size).map((at) => ({ type: 'point', at, force: 1 }));

const jobs: [what: string, usual: number, job: Job][] = [
  ['`readGmsh`, triangles', 20_000, reading((size) => writeGmsh(mesh(size)), readGmsh)],
  ['`writeGmsh`, triangles', 20_000, job(mesh, writeGmsh)],
  ['`readDxf`, edges', 5000, reading(drawing, readDxf)],
  ['`readGismo`, patches', 500, reading(patches, readGismo)],
  ['`readPoints`, points', 10_000, reading((size) => lattice(size).join('\n'), readPoints)],
  ['Parsing a problem file, loads', 5000, reading((size) => JSON.stringify({ loads: loads(size) }), parseJson)],
  ['`solvePlate`, unknowns', 10_000, job(same, plateOf)],
  [
    '`solvePlate`, columns',
    6,
    job(lattice, (places) => solvePlate({ ...slab, supports: places.map((at) => ({ type: 'point', at })) } as never)),
  ],
  ['`writeVtk` of a plate, unknowns', 3000, job(plateOf, (plate) => writeVtk(plate))],
  ['`writeCsv` of a plate, unknowns', 3000, job(plateOf, (plate) => writeCsv(plate))],
  ['`plotSvg` of a plate, unknowns', 3000, job(plateOf, (plate) => plotSvg(plate, { mesh: true }))],
  [
    '`solveBeam`, spans',
    500,
    job(same, (length) => {
      const supports = list(length - 1, (i) => ({ type: 'point' as const, at: i + 1 }));
      return solveBeam({ length, stiffness: 1, ends: 'simple', supports, loads: [{ type: 'distributed', value: 1 }] });
    }),
  ],
  [
    '`solveBiharmonic` by transforms, nodes',
    100_000,
    job(same, (nodes) => {
      const method = { type: 'transform', intervals: 2 * Math.round(Math.sqrt(nodes) / 2) } as const;
      return solveBiharmonic({ domain: square, load: 1, boundary: 'clamped' }, { method });
    }),
  ],
];

function timed(run: () => unknown): [milliseconds: number, mebibytes: number] {
  const start = performance.now();
  run();
  return [performance.now() - start, process.resourceUsage().maxRSS / 1024];
}

if (globalThis.process?.release?.name === 'node' && !('Deno' in globalThis)) {
  const load = (name: string) => import(name);
  const [{ execFileSync }, { readFileSync }] = await Promise.all(['node:child_process', 'node:fs'].map(load));
  const [, self, task, size] = process.argv;
  const inChild = (args: string[], input = '') =>
    JSON.parse(execFileSync(process.execPath, args, { input, encoding: 'utf8' }));
  if (task === 'refusals') {
    const { oversize, refusalOf } = await import('../../test/faults/oversize');
    console.log(JSON.stringify(oversize.map(([what, , attempt]) => [what, timed(() => refusalOf(attempt))[0]])));
  } else if (task) console.log(JSON.stringify(timed(jobs[Number(task)][2].prepare(Number(size), readFileSync(0)))));
  else {
    printTable(
      'A first call, and the peak memory of its process',
      ['Job', 'Usual size', 'ms', 'MiB', 'Ten times: ms', 'MiB'],
      jobs.map(([what, usual, { file }], i) => [
        what,
        usual.toLocaleString('en'),
        ...[usual, 10 * usual].flatMap((count) => inChild([self, String(i), String(count)], file?.(count))),
      ]),
    );
    printTable(
      'Refusals, within a heap of 256 MiB',
      ['Input', 'ms'],
      inChild(['--max-old-space-size=256', self, 'refusals']),
    );
  }
}
