// Reaches a cavity from a short one that is easy to find, by steps in its length.
import { ConvergenceError, InputError } from '../../core/errors';
import type { Monitor } from '../../core/options';
import { formatNumber } from '../../core/text';
import { type Cavity, type CavityTrial, cavityModel, directionAt, dragOf, type Nose } from './cavity';
import { type Model, type Solved, type State, solveShape, stalledResidual } from './shape-solver';

export type CavitySolution = Solved<CavityTrial>;
export interface Found {
  model: Model<CavityTrial>;
  solved: CavitySolution;
}

const [shortest, longest] = [1e-3, 1e6];

/** Longer cavities need more terms, even to be followed. */
const termsFor = (halfLength: number): number => 10 + 2 * Math.round(Math.max(0, Math.log(halfLength) - 1.5));

/** The first parameter at which a nose has turned down to an angle, or its last. */
export function placeOfAngle(nose: Nose, angle: number): number {
  const step = Array.from({ length: 400 }, (_, i) => (Math.min(1, nose.last) * (i + 1)) / 400).find(
    (place) => directionAt(nose, place) <= angle,
  );
  return step ?? Math.min(1, nose.last);
}

const isSound = (solved?: CavitySolution): solved is CavitySolution =>
  solved !== undefined && solved.residual < stalledResidual;

export function refuseStall(): never {
  throw new ConvergenceError(
    'No cavity was found: the iteration stalled. The flow may not be able to leave the body there, or to close as asked. ' +
      'Try another detachment or closure, or a smoother body.',
  );
}

export class CavityFinder {
  /** The solution that was last reached. */
  private current: CavitySolution | undefined;

  constructor(
    private readonly cavity: Cavity,
    private readonly place: number,
    private readonly monitor: Monitor,
  ) {}

  private attempt(start: State, halfLength?: number, size = halfLength ?? 1): CavitySolution | undefined {
    if (this.monitor.isOutOfTime)
      throw new ConvergenceError('No cavity was found: the time ran out. Raise timeLimitMs.');
    this.monitor.report({ stage: 'following the cavity' });
    const model = cavityModel(this.cavity, { halfLength });
    const coarse = solveShape(model, start, { terms: termsFor(size), accuracy: 1e-3 });
    // A body with much detail has a large residual with few terms, even at its solution.
    const solved =
      !coarse || coarse.residual < stalledResidual || coarse.residual > 0.1
        ? coarse
        : solveShape(model, coarse.state, { terms: 2 * termsFor(size), accuracy: 1e-3 });
    return isSound(solved) ? solved : undefined;
  }

  private begin(wanted?: number): CavitySolution {
    const { closure, rear, gravity, wall = Infinity, nose } = this.cavity;
    const height = nose.curve.at(this.place)[1];
    const blockage = (1 - height / wall) ** -2;
    // The first cavity reaches past the tip of a cup, and well past the widest part of a slender body.
    const reach = this.cavity.isSmooth ? nose.curve.at(placeOfAngle(nose, 0))[0] - 1 : nose.curve.at(0)[0];
    const usual = Math.min(3, wall) + 2 * Math.max(0, reach - nose.curve.at(this.place)[0]);
    for (const halfLength of [Math.max(0.3, Math.min(wanted ?? usual, 2 * usual)), usual / 3, 4 * usual]) {
      const logLength = Math.log((closure === 'mirror' ? 1.05 : 2.1) * halfLength);
      const scalars = { sigma: 1.5 * blockage - 1 + 2 * gravity * height, place: this.place, logLength, rearPlace: 0 };
      if (rear)
        scalars.rearPlace =
          rear.last > 1
            ? height / rear.curve.at(1)[1]
            : 0.999 * placeOfAngle(rear, Math.max(0.3, directionAt(nose, this.place)));
      const solved = this.attempt({ series: closure === 'tail' ? [[], [-1.5 * height]] : [[]], scalars }, halfLength);
      if (solved) return this.cavity.isSmooth && this.cavity.isRough ? this.pastLesserPeaks(solved) : solved;
    }
    return refuseStall();
  }

  /**
   * An uneven nose has several smooth detachments. The one of most drag is meant: the flow that leaves at an earlier
   * one meets the body again.
   */
  private pastLesserPeaks(first: CavitySolution): CavitySolution {
    const { nose } = this.cavity;
    const [anchor, { halfLength }, widest] = [first.state.scalars.place, first.built, placeOfAngle(nose, 0.02)];
    const model = cavityModel({ ...this.cavity, isSmooth: false }, { halfLength });
    let [best, last] = [first, first];
    for (let place = 1.25 * anchor; place < widest; place *= 1.25) {
      const { series, scalars } = last.state;
      const next = solveShape(
        model,
        { series, scalars: { ...scalars, place, anchor } },
        { terms: first.terms, accuracy: 1e-3 },
      );
      if (!isSound(next) || dragOf(next, this.cavity) < 0.9 * dragOf(best, this.cavity)) break;
      if (dragOf(next, this.cavity) > dragOf(best, this.cavity)) best = next;
      last = next;
    }
    const { anchor: _, ...scalars } = best.state.scalars;
    return (best !== first && this.attempt({ series: best.state.series, scalars }, halfLength)) || first;
  }

