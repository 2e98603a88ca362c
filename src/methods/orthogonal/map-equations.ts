// An orthogonal grid of a disc-like region by Newton's method on second-order differences (Dandy 1987). With the
// distortion function f = hη/hξ = ξ α(η), both coordinates solve  ∂ξ(f ∂ξ) + ∂η(∂η / f) = 0,  and vanish at ξ = 0.
//
// The strong constraint gives α and hξ on the boundary, where the lines must meet at right angles. The weak one gives
// the boundary's nodes, and finds α. Each leaves one equation to spare, which one more unknown takes up.
import { ConvergenceError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import type { Point } from '../../core/schema';
import { type RampSystem, ramp, settle } from '../../numerics/nonlinear/ramp';
import { Tape, type Term } from '../../numerics/nonlinear/tape';
import { factorTriplets, TapeRunner } from '../../numerics/nonlinear/tape-runner';
import { withWorkspace } from '../../wasm/workspace';

/** `turns` is α on each ray, as the angle of a step. With `scales`, it is given, and else only a guess. */
export interface MapConditions {
  /** A first guess, by ray and then by ring from ξ = 0. Under the weak constraint, its last ring stays. */
  start: Point[][];
  turns: number[];
  scales?: number[];
}

export function solveMap({ start, turns, scales }: MapConditions, monitor: Monitor): Point[][] {
  const [rays, last] = [start.length, start[0].length - 1];
  const at = (part: number, i: number, j: number): number => 2 * (((j + rays) % rays) * (last + 1) + i) + part;
  const turnAt = (j: number): number => 2 * rays * (last + 1) + ((j + rays) % rays);
  const spare = turnAt(rays - 1) + 1;
  const tape = new Tape(spare + 1);
  const byRing = (part: number, j: number): Term =>
    tape.combine([1.5, -2, 0.5].map((weight, back) => [at(part, last - back, j), weight * last]));
  const byRay = (part: number, j: number): Term =>
    tape.combine([1, -1].map((step) => [at(part, last, j + step), step / 2]));
  const product = (a: typeof byRing, b: typeof byRing, j: number): Term =>
    a(0, j)
      .times(b(0, j))
      .plus(a(1, j).times(b(1, j)));
  for (let j = 0; j < rays; j++) {
    for (const part of [0, 1]) {
      tape.assign(at(part, 0, j), 0);
      for (let i = 1; i < last; i++) {
        const radial = tape.combine([
          [at(part, i + 1, j), i + 0.5],
          [at(part, i, j), -2 * i],
          [at(part, i - 1, j), i - 0.5],
        ]);
        const [before, after] = [-1, 1].map((step) =>
          tape
            .combine([
              [at(part, i, j + step), 2 / i],
              [at(part, i, j), -2 / i],
            ])
            .over(
              tape.combine([
                [turnAt(j), 1],
                [turnAt(j + step), 1],
              ]),
            ),
        );
        tape.equate(
          at(part, i, j),
          radial
            .times(tape.unknown(turnAt(j)))
            .plus(before)
            .plus(after),
        );
      }
      if (!scales) tape.assign(at(part, last, j), tape.unknown(tape.size + 2 * j + part));
    }
    if (scales) {
      tape.equate(at(0, last, j), product(byRing, byRing, j).root().minus(scales[j]));
      tape.equate(at(1, last, j), product(byRing, byRay, j).minus(tape.unknown(spare)));
      tape.assign(turnAt(j), turns[j]);
    } else
      tape.assign(
        turnAt(j),
        product(byRay, byRay, j)
          .over(product(byRing, byRing, j))
          .root()
          .times(tape.unknown(spare).plus(1)),
      );
  }
  // The first ray ends on the x axis; or the angles add up to a whole turn.
  tape.equate(
    spare,
    scales ? tape.unknown(at(1, last, 0)) : tape.combine(turns.map((_, j) => [turnAt(j), 1])).minus(2 * Math.PI),
  );
  const solution = withWorkspace((workspace) => {
    const runner = new TapeRunner(workspace, tape, tape.size + 2 * rays);
    // A boundary that is far from a circle is reached from one.
    const outlineAt = (strength: number): number[] =>
      start.flatMap((ray) => ray[last].map((part) => part * Math.hypot(...ray[last]) ** (strength - 1)));
    const system: RampSystem = {
      scales: new Float64Array(tape.size).fill(1),
      residual: (x, strength) => runner.load(x, outlineAt(strength)).residual(),
      factor: (x, strength) => factorTriplets(runner.load(x, outlineAt(strength)).jacobian(), 'sparse'),
    };
    const settings = { tolerance: 1e-10, monitor, describe: () => 'Solving for the grid' };
    const strength = scales ? 1 : 0.2;
    const shrunk = start.flatMap((ray) => ray.flat().map((part) => part * Math.hypot(...ray[last]) ** (strength - 1)));
    const first = settle(system, { x: Float64Array.from([...shrunk, ...turns, 0]), strength }, settings, 0.01);
    const reached = first && ramp(system, first, settings);
    if (reached?.strength === 1) return reached.x;
    throw new ConvergenceError(
      monitor.isOutOfTime
        ? 'The time ran out. Raise timeLimitMs.'
        : "Newton's method found no grid. Use other counts of nodes, or the method 'series'.",
    );
  });
  return start.map((ray, j) => ray.map((_, i) => [solution[at(0, i, j)], solution[at(1, i, j)]]));
}
