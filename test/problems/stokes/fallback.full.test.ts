import { expect, test } from 'vitest';
import { solveStokes } from '../../../src/problems/stokes/solve-stokes';
import { expectNear } from '../viscous/cases';

const posts = (rows) => ({
  shape: {
    type: 'rectangle',
    width: 5,
    height: rows,
    holes: Array.from({ length: 5 * rows }, (_, i) => ({
      type: 'circle',
      radius: 0.3,
      center: [(i % 5) + 0.5, Math.floor(i / 5) + 0.5],
    })),
  },
  viscosity: 1,
  edges: { left: { pressure: 1 }, right: 'outflow', top: 'slip', bottom: 'slip' },
});

test('a bed of posts that is too large for the rational basis carries the flux of its rows', () => {
  const [bed, row] = [solveStokes(posts(8)), solveStokes(posts(1), { tolerance: 1e-5 })];
  expect([bed.report.method, row.report.method]).toEqual(['spectral-element', 'trefftz']);
  expect(bed.report.warnings).toEqual([expect.stringMatching(/cannot reach 1e-6 on this shape/)]);
  expectNear(bed.fluxes.right, 8 * row.fluxes.right, bed.report.errorEstimate);
  expectNear(bed.forces.hole17[0], row.forces.hole2[0], 1e-3);
});
