import { describe, expect, test } from 'vitest';
import { ConvergenceError, InputError, LimitError, solvePlate } from '../../../src/index';
import { heapUsage } from '../../../src/wasm/heap';
import { disc, edgesOf, expectClose, polygon, regularPolygon, solve, square } from './plates';

const column = (...at) => ({ type: 'point', at });
const holed = (...holes) => ({ ...square, holes });
const circle = (radius, ...center) => ({ type: 'circle', radius, center });

// biome-ignore format: a table
test.each([
  ['no supports', { edges: 'free' }, /mechanism: nothing supports it/],
  ['one simple edge', { edges: edgesOf('SFFF') }, /mechanism: it can turn as a rigid body about the line through \(0, 0.5\) along \(0, -?1\)/],
  ['one column', { edges: 'free', supports: [column(0.2, 0.7)] }, /about the point \(0.2, 0.7\)/],
  ['columns in a row', { edges: 'free', supports: [column(0.1, 0.1), column(0.4, 0.4), column(0.9, 0.9)] }, /about the line through \(0.5, 0.5\)/],
  ['guided edges only', { edges: 'guided' }, /mechanism: it can move along the load as a rigid body/],
  ['a self-crossing outline', { shape: polygon([[0, 0], [1, 1], [1, 0], [0, 1]]) }, /the outline crosses or touches itself at \(0.5, 0.5\)/],
  ['an arc through another edge', { shape: polygon([[0, 0], [2, 0], [2, 0.5], [0, 0.5]], { bulges: [-0.8, 0, 0, 0] }) }, /crosses or touches itself/],
  ['a flat polygon', { shape: polygon([[0, 0], [1, 0], [2, 0]]) }, /crosses or touches itself/],
  ['two points', { shape: polygon([[0, 0], [1, 0], [1, 0]]) }, /encloses no area/],
  ['no points', { shape: polygon([]) }, /encloses no area/],
  ['too few names', { shape: polygon([[0, 0], [1, 0], [0, 1]], { names: ['a'] }) }, /shape.names has 1 entries/],
  ['a tangent hole', { shape: holed(circle(0.25, 0.37, 0.25)) }, /hole0 crosses or touches the outline at \(0.37, 0\)/],
  ['a hole outside', { shape: holed(circle(0.2, 3, 3)) }, /hole0 is not inside the outline/],
  ['a hole round the plate', { shape: holed(circle(5, 0, 0)) }, /hole0 is not inside the outline/],
  ['a hole in a hole', { shape: holed(circle(0.3, 0.5, 0.5), circle(0.1, 0.5, 0.5)) }, /hole1 overlaps hole0/],
  ['a point load off the plate', { loads: [{ ...column(1.2, 0.5), force: 1 }] }, /loads\[0\].at, \(1.2, 0.5\), is not on the plate/],
  ['a point load in a hole', { shape: holed(circle(0.2, 0.5, 0.5)), loads: [{ ...column(0.5, 0.5), force: 1 }] }, /is not on the plate/],
  ['a line load off the plate', { loads: [{ type: 'line', from: [0.5, 0.5], to: [1.3, 0.5], force: 1 }] }, /loads\[0\].to.*is not on the plate/],
  ['a patch off the plate', { loads: [{ type: 'pressure', value: 1, region: circle(0.1, 4, 4) }] }, /loads\[0\].region is not on the plate/],
  ['a column off the plate', { supports: [column(1e9, 0)] }, /supports\[0\].at.*is not on the plate/],
  ['an unknown edge', { edges: { lefft: 'clamped' } }, /unknown edge, "lefft". Did you mean "left"\? Known names: .*bottom/],
  ['an unknown edge in a load', { loads: [{ type: 'edge', name: 'north', force: 1 }] }, /loads\[0\].name names an unknown edge, "north"/],
  ['an unknown condition', { edges: { left: 'clampd' } }, /edges.left cannot be "clampd". Did you mean "clamped"/],
  ['an unknown key', { suports: [] }, /unknown key "suports". Did you mean "supports"/],
  ['a moment on a clamped edge', { edges: { type: 'clamped', moment: 1 } }, /edges.moment has no meaning on a clamped edge/],
  ['a jump in deflection', { edges: { default: 'simple', top: { type: 'simple', deflection: 0.1 } } }, /meet at \(., 1\) prescribe different deflections/],
  ['a load that is not finite', { loads: [{ type: 'pressure', value: 'sqrt(0.5 - x)' }] }, /loads\[0\].value gave NaN/],
  ['a zero thickness', { material: { E: 1, nu: 0.3, thickness: 0 } }, /material.thickness is 0; expected a positive number/],
  ['a thickness that turns negative', { material: { E: 1, nu: 0.3, thickness: '0.9 - x' } }, /material.thickness is -.* it must be positive/],
  ['an unstable material', { material: { D11: 1, D22: 1, D12: 1.5, D66: 1 } }, /material must have D12² below/],
  ['weight without density', { material: { E: 1, nu: 0.3, thickness: 1 }, loads: [{ type: 'self-weight', gravity: 10 }] }, /material.density is missing/],
  ['Mindlin theory without thickness', { theory: 'mindlin' }, /needs material.shearStiffness or material.thickness/],
])('%s is refused by its cause', (_, problem, message) => {
  const attempt = () => solve({ edges: 'clamped', ...problem });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(message);
});

