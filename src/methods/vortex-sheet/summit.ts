// The value of one of a shape's numbers at which a quantity is largest, by whole solves with that number held.
import { differenceWeights } from '../../numerics/differences';
import type { Solved, State, Trial } from './shape-solver';

export interface Summit<Built extends Trial> {
  /** A positive scalar that is not among the unknowns. */
  name: string;
  most: number;
  /** The step of the differences, in its logarithm. */
  step(state: State): number;
  /** A probe's state has the scalar `anchor`, which is the value that it set out from. */
  height(solved: Solved<Built>): number;
  /** The summit moves with the anchor, so only secants close in on it quickly. */
  isShifting: boolean;
  /** Whether the height is too uneven for a closer search. */
  isHeld?(solved: Solved<Built>): boolean;
}

export type Resolve<Built extends Trial> = (start: State, accuracy: number) => Solved<Built> | undefined;

/** No move changes the logarithm by more than this. */
const longestMove = 0.3;

/** The height's first and second derivatives by the scalar's logarithm. A rough search takes two probes, and else four. */
function slopesAt<Built extends Trial>(
  { name, most, height }: Summit<Built>,
  solved: Solved<Built>,
  resolve: Resolve<Built>,
  step: number,
  accuracy: number,
): number[] | undefined {
  const here = solved.state.scalars[name];
  const reach = accuracy < 1e-3 ? 2 : 1;
  const ahead = Math.min(reach, Math.floor(Math.log(most / here) / step));
  const probes = new Map([[0, solved]]);
  for (const [sign, count] of [
    [-1, 2 * reach - ahead],
    [1, ahead],
  ]) {
    for (let k = sign; Math.abs(k) <= count; k += sign) {
      const near = (probes.get(k - sign) as Solved<Built>).state;
      const far = probes.get(k - 2 * sign)?.state ?? near;
      const scalars = Object.entries(near.scalars).map(([key, value]) => [key, 2 * value - (far.scalars[key] ?? 0)]);
      const start = {
        series: near.series.map((own, arc) => own.map((value, j) => 2 * value - far.series[arc][j])),
        scalars: { ...Object.fromEntries(scalars), [name]: here * Math.exp(k * step), anchor: here },
      };
      const probe = resolve(start, accuracy * step);
      if (!probe) return undefined;
      probes.set(k, probe);
    }
  }
  const [nodes, heights] = [[...probes.keys()].map((k) => k * step), [...probes.values()].map(height)];
  return [1, 2].map((order) =>
    differenceWeights(nodes, 0, order).reduce((sum, weight, k) => sum + weight * heights[k], 0),
  );
}

/** Newton's method and then secants on the slope, within a bracket. `slack` is about the move left to make. */
export function ascend<Built extends Trial>(
  summit: Summit<Built>,
  start: Solved<Built>,
  resolve: Resolve<Built>,
  accuracy: number,
): Solved<Built> | undefined {
  const { name, most } = summit;
  let [low, high] = [-Infinity, Infinity];
  let [solved, previous]: [Solved<Built>, number[]?] = [start];
  for (let round = 0; round < 14; round++) {
    const step = summit.step(solved.state);
    const slopes =
      slopesAt(summit, solved, resolve, step, accuracy) ?? slopesAt(summit, solved, resolve, step / 4, accuracy);
    if (!slopes) return undefined;
    const { series, scalars } = solved.state;
    const [here, slope] = [Math.log(scalars[name]), slopes[0]];
    if (slope > 0) low = here;
    else high = here;
    const isNear = previous !== undefined && Math.abs(here - previous[0]) < 3 * step;
    const bend = previous && isNear ? (slope - previous[1]) / (here - previous[0]) : slopes[1];
    let move = Math.sign(slope) * Math.min(longestMove, bend < 0 ? Math.abs(slope / bend) : Infinity);
    if (here + move > high || here + move < low) move = (low + high) / 2 - here;
    move = Math.min(move, Math.log(most) - here);
    if (Math.abs(move) < accuracy) return { ...solved, slack: Math.abs(move) };
    let next: Solved<Built> | undefined;
    for (let tries = 0; tries < 3 && !next; tries++) {
      const value = Math.min(most, Math.exp(here + move / 2 ** tries));
      next = resolve({ series, scalars: { ...scalars, [name]: value } }, accuracy * step);
    }
    if (!next) return undefined;
    if (move * move < accuracy && (isNear || !summit.isShifting || accuracy >= 1e-3))
      return { ...next, slack: move * move };
    [solved, previous] = [next, [here, slope]];
  }
  return undefined;
}
