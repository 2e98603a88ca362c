import { expect, test } from 'vitest';
import { InputError, measure, solvePlate } from '../../src';
import { readDxf, writeCsv } from '../../src/io';
import { runProblem } from '../../src/study';
import { resolveFiles } from '../../src/study/geometry-files';
import { box, busyDrawing, circle, drawing, fixture } from '../io/samples';

const square = {
  shape: { type: 'rectangle', width: 1, height: 1 },
  material: { D: 1, nu: 0.3 },
  edges: 'clamped',
  loads: [{ type: 'pressure', value: 1 }],
};
const file = { kind: 'plate', ...square };
const files = {
  'panel.dat': fixture('panel-41-bin-order2.msh'),
  'busy.txt': busyDrawing,
  'two.dxf': drawing([box(0, 0, 1000, 1000, 8, 'wall'), circle([3000, 0], 100, 8, 'logo')]),
  'model.geo': fixture('panel.geo'),
};
function readFile(path) {
  if (path in files) return files[path];
  throw new Error('No such file.');
}
const shapeFrom = (reference) => resolveFiles({ shape: { type: 'file', ...reference } }, readFile).problem.shape;

test('an object, its text and its bytes give what the solver gives', () => {
  const options = { tolerance: 1e-6 };
  const text = JSON.stringify({ ...file, version: 1, options });
  for (const form of [JSON.parse(text), text, Buffer.from(text)]) {
    expect(runProblem(form).toJSON()).toEqual(solvePlate(square, options).toJSON());
  }
});

test('probes join the JSON, and the result can still be written', () => {
  const result = runProblem({ ...file, probes: [[0.5, 0.5], { name: 'wall', at: [0, 0.5] }] });
  const [center, wall] = JSON.parse(JSON.stringify(result)).probes;
  expect(center.deflection).toBeCloseTo(0.00126531908748, 6);
  expect(wall).toMatchObject({ name: 'wall', at: [0, 0.5], momentXx: expect.closeTo(result.moments(0, 0.5).xx, 12) });
  expect(writeCsv(result)).toMatch(/^x,y,deflection/);
});

test('progress is reported', () => {
  const stages = [];
  runProblem(file, { onProgress: ({ stage }) => stages.push(stage) });
  expect(stages).not.toEqual([]);
});

test('files are told by their contents, and scaled', () => {
  expect(measure(shapeFrom({ path: 'panel.dat', scale: 3 }))).toBeCloseTo(18, 9);
  expect(measure(shapeFrom({ path: 'busy.txt', scale: 0.1 }))).toBeCloseTo(
    measure(readDxf(busyDrawing).shapes[0]) / 100,
    9,
  );
  expect(shapeFrom({ path: 'two.dxf', index: 1, scale: 0.01 })).toMatchObject({ radius: 1, center: [30, 0] });
});

test('a layer of a drawing is a plate, and names its edges', () => {
  const shape = { type: 'file', path: 'two.dxf', layers: ['wall'], scale: 0.001 };
  const result = runProblem({ ...file, shape, edges: { wall: 'clamped' } }, { readFile });
  expect(result.maxDeflection.value).toBeCloseTo(0.00126531908748, 6);
});

test.each([
  [{ kind: undefined }, /no "kind"/],
  [{ kind: 'plat' }, /line 2: .*Did you mean "plate"/],
  [{ version: 2 }, /version is 2; expected 1/],
  [{ material: { D: 1, nu: 'a' } }, /line 10: material.nu/],
  [{ lods: [] }, /line 19: .*unknown key "lods"/],
  [{ options: { tolerence: 1 } }, /line 20: options has an unknown key/],
  [{ probes: [[2, 0]] }, /probes\[0\] at \(2, 0\) is outside/],
  [{ shape: { type: 'file', path: 'gone.msh' } }, /line 5: shape.path "gone.msh": No such file/],
  [{ shape: { type: 'file', path: 'model.geo' } }, /gmsh -2/],
  [{ shape: { type: 'file', path: 'two.dxf' } }, /2 separate outlines/],
  [{ shape: { type: 'file', path: 'panel.dat', layers: ['a'] } }, /"layers" is for drawings/],
])('the change %j is refused with its cause', (change, message) => {
  const run = () => runProblem(JSON.stringify({ ...file, ...change }, null, 1), { readFile });
  expect(run).toThrow(InputError);
  expect(run).toThrow(message);
});

test('without readFile, no file is read', () => {
  expect(() => runProblem({ ...file, shape: { type: 'file', path: 'a.msh' } })).toThrow(/readFile/);
});
