// Input past each limit of docs/limits.md. The tests and bench/suites/limits.ts share it.
import { boxMesh } from '../../src';
import { readAirfoil, readDxf, readGismo, readGmsh, readPoints } from '../../src/io';
import { gaussLegendre } from '../../src/numerics';
import { runProblem, starterFile } from '../../src/study';
import { Cases } from '../../src/sweep/study';

/** Zeros that the system need not back with memory until they are written. */
const mebibytes = (count: number): Uint8Array => new Uint8Array(count * 2 ** 20);
const repeated = (text: string, count: number): Buffer => Buffer.alloc(text.length * count, text);
const drawing = (body: Buffer | string, blocks = ''): Buffer =>
  Buffer.concat(
    [`0\nSECTION\n2\nBLOCKS\n${blocks}0\nENDSEC\n0\nSECTION\n2\nENTITIES\n`, body, '0\nENDSEC\n'].map((part) =>
      Buffer.from(part),
    ),
  );
const starter = (kind: string) => JSON.parse(starterFile(kind));
const solve = (kind: string, changes: object) => runProblem({ ...starter(kind), ...changes });
const method = (kind: string, settings: object) => solve(kind, { options: { method: settings } });
const load = (value: string) => solve('plate', { loads: [{ type: 'pressure', value }] });
const study = (rest: object, table?: Uint8Array) => new Cases({ base: starter('beam'), ...rest }, () => table);
const range = { from: 1, to: 2, count: 1e7 };
const line = '0\nLINE\n10\n0\n20\n0\n11\n1\n21\n1\n';
const block = (name: number, body: string): string => `0\nBLOCK\n2\n${name}\n${body}0\nENDBLK\n`;
const insert = (name: number): string => `0\nINSERT\n2\n${name}\n`;

/** By the words of the message that refuses it. */
export const oversize: [what: string, words: string, attempt: () => unknown][] = [
  ['A mesh of 513 MiB', 'bytes in the file', () => readGmsh(mebibytes(513))],
  ['A drawing of 501 MiB', 'bytes in the file', () => readDxf(mebibytes(501))],
  ['A problem file of 65 MiB', 'bytes in the file', () => runProblem(mebibytes(65))],
  ['Patches of 65 MiB', 'bytes in the file', () => readGismo(mebibytes(65))],
  ['Points of 129 MiB', 'bytes in the file', () => readPoints(mebibytes(129))],
  ['An airfoil of 17 MiB', 'bytes in the file', () => readAirfoil(mebibytes(17))],
  ['10 million points', 'lines in the file', () => readPoints(repeated('1 2\n', 1e7))],
  ['1.1 million points', 'lines of points', () => readPoints(repeated('1 2\n', 1.1e6))],
  ['An airfoil of a million points', 'lines of an airfoil', () => readAirfoil(repeated('1 2\n', 1e6))],
  ['A table of 10 million cases', 'lines in the table', () => study({ cases: 'a.csv' }, repeated('1\n', 1e7))],
  ['A grid of 1e14 cases', 'cases', () => study({ vary: { length: range, stiffness: range } })],
  ['A million nested lists', 'levels of nesting', () => runProblem(`{"loads": ${'['.repeat(1e6)}`)],
  ['1.1 million objects', 'keys and objects', () => runProblem(`{"loads": [${'{},'.repeat(1.1e6)}`)],
  ['A drawing of 51 million lines', 'lines in the drawing', () => readDxf(repeated('\n', 5.1e7))],
  ['A drawing of 2.1 million texts', 'entities in the drawing', () => readDxf(drawing(repeated('0\nTEXT\n', 2.1e6)))],
  ['A drawing of 210,000 edges', 'edges in the drawing', () => readDxf(drawing(repeated(line, 2.1e5)))],
  [
    'A polyline of 300,000 edges',
    'edges in a polyline',
    () => readDxf(drawing(`0\nLWPOLYLINE\n${'10\n0\n20\n0\n'.repeat(3e5)}`)),
  ],
  [
    'A spline through 300,000 points',
    'edges in a spline',
    () => readDxf(drawing(`0\nSPLINE\n${'11\n0\n21\n0\n'.repeat(3e5)}`)),
  ],
  [
    'Blocks nested 100 deep',
    'levels of nested blocks',
    () => readDxf(drawing(insert(0), Array.from({ length: 100 }, (_, i) => block(i, insert(i + 1))).join(''))),
  ],
  ['An expression of a million terms', 'characters in', () => load(`${'x+'.repeat(1e6)}1`)],
  ['1,000 nested brackets', 'nested brackets', () => load(`${'('.repeat(1000)}1${')'.repeat(1000)}`)],
  ['A plate of 1e11 cells', 'cells', () => method('plate', { type: 'hhj', degree: 2, meshSize: 1e-5 })],
  ['A plate of 8 million unknowns', 'unknowns', () => method('plate', { type: 'hhj', degree: 12, meshSize: 0.016 })],
  ['A million modes', 'modes', () => solve('plate-modes', { options: { count: 1e6 } })],
  ['A grid of 1e10 nodes', 'grid nodes', () => method('biharmonic', { type: 'transform', intervals: 1e5 })],
  ['A line of 1e9 intervals', 'intervals', () => method('bvp', { type: 'collocation', intervals: 1e9 })],
  ['Transport on 1e10 nodes', 'nodes', () => method('transport', { type: 'central', nodes: 1e5, step: 0.1 })],
  ['A cavity of 1e8 nodes', 'nodes', () => method('navier-stokes', { type: 'imbedding', nodes: [1e4, 1e4] })],
  ['A mesh of 1e9 cubes', 'cells', () => boxMesh({ type: 'box', size: [1, 1, 1] }, { counts: [1e3, 1e3, 1e3] })],
  ['A rule of 1e9 points', 'points', () => gaussLegendre(1e9)],
];

export function refusalOf(attempt: () => unknown): { name?: string; message?: string } {
  try {
    attempt();
    return {};
  } catch ({ name, message }) {
    return { name, message };
  }
}
