import { expect, test } from 'vitest';
import { solveBoundaryLayer } from '../../../src/flow';

const cylinder = { x: [0, 0.3], viscosity: 1.5e-5, outerVelocity: '10 * sin(x / 0.1)' };

test('a march that stalls under strong blowing goes on with more nodes', () => {
  const { separation, report } = solveBoundaryLayer(
    { ...cylinder, wallVelocity: 0.3 },
    { tolerance: 0.05, timeLimitMs: 60_000 },
  );
  // The layer is blown far off the wall, and then has almost no shear to resist the rising pressure.
  expect(separation / (0.05 * Math.PI)).toBeCloseTo(1, 1);
  expect(report.errorEstimate).toBeLessThan(0.05);
});
