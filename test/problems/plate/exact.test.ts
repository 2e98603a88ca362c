// Closed forms for the data that the classic cases leave out.
import { describe, expect, test } from 'vitest';
import { disc, edgesOf, expectClose, polygon, solve, square } from './plates';

/** With ν = 0 and free long edges, a plate bends as a beam of stiffness D. */
const beam = { D: 1, nu: 0 };

describe('a manufactured solution, w = sin(x + 2y) + x³', () => {
  const nu = 0.3;
  const w = (x, y) => Math.sin(x + 2 * y) + x ** 3;
  const gradient = (x, y) => [Math.cos(x + 2 * y) + 3 * x * x, 2 * Math.cos(x + 2 * y)];
  const moments = (x, y) => {
    const [xx, yy, xy] = [6 * x - Math.sin(x + 2 * y), -4 * Math.sin(x + 2 * y), -2 * Math.sin(x + 2 * y)];
    return { xx: -(xx + nu * yy), yy: -(yy + nu * xx), xy: -(1 - nu) * xy };
  };
  const shear = (x, y) => [5 * Math.cos(x + 2 * y) - 6, 10 * Math.cos(x + 2 * y)];
  const loads = [{ type: 'pressure', value: '25 * sin(x + 2*y)' }];
  const check = (result, points) => {
    for (const at of points) {
      expect(result.deflection(...at)).toBeCloseTo(w(...at), 6);
      for (const k of [0, 1]) expect(result.slope(...at)[k]).toBeCloseTo(gradient(...at)[k], 5);
      for (const key of ['xx', 'yy', 'xy']) expect(result.moments(...at)[key]).toBeCloseTo(moments(...at)[key], 4);
      for (const k of [0, 1]) expect(result.shear(...at)[k]).toBeCloseTo(shear(...at)[k], 2);
    }
  };

  test('with data on all four kinds of edge', () => {
    const edges = {
      left: { type: 'clamped', deflection: w, slope: (x, y) => -gradient(x, y)[0] },
      bottom: {
        type: 'guided',
        slope: (x, y) => -gradient(x, y)[1],
        shear: (x, y) => -shear(x, y)[1] - 1.4 * Math.cos(x + 2 * y),
      },
      right: { type: 'simple', deflection: w, moment: (x, y) => moments(x, y).xx },
      top: {
        type: 'free',
        moment: (x, y) => moments(x, y).yy,
        shear: (x, y) => shear(x, y)[1] + 1.4 * Math.cos(x + 2 * y),
      },
    };
    const result = solve({ edges, loads }, { tolerance: 1e-7 });
    check(result, [
      [0.3, 0.6],
      [0.7, 0],
      [0.5, 1],
      [1, 0.2],
    ]);
    expect(result.report.warnings).toEqual([]);
  });

  test('on curved edges', () => {
    const radial = (x, y) => (x * gradient(x, y)[0] + y * gradient(x, y)[1]) / Math.hypot(x, y);
    const normalMoment = (x, y) => moments(x, y).xx * x * x + moments(x, y).yy * y * y + 2 * moments(x, y).xy * x * y;
    const edges = {
      outer: { type: 'simple', deflection: w, moment: normalMoment },
      hole0: { type: 'clamped', deflection: w, slope: (x, y) => -radial(x, y) },
    };
    check(solve({ shape: { ...disc, holes: [{ type: 'circle', radius: 0.3 }] }, edges, loads }, { tolerance: 1e-7 }), [
      [0.5, 0.4],
      [-0.6, -0.8],
      [0, 0.3],
    ]);
  });

  test('at obtuse simply supported corners', () => {
    const points = [
      [0, 0],
      [1, 0],
      [1.8, 0.15],
      [1.5, 1],
      [0.1, 0.9],
    ];
    const edges = Object.fromEntries(
      points.map(([x0, y0], i) => {
        const [x1, y1] = points[(i + 1) % points.length];
        const [nx, ny] = [y1 - y0, x0 - x1].map((value) => value / Math.hypot(x1 - x0, y1 - y0));
        const moment = (x, y) =>
          moments(x, y).xx * nx * nx + moments(x, y).yy * ny * ny + 2 * moments(x, y).xy * nx * ny;
        return [`edge${i}`, { type: 'simple', deflection: w, moment }];
      }),
    );
    check(solve({ shape: polygon(points), edges, loads }, { tolerance: 1e-8 }), [
      [0.9, 0.4],
      [0.4, 0.1],
    ]);
  });

  test.each([2, 3, 4, 5])('degree %d converges at its theoretical order', (degree) => {
    const clamped = (slope) => ({ type: 'clamped', deflection: w, slope });
    const edges = {
      left: clamped((x, y) => -gradient(x, y)[0]),
      right: clamped((x, y) => gradient(x, y)[0]),
      bottom: clamped((x, y) => -gradient(x, y)[1]),
      top: clamped((x, y) => gradient(x, y)[1]),
    };
    const [coarse, fine] = [1 / 4, 1 / 16].map((meshSize) => {
      const result = solve({ edges, loads }, { method: { type: 'hhj', degree, meshSize } });
      expect(result.report).not.toHaveProperty('errorEstimate');
      const points = Array.from({ length: 400 }, (_, i) => [(i * 0.7548776662) % 1, (i * 0.569840291) % 1]);
      return Math.hypot(...points.map((at) => result.deflection(...at) - w(...at))) / 20;
    });
    expect(Math.abs(Math.log(coarse / fine) / Math.log(4) - (degree + 1))).toBeLessThan(0.4);
    expect(fine).toBeLessThan(16 ** -(degree + 1));
  });
});

