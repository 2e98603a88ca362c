import { expect, test } from 'vitest';
import { plateBuckling, plateModes } from '../../../src/index';
import { disc, edgesOf, expectClose, regularPolygon, rhombus, rhombusCenter, solve, square } from './plates';

const thick = (thickness, problem, options) =>
  solve({ theory: 'mindlin', material: { D: 1, nu: 0.3, thickness }, ...problem }, options);
/** D over the shear stiffness. */
const compliance = (thickness) => thickness ** 2 / 3.5;

test("a hard polygon has the thin plate's moments, and deflects more by their sum", () => {
  expectClose(thick(0.1, { edges: 'simple' }).moments(0.5, 0.5).xx, 0.0478864, 1e-3);
  const extra = (compliance(0.05) * (0.01906203314 + 0.01085732637)) / 1.3;
  expectClose(
    thick(0.05, { shape: rhombus, edges: 'simple' }).deflection(...rhombusCenter),
    0.000407844983 + extra,
    1e-4,
  );
});

test.each([0.3, 1e-2, 1e-6])('discs of thickness %d match the closed forms', (thickness) => {
  const clamped = thick(thickness, { shape: disc, edges: 'clamped' });
  expectClose(clamped.deflection(0, 0), 1 / 64 + compliance(thickness) / 4, 1e-5);
  expectClose(clamped.rotation(0.5, 0)[0], -3 / 128, 1e-4);
  expectClose(clamped.shear(0.5, 0)[0], -0.25, 1e-3);
  expectClose(
    thick(thickness, { shape: disc, edges: 'simple-soft' }).deflection(0, 0),
    5.3 / 83.2 + compliance(thickness) / 4,
    1e-5,
  );
});

test('the layer at a soft edge is resolved: its effect is linear in the thickness, and the twisting moment vanishes', () => {
  const [thin, thinner] = [2e-3, 1e-3].map((thickness) =>
    thick(thickness, { edges: 'simple-soft' }, { tolerance: 1e-6 }),
  );
  const excess = (result) => result.deflection(0.5, 0.5) / 0.004062352661 - 1;
  expectClose(excess(thin), 2 * excess(thinner), 0.01);
  expect(excess(thinner)).toBeGreaterThan(7e-4);
  const twist = (x) => thinner.moments(x, 0.2).xy / thinner.moments(0.006, 0.2).xy;
  expect(twist(0)).toBeCloseTo(0, 2);
  expect(twist(1e-3 / Math.sqrt(10))).toBeCloseTo(1 - Math.exp(-1), 2);
});

test('a harmonic deflection has no shear, so it is exact with data on hard edges at obtuse corners', () => {
  const w = (x, y) => Math.exp(x) * Math.sin(y + 1);
  const normalMoment = (nx, ny) => (x, y) =>
    -0.7 * Math.exp(x) * ((nx * nx - ny * ny) * Math.sin(y + 1) + 2 * nx * ny * Math.cos(y + 1));
  const normals = Array.from({ length: 7 }, (_, i) => [
    Math.cos((Math.PI * (2 * i + 1)) / 7),
    Math.sin((Math.PI * (2 * i + 1)) / 7),
  ]);
  const edges = Object.fromEntries(
    normals.map((normal, i) => [`edge${i}`, { type: 'simple', deflection: w, moment: normalMoment(...normal) }]),
  );
  const result = thick(0.2, { shape: regularPolygon(7), edges, loads: [] }, { tolerance: 1e-6 });
  expectClose(result.deflection(0.3, 0.2), w(0.3, 0.2), 1e-6);
});

test('outside its core, a point load gives the closed form', () => {
  const result = thick(0.1, { shape: disc, edges: 'clamped', loads: [{ type: 'point', at: [0, 0], force: 1 }] });
  const exact = (r) =>
    (1 - r * r + 2 * r * r * Math.log(r)) / (16 * Math.PI) - (compliance(0.1) * Math.log(r)) / (2 * Math.PI);
  for (const r of [0.06, 0.5]) expectClose(result.deflection(0, r), exact(r), 1e-4);
  expect(result.report.warnings.join()).toMatch(/core as wide as the plate is thick/);
});

test('a sandwich plate with two shear stiffnesses bends as a Timoshenko beam', () => {
  const material = { D11: 2, D22: 1, D12: 0, D66: 0.4, shearStiffness: [30, 5] };
  expectClose(solve({ theory: 'mindlin', material, edges: edgesOf('CFFF') }).deflection(1, 0.5), 1 / 16 + 1 / 60, 1e-6);
  expectClose(solve({ theory: 'mindlin', material, edges: edgesOf('FFCF') }).deflection(0.5, 1), 1 / 8 + 1 / 10, 1e-6);
});

test('vibration and buckling of the hard simple square match the sine modes', () => {
  const plate = {
    shape: square,
    theory: 'mindlin',
    edges: 'simple',
    material: { D: 1, nu: 0.3, thickness: 0.1, massPerArea: 1 },
  };
  const [k, shear, inertia] = [2 * Math.PI ** 2, 1 / compliance(0.1), 0.1 ** 2 / 12];
  // (Sk − ω²)(k + S − Iω²) = S²k.
  const sum = k + shear + shear * k * inertia;
  const squared = (sum - Math.sqrt(sum * sum - 4 * inertia * shear * k * k)) / (2 * inertia);
  expectClose(plateModes(plate, { count: 1 }).frequencies[0], Math.sqrt(squared) / (2 * Math.PI), 1e-5);
  expectClose(plateBuckling({ ...plate, membrane: { xx: -1 } }).factors[0], (2 * k) / (1 + k / shear), 1e-5);
});