test('bad options and a missing problem are refused', () => {
  expect(() => solvePlate(undefined)).toThrow(InputError);
  expect(() => solve({ edges: 'simple' }, { tolerence: 1e-3 })).toThrow(/Did you mean "tolerance"/);
  expect(() => solve({ edges: 'simple' }, { method: { type: 'hhj', degree: 3, meshSize: 1e-5 } })).toThrow(LimitError);
});

test('a point on the boundary is inside, and one beyond it is refused', () => {
  const result = solve({ shape: disc, edges: 'simple' });
  for (let angle = 0; angle < 7; angle += 0.37)
    expect(result.deflection(Math.cos(angle), Math.sin(angle))).toBeCloseTo(0, 7);
  expect(() => result.deflection(1.00001, 0)).toThrow(/\(1.00001, 0\) is outside the plate/);
  expect(() => result.moments(NaN, 0)).toThrow(InputError);
  expect(() => result.stress(0, 0)).toThrow(/need material.thickness/);
});

test.each([
  [{ tolerance: 1e-10, timeLimitMs: 1e-3 }, /the time ran out. Raise timeLimitMs/],
  [{ tolerance: 1e-17 }, /tolerance of 1e-17 was not met.*Loosen tolerance/],
])('with %j the failure says why, and carries the best attempt', (options, message) => {
  const used = heapUsage().usedBytes;
  expect.assertions(4);
  try {
    solve({ shape: disc, edges: 'simple' }, options);
  } catch (error) {
    expect(error).toBeInstanceOf(ConvergenceError);
    expect(error.message).toMatch(message);
    expectClose(error.best.deflection(0, 0), 0.06370192308, 1e-6);
    expect(heapUsage().usedBytes).toBe(used);
  }
});

describe('warnings', () => {
  const warningsOf = (problem, options) => solve(problem, options).report.warnings.join('\n');

  test('a regular plate has none', () => {
    for (const code of ['CCCC', 'SSSS', 'SSCF', 'CFFF']) expect(warningsOf({ edges: edgesOf(code) })).toBe('');
  });

  test('singular points are named', () => {
    const ell = polygon([
      [-1, -1],
      [0, -1],
      [0, 0],
      [1, 0],
      [1, 1],
      [-1, 1],
    ]);
    expect(warningsOf({ shape: ell, edges: 'clamped' })).toMatch(/singular at \(0, 0\):/);
    expect(warningsOf({ edges: 'simple', supports: [column(0.3, 0.6)] })).toMatch(/singular at \(0.3, 0.6\):/);
  });

  test('answers outside the theory are flagged', () => {
    expect(warningsOf({ edges: 'simple', material: { E: 1e6, nu: 0.3, thickness: 0.01 } })).toMatch(
      /larger than the thickness/,
    );
    expect(warningsOf({ edges: 'simple', material: { E: 1e6, nu: 0.3, thickness: 0.2 } })).toMatch(/theory: 'mindlin'/);
  });

  test('a polygon that looks like a curve is literal unless fitCurves is set', () => {
    const problem = { shape: regularPolygon(12), edges: 'simple' };
    expect(warningsOf(problem)).toMatch(/Set fitCurves: true/);
    const fitted = solve(problem, { fitCurves: true });
    expectClose(fitted.deflection(0, 0), 0.06370192308, 1e-4);
    expect(fitted.report.warnings.join()).toMatch(/12 short boundary edges were solved as the smooth curves/);
  });

  test('a line that crosses an opening loses that part', () => {
    const loads = [{ type: 'line', from: [0, 0.5], to: [1, 0.5], force: 1 }];
    const result = solve({ shape: holed(circle(0.2, 0.5, 0.5)), edges: { outer: 'clamped' }, loads });
    expectClose(result.reactions.total, 0.6, 1e-9);
    expect(result.report.warnings.join()).toMatch(/40% of loads\[0\] lies off the plate/);
  });
});

