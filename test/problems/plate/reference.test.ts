// Classic plates with default options. The values are closed forms, or were model-computed by other methods: Navier and
// Lévy series, B-spline Ritz, and rational least squares. The L-shapes and the square with a hole come from a separate
// implementation of the same element, at degrees 9 and 12 on different meshes.
import { expect, test } from 'vitest';
import { disc, edgesOf, expectClose, polygon, regularPolygon, rhombus, rhombusCenter, solve } from './plates';

const oblong = { type: 'rectangle', width: 1, height: 2 };
const annulus = { ...disc, holes: [{ type: 'circle', radius: 0.5 }] };
const ell = polygon([
  [-1, -1],
  [0, -1],
  [0, 0],
  [1, 0],
  [1, 1],
  [-1, 1],
]);
const side = 2 / Math.sqrt(3);
const orthotropic = { D11: 10, D22: 1, D12: 0.25, D66: 0.5 };
const force = (at) => [{ type: 'point', at, force: 1 }];
const middle = [0.5, 0.5];
const origin = [0, 0];

// Each value is [quantity, point, value]; w is the deflection, and the others are moments.
// biome-ignore format: a table
const cases = [
  ['simple square', { edges: 'simple' }, [['w', middle, 0.004062352661], ['xx', middle, 0.04788638]]],
  ['simple oblong', { shape: oblong, edges: 'simple' }, [['w', [0.5, 1], 0.01012866306], ['xx', [0.5, 1], 0.10168309], ['yy', [0.5, 1], 0.0463503]]],
  ['clamped square', { edges: 'clamped' }, [['w', middle, 0.00126531908748], ['xx', middle, 0.02290509078], ['xx', [0, 0.5], -0.05133376474]]],
  ['clamped oblong', { shape: oblong, edges: 'clamped' }, [['w', [0.5, 1], 0.0025329557686], ['xx', [0.5, 1], 0.04115499016], ['yy', [0.5, 1], 0.01580802957], ['xx', [0, 1], -0.08286606268], ['yy', [0.5, 0], -0.0569866458]]],
  ['SSCC', { edges: edgesOf('SSCC') }, [['w', middle, 0.001917137991], ['xx', middle, 0.02438741], ['yy', middle, 0.03324489], ['yy', [0.5, 0], -0.06983743]]],
  ['SSSF', { edges: edgesOf('SSSF') }, [['w', middle, 0.007930904973], ['w', [0.5, 1], 0.01285241483], ['xx', middle, 0.07985359], ['yy', middle, 0.03898089], ['xx', [0.5, 1], 0.11170055]]],
  ['SSFF', { edges: edgesOf('SSFF') }, [['w', middle, 0.0130936813], ['w', [0.5, 1], 0.01501125698], ['xx', middle, 0.1225454], ['yy', middle, 0.02707822], ['xx', [0.5, 1], 0.13108766]]],
  ['cantilever', { edges: edgesOf('CFFF') }, [['w', [1, 0.5], 0.12907463], ['w', [1, 1], 0.127236], ['w', middle, 0.045846], ['xx', [0, 0.5], -0.531]]],
  ['point load, simple', { edges: 'simple', loads: force(middle) }, [['w', middle, 0.01160083977]]],
  ['point load, clamped', { edges: 'clamped', loads: force(middle) }, [['w', middle, 0.00561202402], ['xx', [0, 0.5], -0.1257705423]]],
  ['patch load', { edges: 'simple', loads: [{ type: 'pressure', value: 25, region: { type: 'rectangle', width: 0.2, height: 0.2, origin: [0.4, 0.4] } }] }, [['w', middle, 0.01086405802], ['xx', middle, 0.212411]]],
  ['hydrostatic', { edges: 'simple', loads: [{ type: 'pressure', value: 'x' }] }, [['w', [0.25, 0.5], 0.00131082854], ['w', middle, 0.00203117633], ['w', [0.75, 0.5], 0.001627349261], ['xx', [0.75, 0.5], 0.02580775], ['yy', [0.75, 0.5], 0.02071203]]],
  ['clamped disc', { shape: disc, edges: 'clamped' }, [['w', origin, 0.015625], ['xx', origin, 0.08125], ['xx', [1, 0], -0.125], ['min', [Math.cos(1), Math.sin(1)], -0.125]]],
  ['simple disc', { shape: disc, edges: 'simple' }, [['w', origin, 0.06370192308], ['xx', origin, 0.20625], ['yy', [1, 0], 0.0875]]],
  ['clamped disc, point load', { shape: disc, edges: 'clamped', loads: force(origin) }, [['w', origin, 0.01989436789]]],
  ['simple disc, point load', { shape: disc, edges: 'simple', loads: force(origin) }, [['w', origin, 0.05050108771]]],
  ['octagon', { shape: regularPolygon(8), edges: 'simple' }, [['w', origin, 0.03731266], ['xx', origin, 0.145006]]],
  ['16-gon', { shape: regularPolygon(16), edges: 'simple' }, [['w', origin, 0.044413], ['xx', origin, 0.15818]]],
  ['simple annulus', { shape: annulus, edges: { outer: 'simple' } }, [['w', [0.5, 0], 0.06244171726], ['yy', [0.5, 0], 0.2404431109], ['yy', [1, 0], 0.1093295277]]],
  ['clamped annulus', { shape: annulus, edges: { outer: 'clamped' } }, [['w', [0.5, 0], 0.005268869722], ['yy', [0.5, 0], 0.02711720313], ['xx', [1, 0], -0.07999721541]]],
  ['ellipse', { shape: { type: 'ellipse', radii: [1.5, 1] }, edges: 'clamped' }, [['w', origin, 0.02789256198], ['xx', origin, 0.08305785124], ['yy', origin, 0.126446281], ['yy', [0, 1], -0.2231404959], ['xx', [1.5, 0], -0.09917355372]]],
  ['triangle', { shape: polygon([[0, 0], [side, 0], [side / 2, 1]]), edges: 'simple' }, [['w', [side / 2, 1 / 3], 0.001028806584], ['xx', [side / 2, 1 / 3], 0.02407407407], ['yy', [side / 2, 1 / 3], 0.02407407407]]],
  ["Morley's rhombus", { shape: rhombus, edges: 'simple' }, [['w', rhombusCenter, 0.000407844983], ['max', rhombusCenter, 0.01906203314], ['min', rhombusCenter, 0.01085732637]]],
  ['corner supports', { supports: [[0, 0], [1, 0], [1, 1], [0, 1]].map((at) => ({ type: 'point', at })) }, [['w', middle, 0.0255065], ['w', [0.5, 0], 0.0177474], ['xx', middle, 0.111711], ['xx', [0.5, 0], 0.15044]]],
  ['foundation', { edges: 'simple', foundation: 625 }, [['w', middle, 0.001505960306], ['xx', middle, 0.01540736]]],
  ['orthotropic, simple', { edges: 'simple', material: orthotropic }, [['w', middle, 0.0011829151], ['xx', middle, 0.11540806], ['yy', middle, 0.01152537]]],
  ['orthotropic, clamped', { edges: 'clamped', material: orthotropic }, [['w', middle, 0.00026538563], ['xx', [0, 0.5], -0.085744], ['yy', [0.5, 0], -0.017896]]],
  ['clamped L', { shape: ell, edges: 'clamped' }, [['w', [-0.5, 0.5], 3.129142e-3]]],
  ['simple L', { shape: ell, edges: 'simple' }, [['w', [-0.5, 0.5], 8.7392419e-3]]],
  ['L with a hole', { shape: { ...ell, holes: [{ type: 'circle', radius: 0.25, center: [-0.5, 0.5] }] }, edges: { outer: 'clamped' } }, [['w', [-0.25, 0.5], 3.4928778e-3], ['yy', [-0.25, 0.5], 0.049988]]],
  ['square with a hole', { shape: { type: 'rectangle', width: 1, height: 1, holes: [{ type: 'circle', radius: 0.25, center: middle }] }, edges: { outer: 'simple' } }, [['w', [0.75, 0.5], 3.2341699e-3], ['yy', [0.75, 0.5], 0.036994]]],
];

