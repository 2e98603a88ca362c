// Problems that cannot be solved end early, with no time limit to stop them.
import { expect, test, vi } from 'vitest';
import { ConvergenceError, LimitError } from '../../src';
import { solveByElements } from '../../src/problems/channel/by-elements';
import { runProblem } from '../../src/study';
import { expansion } from '../problems/viscous/flows';
import { starters } from './problems';

vi.mock('../../src/problems/channel/by-elements', { spy: true });

const { bvp, transport, polyharmonic, plate } = starters();

/** The error, and the most unknowns that were tried. */
function attempt(problem) {
  let most = 0;
  const onProgress = ({ unknowns = 0 }) => {
    most = Math.max(most, unknowns);
  };
  try {
    runProblem(problem, { onProgress });
  } catch (error) {
    return { error, most };
  }
  return { most };
}

test.each([
  ['f', { ...bvp, f: 'sin(1e9 * x)' }],
  ['initial', { ...transport, initial: 'sin(1e9 * x)' }],
  ['initial', { kind: 'transport', box: [[0, 1]], velocity: [1], diffusivity: 0.01, time: 1, initial: 'sin(1e9 * x)' }],
  ['source', { ...transport, source: 'cos(1e7 * y)' }],
])('%s that swings faster than any grid can follow is refused', (field, problem) => {
  const { error, most } = attempt(problem);
  expect(error).toBeInstanceOf(LimitError);
  expect(error.message).toContain(`${field} varies too quickly`);
  expect(most).toBeLessThan(20_000);
});

test('many waves that a mesh can follow are still solved', () => {
  const ends = { u: 0, d2u: 0 };
  const f = '1e16 * (sin(1000 * pi * x) - u) + (1000 * pi)^4 * sin(1000 * pi * x)';
  const result = runProblem({ kind: 'bvp', interval: [0, 1], f, left: ends, right: ends });
  expect(result.nodes.length).toBeGreaterThan(500);
  expect(result.value(0.3005)).toBeCloseTo(1, 7);
});

test('a rectangle a billion times as long as wide is given up on a small grid', () => {
  const { error, most } = attempt({
    ...polyharmonic,
    domain: { type: 'rectangle', width: 1e9, height: 1 },
    options: { tolerance: 0.01 },
  });
  expect(error).toBeInstanceOf(ConvergenceError);
  expect(most).toBeLessThan(1e6);
});

test('a plate with too many unknowns is refused before it is meshed', () => {
  const { error } = attempt({ ...plate, options: { method: { type: 'hhj', degree: 12, meshSize: 0.016 } } });
  expect(error).toBeInstanceOf(LimitError);
  expect(error.message).toMatch(/unknowns .* Choose a lower degree/);
});

test('where the check on a reversal fails, the flow in von Mises coordinates is not taken as attached', () => {
  vi.mocked(solveByElements).mockReturnValueOnce({ unknowns: 0, obstacle: 'The check broke down.' });
  const { error } = attempt({ kind: 'channel-flow', ...expansion(10), options: { method: { type: 'von-mises' } } });
  expect(error).toBeInstanceOf(ConvergenceError);
  expect(error.message).toContain('The check broke down.');
});