test('guided edges are lines of symmetry', () => {
  const quarter = solve({ shape: { ...square, width: 0.5, height: 0.5 }, edges: edgesOf('CGCG') });
  expectClose(quarter.deflection(0.5, 0.5), 0.00126531908748, 1e-4);
  expect(quarter.maxDeflection.at[0]).toBeCloseTo(0.5, 3);
});

test('a line support makes two spans, and may settle', () => {
  const spans = { shape: { ...square, width: 2 }, material: beam, edges: edgesOf('SSFF') };
  const wall = { type: 'line', from: [1, 0], to: [1, 1] };
  const { reactions, deflection } = solve({ ...spans, supports: [wall] });
  expectClose(reactions.supports[0], 10 / 8, 1e-8);
  expectClose(reactions.edges.left, 3 / 8, 1e-8);
  expectClose(deflection(0.5, 0.3), 1 / 192, 1e-8);
  expectClose(
    solve({ ...spans, supports: [{ ...wall, settlement: 0.01 }] }).reactions.supports[0],
    10 / 8 - 0.06,
    1e-8,
  );
  expectClose(solve({ ...spans, supports: [{ ...wall, stiffness: 6 }] }).reactions.supports[0], 10 / 16, 1e-8);
});

test('line and edge loads', () => {
  const cantilever = { material: beam, edges: { left: 'clamped' } };
  expectClose(solve({ ...cantilever, loads: [{ type: 'edge', name: 'right', force: 3 }] }).deflection(1, 0.2), 1, 1e-8);
  const across = solve({ ...cantilever, loads: [{ type: 'line', from: [0.4, 0], to: [0.4, 1], force: 1 }] });
  expectClose(across.deflection(1, 0.2), (0.4 ** 2 * (3 - 0.4)) / 6, 1e-8);
});

test('point supports: rigid, sprung and settling', () => {
  // The clamped disc's middle sinks 1/64 under the pressure, and 1/16π under a unit force.
  const flexibility = 1 / (16 * Math.PI);
  const propped = (support) =>
    solve(
      { shape: disc, edges: 'clamped', supports: [{ type: 'point', at: [0, 0], ...support }] },
      { tolerance: 1e-6 },
    );
  expectClose(propped({}).reactions.supports[0], 1 / 64 / flexibility, 1e-5);
  expectClose(propped({ stiffness: 50 }).reactions.supports[0], 1 / 64 / (flexibility + 1 / 50), 1e-5);
  expectClose(propped({ settlement: 0.01 }).reactions.supports[0], (1 / 64 - 0.01) / flexibility, 1e-5);
  expectClose(
    propped({ settlement: 0.01, stiffness: 50 }).reactions.supports[0],
    (1 / 64 - 0.01) / (flexibility + 1 / 50),
    1e-5,
  );
});