test.each(cases)('%s', (_, problem, values) => {
  const result = solve(problem);
  expect(result.report.errorEstimate).toBeLessThanOrEqual(1e-4);
  for (const [quantity, at, value] of values) {
    if (quantity === 'w') expectClose(result.deflection(...at), value, 1e-4);
    else expectClose(result.moments(...at)[quantity], value, 2e-3);
  }
});

test.each([
  [1, 0.420471, 0.0649647],
  [2, 0.503354, 0.0925341],
])('the edge reaction and corner force of a simple 1 × %d plate', (height, reaction, cornerForce) => {
  const result = solve({ shape: { type: 'rectangle', width: 1, height }, edges: 'simple' });
  const twist = (y) => result.moments(0, y).xy;
  const twistRate = (twist(height / 2 + 1e-3) - twist(height / 2 - 1e-3)) / 2e-3;
  expectClose(result.shear(0, height / 2)[0] + twistRate, reaction, 0.01);
  expectClose(-2 * twist(0), cornerForce, 0.01);
});

test('the Stokes cavity, whose slopes jump at the corners of its lid', () => {
  const edges = { default: 'clamped', top: { type: 'clamped', slope: 1 } };
  const result = solve({ material: { D: 1, nu: 0 }, edges, loads: [] });
  expectClose(result.deflection(...middle), -0.05895115559, 1e-4);
  expectClose(result.slope(...middle)[1], -0.205191713, 1e-4);
  expectClose(result.moments(...middle).xx + result.moments(...middle).yy, -0.78109057, 1e-4);
  expectClose(result.maxDeflection.value, -0.100076266, 1e-4);
  expectClose(result.maxDeflection.at[1], 0.76502654, 1e-4);
  expect(result.report.warnings.join()).toMatch(/slopes of the edges that meet at \(., 1\), \(., 1\) disagree/);
});

test('NAFEMS LE6: the stress at the middle of a skew plate', () => {
  const steel = { E: 210e9, nu: 0.3, thickness: 0.01 };
  const result = solve({ shape: rhombus, material: steel, edges: 'simple', loads: [{ type: 'pressure', value: 700 }] });
  expectClose(result.stress(...rhombusCenter).max, 0.802e6, 0.005);
});

test.each([1e-2, 1e-6, 1e-9])('a tolerance of %d is met', (tolerance) => {
  const result = solve({ edges: 'clamped' }, { tolerance });
  expect(result.report.errorEstimate).toBeLessThanOrEqual(tolerance);
  expectClose(result.deflection(...middle), 0.00126531908748, result.report.errorEstimate + 1e-11);
});

test('the strong corners of the rhombus are no bar to a tight tolerance', () => {
  const result = solve({ shape: rhombus, edges: 'simple' }, { tolerance: 1e-8 });
  expectClose(result.deflection(...rhombusCenter), 0.000407844983, 1e-8);
});
