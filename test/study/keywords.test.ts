import { expect, test } from 'vitest';
import { problemKinds, runProblem, starterFile } from '../../src/study';

const checked = new Error('checked');
const stop = () => {
  throw checked;
};

/** Capitals for each value that is one word and no name or expression. */
const shout = (text) =>
  text.replace(/(?<!"(?:name|title)"): "([a-z][a-z-]{2,})"/g, (_, word) => `: " ${word.toUpperCase()}"`);

test.each(problemKinds())('the keywords of a %s file may be in any letter case', (kind) => {
  try {
    expect(runProblem(shout(starterFile(kind)), { onProgress: stop }).report).toBeDefined();
  } catch (error) {
    expect(error).toBe(checked);
  }
});

const plate = {
  kind: 'plate',
  shape: {
    type: 'polygon',
    points: [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
    names: ['Simple', 'north wall', 'Simple'],
  },
  material: { D: 1, nu: 0.3 },
  edges: { Simple: 'simple', 'north wall': 'clamped' },
  loads: [0.2, 0.3].map((x) => ({ type: 'point', at: [x, x], force: 1 })),
  options: { method: { type: 'hhj', degree: 3 } },
};

test('keywords are mended, and names and the given file are left alone', () => {
  const typed = JSON.parse(JSON.stringify(plate).replace(/:"(.)/g, (_, first) => `:"${first.toUpperCase()}`));
  const before = structuredClone(typed);
  expect(runProblem(typed).toJSON()).toEqual(runProblem(plate).toJSON());
  expect(typed).toEqual(before);
});

test('a misspelt keyword under a name with a blank is refused, with its own line', () => {
  const text = JSON.stringify(plate, null, 1).replace('"clamped"', '"Clampd"');
  const line = text.split('\n').findIndex((each) => each.includes('Clampd')) + 1;
  expect(() => runProblem(text)).toThrow(new RegExp(`line ${line}: .*Did you mean "clamped"`));
});

test('a table of points can be a shape', () => {
  const [shape, edges] = [{ type: 'file', path: 'outline.csv', scale: 0.001 }, 'simple'];
  const read = runProblem({ ...plate, shape, edges }, { readFile: () => 'x;y\n0;0\n1000;0\n0;1000\n' });
  expect(read.maxDeflection).toEqual(runProblem({ ...plate, edges }).maxDeflection);
});
