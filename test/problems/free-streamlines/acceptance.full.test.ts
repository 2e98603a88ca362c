import { expect, test } from 'vitest';
import { designProfile } from '../../../src/problems/free-streamlines/design-profile';
import { solveCavity } from '../../../src/problems/free-streamlines/solve-cavity';
import { solveJet } from '../../../src/problems/free-streamlines/solve-jet';
import {
  angleOf,
  axisymmetric,
  circle,
  ellipsePressure,
  ellipticArc,
  expectNear,
  expectWithin,
  plate,
  wedge,
  wedgeFlow,
} from './cases';

const ellipse = (along) => ({ type: 'ellipse', radii: [along, 1] });
const grid = (settings) => ({ method: { type: 'streamline-grid', columns: 100, ...settings } });

// From Levi-Civita's series. The disc's value is Garabedian's, of three digits.
test.each([
  [{ body: plate }, (2 * Math.PI) / (Math.PI + 4), 2e-5],
  [{ body: circle, detachment: { angleDeg: 90 } }, 0.285555, 2e-5],
  [{ body: circle, detachment: { angleDeg: 120 } }, 0.007645, 2e-5],
  [{ body: ellipse(2) }, 0.359595, 2e-5],
  [{ body: ellipse(0.5) }, 0.625551, 2e-5],
  [{ body: plate, ...axisymmetric }, 0.827, 1e-3],
])('the infinite wake of %j', (problem, drag, most) => {
  expectWithin(solveCavity({ ...problem, sigma: 0 }).dragCoefficient, drag, most);
});

test.each([
  [
    { body: plate, sigma: 0.2 },
    { dragCoefficient: 1.05637, halfLength: 66.541 },
  ],
  [
    { body: plate, sigma: 0.1, ...axisymmetric },
    { dragCoefficient: 0.91266, halfLength: 15.8633 },
  ],
  [
    { body: circle, sigma: 1 },
    { dragCoefficient: 1.075139, maxHalfWidth: 1.280562 },
  ],
  [{ body: { type: 'polar', radius: 1 }, sigma: 1 }, { dragCoefficient: 1.075139 }],
  [{ body: wedge(0.5773), halfLength: 1.5, channelHalfWidth: 10 }, { sigma: 0.92593 }],
  [{ body: wedge(0.5773), halfLength: 1.5, rearBody: wedge(0.5773) }, { sigma: 0.88809 }],
  [
    { body: wedge(0.3), halfLength: 4, ...axisymmetric },
    { sigma: 0.056678, dragCoefficient: 0.19692 },
  ],
  [
    { body: ellipticArc(0.5773), halfLength: 1.5, channelHalfWidth: 10, gravity: 0.3924 },
    { sigma: 0.9215, maxHalfWidth: 0.5573 },
  ],
  [
    { body: ellipticArc(0.5773 / 0.8), halfLength: 1.5, ...axisymmetric },
    { sigma: 0.19003, maxHalfWidth: 0.70707 },
  ],
])('the mirror flow of %j', (problem, wanted) => {
  const result = solveCavity(problem);
  for (const [key, value] of Object.entries(wanted)) expectNear(result[key], value, 1e-4);
});

test("Shepelenko's tails, by both methods", () => {
  for (const [body, sigma] of [
    [wedge(0.5773), 0.897],
    [ellipticArc(0.5773 / 0.8), 0.6969],
  ]) {
    const problem = { body, halfLength: 1.5, closure: 'tail', channelHalfWidth: 10 };
    for (const options of [{}, grid()]) expectWithin(solveCavity(problem, options).sigma, sigma, 0.04);
  }
});

test('the streamline grid, with each splitting and update', () => {
  const problem = { body: wedge(0.5773), halfLength: 1.5 };
  expectNear(solveCavity(problem, grid({ splitting: 'stabilizing' })).sigma, 0.88809, 0.015);
  expectNear(
    solveCavity({ ...problem, gravity: 0.3924 }, grid({ splitting: 'douglas-psi', update: 'pointwise' })).sigma,
    1.442572,
    0.015,
  );
  expectNear(solveCavity({ body: wedge(0.2), sigma: 0.4 }, grid({ columns: 60 })).halfLength, 0.81775, 0.06);
});

test('both methods find the same effect of surface tension', () => {
  const problem = { body: wedge(0.5773), halfLength: 1.5, ...axisymmetric };
  const [sheet, differences] = [{}, grid()].map((options) =>
    [0, 0.005].map((surfaceTension) => solveCavity({ ...problem, surfaceTension }, options).sigma),
  );
  expectNear(differences[0], 0.295522, 0.03);
  expectNear(differences[1] - differences[0], sheet[1] - sheet[0], 0.1);
});

test('the streamline grid designs a wedge with its cavity, and an ellipse', () => {
  const { problem, ordinates } = wedgeFlow();
  const { halfWidth } = designProfile(problem, grid({ columns: 60, rows: 24, update: 'pointwise' }));
  for (const [x, y] of ordinates) expectWithin(halfWidth(x), y, 0.006);
  expectWithin(designProfile({ pressure: ellipsePressure, x: [-1, 1] }, grid()).maxHalfWidth, 0.2, 0.003);
  // Table 1 of the paper, with gravity.
  const heavy = { ...problem, gravity: 0.0981, channelHalfWidth: 10 };
  for (const options of [{ tolerance: 0.01 }, grid({ columns: 60, rows: 24 })])
    expectWithin(designProfile(heavy, options).halfWidth(0), 0.2242, 0.015);
});

