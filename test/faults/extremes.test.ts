// Numbers at the ends of double precision, and work without end.
import { expect, test } from 'vitest';
import { InputError, LimitError } from '../../src';
import { runProblem } from '../../src/study';
import { starters, variants } from './problems';

const { transport, 'boundary-layer': layer } = starters();

test.each([
  [{ time: 1e9 }, LimitError, /crosses the box too many times/],
  [{ time: Number.MAX_VALUE }, LimitError, /crosses the box too many times/],
  [{ velocity: [1e12, 0] }, LimitError, /crosses the box too many times/],
  [
    {
      box: [
        [0, 1],
        [-1e308, 1e308],
      ],
    },
    InputError,
    /box\[1\] is too wide/,
  ],
])('transport with %j is refused before it starts', (changes, type, message) => {
  const solve = () => runProblem({ ...transport, ...changes });
  expect(solve).toThrow(type);
  expect(solve).toThrow(message);
});

test('an output too early to tell from the start is the start', () => {
  const { snapshots } = runProblem({ ...transport, outputTimes: [0, 5e-324] });
  expect(snapshots[1].peak).toEqual(snapshots[0].peak);
});

test('skin friction does not underflow with the square of the outer velocity', () => {
  const { end } = runProblem({ ...layer, x: [0, 1], viscosity: 1e-6, outerVelocity: 1e-170 });
  expect(end.skinFriction * 1e-82).toBeCloseTo(0.664115, 2);
});

test('the shapes of a beam do not depend on its mass, however large', () => {
  const [light, heavy] = [66, 1e300].map((massPerLength) => runProblem({ ...starters()['beam-modes'], massPerLength }));
  for (const [i, shape] of heavy.shapes.entries())
    expect(shape.deflection(3)).toBeCloseTo(light.shapes[i].deflection(3), 8);
});

test('too few steps are a breakdown, and not the separation of an accelerating layer', () => {
  const options = { method: { type: 'elements', cells: 20, steps: 20 } };
  expect(() => runProblem({ ...layer, outerVelocity: '2 + x', options })).toThrow(/broke down.*more cells and steps/);
});

test.each([{ width: 1e300 }, { origin: [Number.MAX_VALUE, 0] }, { holes: [{ type: 'circle', radius: 1e-300 }] }])(
  'a shape with %j, which rounding destroys, is refused before it is meshed',
  (changes) => {
    const { stokes } = starters();
    expect(() => runProblem({ ...stokes, shape: { ...stokes.shape, ...changes } })).toThrow(InputError);
  },
);

test('a NaN from overflow is an error, and not a null in the output', () => {
  const loads = [{ type: 'pressure', value: 1e300 }];
  const solve = () => JSON.stringify(runProblem({ ...variants()['plate, thick and holed'], loads }));
  expect(solve).toThrow(/is not a number.*check its units/);
});
