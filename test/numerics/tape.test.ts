import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findBreaks } from '../../src/numerics/breaks';
import { Tape } from '../../src/numerics/nonlinear/tape';
import { TapeRunner } from '../../src/numerics/nonlinear/tape-runner';
import { withWorkspace } from '../../src/wasm/workspace';

test('a tape gives exact derivatives, and leaves out those of held terms and parameters', () => {
  const tape = new Tape(2);
  tape.equate(1, tape.unknown(0).root().over(tape.unknown(1)).plus(tape.unknown(2), 3));
  tape.equate(0, tape.unknown(0).held().times(tape.unknown(1).squared()));
  withWorkspace((workspace) => {
    const runner = new TapeRunner(workspace, tape, 3).load([4, 5], [7]);
    expect([...runner.residual()]).toEqual([100, 21.4]);
    expect([...runner.jacobian().values]).toEqual([0.05, -0.08, 25, 40].map((value) => expect.closeTo(value, 14)));
    expect([...runner.jacobian(0).values.subarray(2)]).toEqual([0, 40]);
  });
});

test('a jump of a function, its slope or its curvature is found, and a steep smooth rise is none', () => {
  fc.assert(
    fc.property(fc.double({ min: 0.1, max: 0.9, noNaN: true }), fc.constantFrom(0, 1, 2), (at, order) => {
      const found = findBreaks((x) => Math.sin(3 * x) + (x > at ? (x - at) ** order : 0), 0, 1, 1);
      expect(found).toEqual([{ at: expect.closeTo(at, [13, 8, 4][order]), order }]);
    }),
    { seed: 1, numRuns: 30 },
  );
  expect(findBreaks((x) => Math.tanh(3000 * (x - 0.3)), 0, 1, 1)).toEqual([]);
});