test('edge springs', () => {
  const sprung = solve({ shape: disc, edges: { type: 'free', stiffness: 20, rotationalStiffness: 3 } });
  // The rim's moment M gives it the slope 1/8(1+ν) − M/(1+ν), which the spring matches with M/3.
  const moment = 1 / 8 / (1 + 1.3 / 3);
  expectClose(sprung.deflection(0, 0), 0.5 / 20 + 5.3 / 64 / 1.3 - moment / 2.6, 1e-6);
  expectClose(sprung.reactions.edges.outer, Math.PI, 1e-8);
});

test('the edges of an oblong share its load as the series says', () => {
  // The short edge's shear, integrated, is 8/π³ Σ tanh(mπb/2a)/m³ over odd m.
  let short = 0;
  for (let m = 1; m < 2000; m += 2) short += ((8 / Math.PI ** 3) * Math.tanh(m * Math.PI)) / m ** 3;
  const { edges } = solve({ shape: { ...square, height: 2 }, edges: 'simple' }).reactions;
  expectClose(edges.top, short, 1e-3);
  expectClose(edges.left, 1 - short, 1e-3);
  expect(Object.keys(edges).sort()).toEqual(['bottom', 'left', 'right', 'top']);
  expectClose(edges.outer, 2, 1e-10);
});

test('a point load on a wide foundation sinks P/8√(kD), and the foundation carries it', () => {
  const result = solve({ foundation: 1e8, loads: [{ type: 'point', at: [0.4, 0.5], force: 1 }] });
  expectClose(result.deflection(0.4, 0.5), 1 / 8e4, 1e-4);
  expectClose(result.reactions.foundation, 1, 1e-8);
});

test('a plate that only sinks into its foundation', () => {
  expectClose(solve({ foundation: 50 }).deflection(0.1, 0.9), 0.02, 1e-10);
});

test('loads given as functions: wavy, narrow, and with a jump', () => {
  const under = (value) => solve({ edges: 'simple', loads: [{ type: 'pressure', value }] });
  expectClose(under('sin(15*pi*x) * sin(9*pi*y)').deflection(0.5, 0.5), -1 / (306 * Math.PI ** 2) ** 2, 1e-4);
  const narrow = under((x, y) => 1 + Math.exp(-((x - 0.31) ** 2 + (y - 0.43) ** 2) / 1e-4) / (1e-4 * Math.PI));
  expectClose(narrow.reactions.total, 2, 1e-4);
  // By symmetry, half of the uniform load's deflection.
  expectClose(under('x + 0.3*y < 0.65 ? 1 : 0').deflection(0.5, 0.5), 0.004062352661 / 2, 1e-4);
});

describe('varying thickness', () => {
  const cantilever = { edges: { left: 'clamped' }, loads: [{ type: 'edge', name: 'right', force: 1 }] };

  test('by region', () => {
    const regions = [{ region: { type: 'rectangle', width: 1.5, height: 3, origin: [-1, -1] }, thickness: 0.02 }];
    const result = solve({ ...cantilever, material: { E: 12e6, nu: 0, thickness: 0.01, regions } });
    expectClose(result.deflection(1, 0.5), 7 / 24 / 8 + 1 / 24, 1e-8);
    expectClose(result.stress(0.25, 0.5).xx, (-6 * 0.75) / 0.02 ** 2, 1e-6);
  });

  test('as a function', () => {
    // ∫ s²/(1 + s)³ ds from 0 to 1.
    const result = solve({ ...cantilever, material: { E: 12e6, nu: 0, thickness: '0.01 * (2 - x)' } });
    expectClose(result.deflection(1, 0.5), Math.LN2 - 5 / 8, 1e-5);
    expectClose(result.stress(0.5, 0.5).xx, (-6 * 0.5) / 0.015 ** 2, 1e-4);
  });

  test('with its own weight', () => {
    const material = { E: 1e9, nu: 0.2, thickness: '0.01 * (2 - x)', density: 2500 };
    const result = solve({ ...cantilever, material, loads: [{ type: 'self-weight', gravity: 10 }] });
    expectClose(result.reactions.total, 25000 * 0.015, 1e-9);
  });
});
