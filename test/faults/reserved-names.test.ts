import { expect, test } from 'vitest';
import { solveBiharmonic, solvePlate, solvePlateCases } from '../../src';
import { solveStokes } from '../../src/flow';

const loads = [{ type: 'pressure', value: 1 }];
const material = { D: 1, nu: 0.3 };
const points = [
  [0, 0],
  [2, 0],
  [2, 1],
  [0, 1],
];

function solveWith(name) {
  const shape = { type: 'polygon', points, names: [name, 'rest', 'rest', 'rest'] };
  const edges = { [name]: 'clamped', rest: 'simple' };
  const options = { tolerance: 1e-2 };
  const results = [
    solvePlate({ shape, material, edges, loads }, options),
    solvePlateCases(
      { shape, material, edges, cases: { [name]: loads }, combinations: { twice: { [name]: 2 } } },
      options,
    ),
    solveBiharmonic({ domain: shape, load: 1, boundary: edges }, options),
    solveStokes({ shape, viscosity: 1, edges: { [name]: { velocity: ['x * (2 - x)', 0] }, rest: 'no-slip' } }, options),
  ];
  return JSON.stringify(results).replaceAll(name, 'NAME');
}

test.each(['__proto__', 'prototype', 'constructor'])('an edge or a load case may be named %s', (name) => {
  expect(solveWith(name)).toBe(solveWith('ordinary'));
  const cases = { [name]: [{ type: 'presure' }] };
  expect(() => solvePlateCases({ shape: { type: 'polygon', points }, material, cases })).toThrow(`cases.${name}`);
});