test('a disc in a pipe chokes where momentum and continuity say', () => {
  const { sigma, dragCoefficient, maxHalfWidth } = solveCavity({
    body: plate,
    halfLength: 25,
    channelHalfWidth: 4,
    ...axisymmetric,
  });
  const speed = Math.sqrt(1 + sigma);
  expectNear(speed * (16 - maxHalfWidth ** 2), 16, 1e-4);
  expectNear(dragCoefficient, 16 * (speed - 1) ** 2, 1e-3);
});

test.each([
  [{ wall: { type: 'funnel', halfAngleDeg: 45 } }, 0.723329],
  [{ wall: { type: 'pipe', radius: 2 } }, 0.605026],
  [{ wall: { type: 'flat' }, gravity: 0.1 }, 0.6017],
])('the potential grid for %j', (problem, contraction) => {
  const jet = solveJet({ ...problem, ...axisymmetric }, { method: { type: 'potential-grid' } });
  expectWithin(jet.contraction, contraction, 0.005);
  expect(jet.report.errorEstimate).toBeLessThan(0.01);
});

test('the potential grid finds one jet from a narrow funnel by points and by lines', () => {
  const problem = { wall: { type: 'funnel', halfAngleDeg: 15 }, ...axisymmetric };
  const [byPoints, byLines] = ['point', 'line'].map(
    (ordering) => solveJet(problem, { method: { type: 'potential-grid', rows: 12, ordering } }).contraction,
  );
  expectWithin(byPoints, byLines, 1e-5);
  expectWithin(byLines, solveJet(problem).contraction, 0.01);
});

test.each([0.5, 2])('the polar grid closes a zone behind an ellipse of half-length %d', (along) => {
  const { detachment, halfLength, surface, residual, report } = solveCavity(
    { body: ellipse(along), sigma: 0 },
    { method: { type: 'polar-grid' } },
  );
  expect(detachment[0]).toBeGreaterThan(0);
  expect(detachment[0] + 2 * halfLength).toBeGreaterThan(2 * along);
  // Bernoulli's condition holds only between the nodes, and the residual owns up to that.
  const zone = surface.filter(({ isFree }) => isFree).slice(1, -1);
  expectNear(Math.max(...zone.map(({ pressure }) => Math.abs(pressure))), residual, 0.01);
  expect(report.warnings[0]).toMatch(/truncation error/);
});

test('a wedge with its cavity, from samples', () => {
  const { problem, ordinates } = wedgeFlow();
  const { halfWidth } = designProfile(problem);
  for (const [x, y] of ordinates) expectWithin(halfWidth(x), y, 5e-4);
});

test('a thin ellipse has its smooth detachment where the drag is largest', () => {
  for (const problem of [
    { body: ellipse(2), sigma: 0.3 },
    { body: ellipse(10), sigma: 0.03, ...axisymmetric },
  ]) {
    const { dragCoefficient, detachment, report } = solveCavity(problem);
    expect(report.warnings).toEqual([]);
    // Ahead of it the cavity cuts into the body, and behind it the body's pressure falls below the cavity's.
    const [ahead, behind] = [1.35, 0.5].map((share) =>
      solveCavity({ ...problem, detachment: { x: share * detachment[0] } }),
    );
    expect(ahead.report.warnings[0]).toMatch(/runs through the body/);
    for (const other of [ahead, behind]) expect(other.dragCoefficient).toBeLessThan(dragCoefficient);
  }
});

test('a short cavity is the same from its length and from its sigma', () => {
  const { sigma } = solveCavity({ body: circle, halfLength: 0.1 });
  expectNear(solveCavity({ body: circle, sigma }).halfLength, 0.1, 1e-4);
});

test('rounded ordinates give the flow of the curve that they were taken from', () => {
  const halfWidth = (x) =>
    0.6 * (0.2969 * Math.sqrt(x) - 0.126 * x - 0.3516 * x ** 2 + 0.2843 * x ** 3 - 0.1036 * x ** 4);
  const table = (count, digits, at) => ({
    type: 'points',
    points: Array.from({ length: count + 1 }, (_, i) =>
      at((Math.PI * i) / count).map((part) => Number(part.toFixed(digits))),
    ),
  });
  const section = table(30, 5, (angle) => [Math.sin(angle / 2) ** 2, halfWidth(Math.sin(angle / 2) ** 2)]);
  const exact = { type: 'profile', x: [0, 1], halfWidth: (x) => Math.max(0, halfWidth(x)) };
  expectNear(...[section, exact].map((body) => solveCavity({ body, sigma: 0.25 }).dragCoefficient), 3e-4);
  const round = solveCavity({ body: table(200, 3, (angle) => [-Math.cos(angle), Math.sin(angle)]), sigma: 0.5 });
  expectNear(round.dragCoefficient, 0.76765, round.report.errorEstimate);
  expectWithin(angleOf(round), 56.7, 0.2);
});

test('cusped cavities have no drag, and the length that a finer sheet finds', () => {
  for (const [problem, halfLength] of [
    [{ sigma: -0.9 }, 0.15579],
    [{ sigma: -0.1, ...axisymmetric }, 2.344],
  ]) {
    const cavity = solveCavity({ body: circle, ...problem });
    expectWithin(cavity.dragCoefficient, 0, 1e-5);
    expectNear(cavity.halfLength, halfLength, 1e-3);
  }
});
