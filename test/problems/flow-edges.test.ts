import { expect, test } from 'vitest';
import { parse } from '../../src/core/schema';
import { flowBoundary, flowEdgesSchema } from '../../src/problems/flow-edges';

const channel = { type: 'rectangle', width: 4, height: 2 };
const profile = { velocity: ['y * (2 - y)', 0] };

test('the stream function is the integral of the flux, whichever way the outline runs', () => {
  const points = [
    [0, 0],
    [0, 2],
    [4, 2],
    [4, 0],
  ];
  const [{ edges, flux }] = flowBoundary({ type: 'polygon', points }, { edge0: profile, edge2: profile }).loops;
  expect(flux).toBe(0);
  expect(edges.map(({ name }) => name)).toEqual(['edge3', 'edge2', 'edge1', 'edge0']);
  expect(edges[1].streamFunction(0.25)).toBeCloseTo(0.25 - 0.125 / 3, 13);
  expect(edges[2].streamFunction(0.5)).toBeCloseTo(4 / 3, 13);
});

test('a net flux is refused, unless it is rounding', () => {
  expect(() => flowBoundary(channel, { left: profile })).toThrow(/net flux of -1.33333/);
  const [{ edges }] = flowBoundary(channel, { left: profile, right: { velocity: [0.6666667, 0] } }).loops;
  expect(edges[3].streamFunction(1)).toBeCloseTo(0, 14);
});

test('names and conditions are checked', () => {
  expect(() => flowBoundary(channel, { tpo: 'slip' })).toThrow(/Did you mean "top"/);
  expect(() => parse(flowEdgesSchema, { top: 'noslip' }, 'edges')).toThrow(/Did you mean "no-slip"/);
  expect(() => parse(flowEdgesSchema, { velocty: [1, 0] }, 'edges')).toThrow(/Did you mean "velocity"/);
});
