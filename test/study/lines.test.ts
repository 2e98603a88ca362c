// Beams and boundary value problems in problem files, result files and pictures.
import { expect, test } from 'vitest';
import { writeCsv, writeVtk } from '../../src/io';
import { plotSvg } from '../../src/plot';
import { runProblem } from '../../src/study';

const beam = { kind: 'beam', length: 4, stiffness: 2, ends: 'simple', loads: [{ type: 'point', at: 1, force: 8 }] };
const bvp = { kind: 'bvp', interval: [0, 1], f: '5 * u * d3u', left: { u: 0, du: 0 }, right: { u: 1, du: 0 } };

test('probes along a line are numbers', () => {
  expect(runProblem({ ...beam, probes: [2] }).toJSON().probes[0].moment).toBeCloseTo(4, 10);
  expect(runProblem({ ...bvp, probes: [{ name: 'middle', at: 0.5 }] }).toJSON().probes[0].u).toBeCloseTo(
    0.4230200718,
    9,
  );
  expect(() => runProblem({ ...beam, probes: [5] })).toThrow(/outside the domain/);
  expect(() => runProblem({ ...beam, probes: [[1, 0]] })).toThrow(/must be a number x/);
});

test('a CSV file has both sides of a jump', () => {
  const [header, ...rows] = writeCsv(runProblem(beam), { fields: ['shear'] })
    .trim()
    .split('\n');
  expect(header).toBe('x,shear');
  const atForce = rows.filter((row) => row.startsWith('1,')).map((row) => Number(row.split(',')[1]));
  expect(atForce).toEqual([expect.closeTo(6, 10), expect.closeTo(-2, 10)]);
});

test('a VTK file holds segments', () => {
  const text = writeVtk(runProblem(bvp));
  const points = Number(/POINTS (\d+)/.exec(text)[1]);
  expect(text).toContain(`CELLS ${points - 1} ${3 * (points - 1)}\n2 0 1\n`);
  expect(text).toContain(`CELL_TYPES ${points - 1}\n3\n`);
});

test('diagrams name their peaks, and keep a title as text', () => {
  const svg = plotSvg(runProblem(beam), { title: '<b>' });
  expect(svg).toContain('Bending moment (sagging positive) · peak 6 at x = 1');
  expect(svg).not.toMatch(/<b>|NaN/);
  const modes = runProblem({ ...beam, kind: 'beam-modes', massPerLength: 1, options: { count: 2 } });
  expect(plotSvg(modes)).toContain('Mode 2');
  expect(plotSvg(modes.shapes[0], { field: 'slope' })).toContain('Slope');
  expect(() => plotSvg(runProblem(bvp), { field: 'moment' })).toThrow(/no field "moment"/);
});
