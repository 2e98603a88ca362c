import { expect, test } from 'vitest';
import { optimizeSuction } from '../../../src/problems/boundary-layer/optimize-suction';
import { solveBoundaryLayer } from '../../../src/problems/boundary-layer/solve-boundary-layer';
import { expectWithin } from '../biharmonic/examples';

// The control example of Assassa, Brauner and Gay. They give neither ν, the length nor the bounds.
const wedge = {
  x: [1, 2],
  viscosity: 1e-4,
  outerVelocity: 'x^(2/3)',
  start: { origin: 0, exponent: 0, suction: 0 },
  target: { origin: 0, suction: 1 },
  bounds: [-0.05, 0],
};

test.each([
  [undefined, 3e-3],
  [{ type: 'projected-gradient', iterations: 25, march: { type: 'theta' } }, 0.02],
])("suction turns Blasius's profile into that of β = 0.8 and C = 1, by %j", (method, most) => {
  const result = optimizeSuction(wedge, { method });
  expect(result.mismatch).toBeLessThan(most);
  expectWithin(result.layer.end.shapeFactor, 2.1389, 3 * most);
});

test('blowing alone thickens a layer to a similarity profile', () => {
  const result = optimizeSuction({
    x: [0, 1],
    viscosity: 1e-4,
    outerVelocity: 1,
    target: { origin: 0, suction: -0.25 },
    bounds: [0, 0.02],
  });
  expectWithin(result.layer.end.displacementThickness, 0.02459906, 2e-3);
});

test('uniform blowing lifts the layer off a plate, where a finer march puts it too', () => {
  const problem = { x: [0, 1], viscosity: 1, outerVelocity: 1, wallVelocity: 1 };
  const [result, mesh] = [undefined, { type: 'theta', cells: 1600, steps: 16000 }].map((method) =>
    solveBoundaryLayer(problem, { method }),
  );
  expectWithin(mesh.at(0.5).wallGradient, result.at(0.5).wallGradient, 0.01);
  expectWithin(mesh.separation, result.separation, 0.03);
});
