import { expect, test } from 'vitest';
import { readAirfoil } from '../../src/io/airfoil';
import { solveCavity } from '../../src/problems/free-streamlines/solve-cavity';
import { describeWithInputs, readInput } from '../resources';

const read = (name, options) => readAirfoil(readInput(`airfoil/${name}.dat`), options);

// The figures are those listed with the files, whose coordinates are from the UIUC database.
describeWithInputs('third-party airfoils', () => {
  test.each([
    ['clarky', 121, 0.080937102],
    ['clarky-lednicer', 121, 0.080937],
    ['e387', 61, 0.057284864],
  ])('%s', (name, count, area) => {
    const { points } = read(name);
    expect(points).toHaveLength(count);
    const twice = points.reduce(
      (sum, [x, y], i) => sum + x * points[(i + 1) % count][1] - y * points[(i + 1) % count][0],
      0,
    );
    expect(twice / 2).toBeCloseTo(area, 6);
    const body = { type: 'points', points: read(name, { thicknessOnly: true }).points };
    expect(solveCavity({ body, detachment: 'none' }).dragCoefficient).toBeCloseTo(0, 2);
  });

  test.each([
    ['clarky', 0.1],
    ['e387', 0.25],
  ])('the thickness of %s sheds a cavity smoothly at sigma %d, and none at 0.6', (name, sigma) => {
    const body = { type: 'points', points: read(name, { thicknessOnly: true }).points };
    const { dragCoefficient, detachment, report } = solveCavity({ body, sigma });
    expect(report.warnings.join()).not.toMatch(/through the body|falls below/);
    const fixed = solveCavity({ body, sigma, detachment: { x: detachment[0] } }, { tolerance: 0.01 });
    expect(Math.abs(fixed.dragCoefficient / dragCoefficient - 1)).toBeLessThan(0.02);
    expect(() => solveCavity({ body, sigma: 0.6 })).toThrow(/has no cavity/);
  });

  test('a file with placeholders is refused at its line', () => {
    expect(() => read('naca2412')).toThrow(/^Line 2 /);
  });
});