  /** Steps toward a half-length, as far as it can in one go. Undefined if no step succeeds. */
  private stepToward(from: CavitySolution, wanted: number): CavitySolution | undefined {
    const { halfLength } = from.built;
    const { series, scalars } = from.state;
    const whole = Math.log(wanted / halfLength);
    for (
      let step = Math.max(-1.2, Math.min(halfLength > 30 ? 1.7 : 1.2, whole)), tries = 0;
      tries < 4;
      step /= 2, tries++
    ) {
      const solved = this.attempt(
        { series, scalars: { ...scalars, logLength: scalars.logLength + step } },
        step === whole ? wanted : halfLength * Math.exp(step),
      );
      if (solved) return solved;
    }
    return undefined;
  }

  withLength(halfLength: number): Found {
    this.current ??= this.begin(halfLength);
    while (Math.abs(Math.log(this.current.built.halfLength / halfLength)) > 1e-2)
      this.current = this.stepToward(this.current, halfLength) ?? refuseStall();
    return { model: cavityModel(this.cavity, { halfLength }), solved: this.current };
  }

  withSigma(sigma: number): Found {
    const { wall, isAxisymmetric } = this.cavity;
    let [current, highest] = [this.begin(), -1];
    for (let steps = 0; steps < 40; steps++) {
      const [reached, length] = [current.state.scalars.sigma, current.built.halfLength];
      highest = Math.max(highest, reached);
      // σ falls about as the root of the length in the plane, and as the length itself round an axis.
      const ratio = reached > 0 ? (reached / sigma) ** (isAxisymmetric ? 1.2 : 2) : 0.3;
      const isLonger = ratio > 1;
      const next = this.stepToward(current, length * (isLonger ? Math.max(1.5, ratio) : Math.min(1 / 1.5, ratio)));
      const after = next?.state.scalars.sigma ?? reached;
      if (next && (after - sigma) * (reached - sigma) <= 0) return this.between(current, next, sigma);
      // In a channel, or under gravity, σ tends to a limit as the cavity grows.
      const isLevel = Math.abs(after - reached) < 0.02 * Math.abs(after - sigma) && length > (wall ?? 30);
      if (isLonger && next && (isLevel || (wall !== undefined && length > 12 * wall))) {
        const cause = wall === undefined ? 'No cavity has it' : 'The channel is choked';
        throw new InputError(
          `sigma is ${sigma}. ${cause}: the cavity grows without end as sigma falls to about ${formatNumber(after, 3)}.`,
        );
      }
      if (!next || length < shortest || length > longest) {
        if (isLonger && length < longest) refuseStall();
        throw new InputError(
          isLonger
            ? `sigma is ${sigma}, but this body's cavity is too long to follow near ${formatNumber(after, 3)}. Raise it, or choose the closure 'infinite'.`
            : `sigma is ${sigma}, but this body's cavity shrinks to nothing first. The highest sigma that was found is ${formatNumber(highest, 3)}.`,
        );
      }
      current = next;
    }
    return refuseStall();
  }

  /** The cavity of a σ that lies between those of two others. */
  private between(first: CavitySolution, second: CavitySolution, sigma: number, depth = 0): Found {
    const [a, b] = [first, second].map(({ state }) => state.scalars.sigma - sigma);
    const share = a / (a - b) || 0;
    const blend = (x = 0, y = 0): number => x + share * (y - x);
    const scalars = Object.fromEntries(
      Object.entries(first.state.scalars).map(([name, value]) => [name, blend(value, second.state.scalars[name])]),
    );
    const terms = Math.max(first.terms, second.terms);
    const series = first.state.series.map((own, arc) =>
      Array.from({ length: terms }, (_, k) => blend(own[k], second.state.series[arc][k])),
    );
    const halfLength = Math.exp(blend(Math.log(first.built.halfLength), Math.log(second.built.halfLength)));
    const solved = this.attempt({ series, scalars: { ...scalars, sigma } }, undefined, halfLength);
    if (solved) return { model: cavityModel(this.cavity, {}), solved };
    const middle = (depth < 5 && this.attempt({ series, scalars }, halfLength)) || refuseStall();
    return this.between((middle.state.scalars.sigma - sigma) * a > 0 ? second : first, middle, sigma, depth + 1);
  }

  /** A cusped cavity from the finder's place, or else the one of a given σ or half-length. */
  cusped(given: { sigma?: number; halfLength?: number }): Found {
    const fixed = cavityModel(this.cavity, {});
    const start = { series: [[]], scalars: { sigma: 0, place: this.place, logLength: 0, tipAngle: 0 } };
    const solved = this.attempt(start) ?? refuseStall();
    if (given.sigma === undefined && given.halfLength === undefined) return { model: fixed, solved };
    let found = { model: fixed, solved };
    const [sigma, halfLength] = [solved.state.scalars.sigma, solved.built.halfLength];
    for (const share of [0.25, 0.5, 0.75, 0.9, 1]) {
      const model = cavityModel(this.cavity, {
        isPlaceFree: true,
        halfLength: given.halfLength && halfLength * (given.halfLength / halfLength) ** share,
      });
      const { series, scalars } = found.solved.state;
      const next = solveShape(
        model,
        {
          series,
          scalars: { ...scalars, ...(given.sigma !== undefined && { sigma: sigma + share * (given.sigma - sigma) }) },
        },
        { terms: 16 },
      );
      found = { model, solved: isSound(next) ? next : refuseStall() };
    }
    return found;
  }
}