// biome-ignore format: a table
test.each([
  ['a patch along the edges', { loads: [{ type: 'pressure', value: 1, region: { ...square, width: 0.3 } }] }, 0.3],
  ['a patch that overhangs', { loads: [{ type: 'pressure', value: 1, region: circle(0.5, 1, 1) }] }, Math.PI / 16],
  ['a patch that touches all four edges', { loads: [{ type: 'pressure', value: 1, region: circle(0.5, 0.5, 0.5) }] }, Math.PI / 4],
  ['a patch that is the plate', { shape: disc, loads: [{ type: 'pressure', value: 1, region: disc }] }, Math.PI],
  ['a tiny patch', { loads: [{ type: 'pressure', value: 1e8, region: circle(1e-4, 0.3, 0.3) }] }, Math.PI],
  ['crossing lines', { supports: [{ type: 'line', from: [0, 0.4], to: [1, 0.45] }, { type: 'line', from: [0.1, 0], to: [0.8, 1] }] }, 1],
  ['a wall along an edge', { edges: { right: 'simple' }, supports: [{ type: 'line', from: [0, 0.2], to: [0, 0.7] }] }, 1],
  ['a column on a supported edge', { supports: [column(0, 0.5)] }, 1],
  ['a column on a circle, to six digits', { shape: disc, edges: 'free', supports: [column(0.540302, 0.841471), column(-1, 0), column(0.5, -0.866025)] }, Math.PI],
  ['a load beside a column', { supports: [column(0.5, 0.5)], loads: [{ ...column(0.501, 0.5), force: 1 }] }, 1],
  ['a load on a support', { loads: [{ ...column(0, 0.5), force: 1 }] }, 1],
  ['a sharp wedge', { shape: polygon([[0, 0], [1, 0], [1, 0.03]]), edges: { edge1: 'clamped' } }, 0.015],
  ['a cusp', { shape: polygon([[0, 0], [1, 0], [0, 1]], { bulges: [0, -Math.tan(Math.PI / 8), 0] }) }, 1 - Math.PI / 4],
  ['a long cantilever', { shape: { ...square, width: 200 }, edges: { left: 'clamped' } }, 200],
  ['a thin ring', { shape: { ...disc, holes: [circle(0.98, 0, 0)] }, edges: { outer: 'simple' } }, Math.PI * 0.0396],
  ['a hole near the edge', { shape: holed(circle(0.2, 0.201, 0.5)), edges: { outer: 'simple' } }, 1 - Math.PI * 0.04],
  ['a slight kink', { shape: polygon([[0, 0], [0.5, -1e-4], [1, 0], [1, 1], [0, 1]]) }, 1 + 5e-5],
  ['a lens of two arcs', { shape: polygon([[0, 0], [2, 0]], { bulges: [1, 1] }) }, Math.PI],
  ['a Bézier edge', { shape: polygon([[0, 0], [1, 0]], { controls: [[], [[0.5, 1]]] }) }, 1 / 3],
])('%s solves, and is in equilibrium', (_, problem, load) => {
  expectClose(solve({ edges: 'simple', ...problem }).reactions.total, load, 1e-5);
});

test('without loads nothing moves', () => {
  const result = solve({ edges: 'simple', loads: [] });
  expect(result.toJSON()).toMatchObject({
    maxDeflection: { value: 0 },
    reactions: { total: 0 },
    report: { errorEstimate: 0 },
  });
});

test('load outlines that almost touch are meshed', () => {
  const patch = (center, radius) => ({ type: 'pressure', value: 1, region: { type: 'circle', center, radius } });
  const loads = [patch([3.5, 2], 0.5000000289615452), patch([3.5, 2.50001377238058], 1.000000960585367)];
  const { reactions } = solvePlate({
    shape: { type: 'rectangle', width: 4, height: 4 },
    material: { D: 1, nu: 0.3 },
    edges: 'simple',
    loads,
  });
  // The larger disc lies on the plate but for a cap, which is cut off half a radius from its center.
  expect(reactions.total / (Math.PI / 4 + Math.PI - (Math.PI / 3 - Math.sqrt(3) / 4))).toBeCloseTo(1, 4);
});
