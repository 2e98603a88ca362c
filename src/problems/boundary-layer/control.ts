// The wall velocity as a broken line through equally spaced controls, and its cost as the optimisers take it.
import { InputError } from '../../core/errors';
import { collocationControl } from '../../methods/boundary-layer/collocation-control';
import type { ControlModel, LayerModel } from '../../methods/boundary-layer/model';
import { thetaControl } from '../../methods/boundary-layer/theta-scheme';
import type { VelocityProfile } from '../../methods/boundary-layer/velocity-profile';
import { planMesh } from '../../methods/boundary-layer/von-mises';
import type { BoundedProblem, Evaluation, Iterate } from '../../numerics/optimize/descent';
import type { SuctionOptions, SuctionProblem } from './problem';

type Settings = Omit<NonNullable<SuctionOptions['method']>, 'type'>;

/**
 * The optimisers' variables are the controls times `scales`. That makes their inner product the L² one, so steepest
 * descent follows the continuous gradient, and makes a step of length 1 a fair change of the wall velocity.
 */
export class Control implements BoundedProblem {
  readonly x: number[];
  /** The length of wall that each control stands for. */
  readonly widths: Float64Array;
  readonly scales: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  private readonly march: ControlModel;

  constructor(
    private readonly model: LayerModel,
    target: VelocityProfile,
    private readonly problem: Pick<SuctionProblem, 'bounds' | 'penalties'>,
    { controls, march = { type: 'collocation' } }: Settings,
  ) {
    const { from, to, viscosity } = model;
    const [least, most] = problem.bounds;
    const gaps = controls ? controls - 1 : march.type === 'theta' && march.steps ? Math.min(2000, march.steps) : 20;
    this.x = Array.from({ length: gaps + 1 }, (_, k) => (k < gaps ? from + ((to - from) * k) / gaps : to));
    this.widths = new Float64Array(gaps + 1).map((_, k) => (to - from) / gaps / (k % gaps ? 1 : 2));
    const typical = Math.min(most - least, viscosity / target.thickness);
    this.scales = this.widths.map((width) => Math.sqrt(width / (to - from)) / typical);
    [this.lower, this.upper] = [least, most].map((bound) => this.scales.map((scale) => bound * scale));
    // The start of the layer must not move with the control, so it takes the first guess only within the bounds.
    const bounded = { ...model, wall: (x: number) => Math.max(least, Math.min(most, model.wall(x))), breaks: [] };
    if (march.type === 'collocation') {
      this.march = collocationControl(
        bounded,
        target,
        march.nodes ?? 36,
        march.steps ?? gaps * Math.max(2, Math.ceil(120 / gaps)),
      );
      return;
    }
    const mesh = { ...march, cells: march.cells ?? 200, steps: march.steps ?? gaps * Math.ceil(800 / gaps) };
    const plan = planMesh(bounded, mesh, 1, () => Math.min(most, 3 * typical));
    this.march = thetaControl(bounded, target, plan, march.theta ?? 1, march.adjoint === 'continuous');
  }

  /** The control before x, and how far x is toward the next. */
  private place(x: number): [number, number] {
    const place = ((x - this.model.from) / (this.model.to - this.model.from)) * (this.x.length - 1);
    const k = Math.max(0, Math.min(this.x.length - 2, Math.floor(place)));
    return [k, place - k];
  }

  valuesOf(variables: Float64Array): Float64Array {
    const [least, most] = this.problem.bounds;
    return variables.map((variable, k) => Math.max(least, Math.min(most, variable / this.scales[k])));
  }

  wallOf(values: Float64Array): (x: number) => number {
    return (x) => {
      const [k, share] = this.place(x);
      return values[k] + share * (values[k + 1] - values[k]);
    };
  }

  evaluate(variables: Float64Array): (Evaluation & { profile(): VelocityProfile }) | undefined {
    const { march, widths, scales } = this;
    const values = this.valuesOf(variables);
    const found = march.evaluate(Float64Array.from(march.stations, this.wallOf(values)));
    if (!found) return undefined;
    const { effort = 0, smoothness = 0 } = this.problem.penalties ?? {};
    // The penalties are a quadratic form, and this is half of its gradient.
    const pulls = values.map((value, k) => {
      const bend = 2 * value - (values[k - 1] ?? value) - (values[k + 1] ?? value);
      return effort * widths[k] * value + (smoothness * bend) / (2 * widths[0]);
    });
    const gradient = (): Float64Array => {
      const byControl = pulls.map((pull) => 2 * pull);
      found.gradient().forEach((slope, n) => {
        const [k, share] = this.place(march.stations[n]);
        byControl[k] += (1 - share) * slope;
        byControl[k + 1] += share * slope;
      });
      return byControl.map((slope, k) => slope / scales[k]);
    };
    return {
      cost: pulls.reduce((sum, pull, k) => sum + pull * values[k], found.cost),
      gradient,
      profile: found.profile,
    };
  }

  /** The first guess within the bounds, with more and more suction until the layer stays attached. */
  start(): Iterate {
    const { x, scales, lower, upper, model } = this;
    const guess = scales.map((scale, k) =>
      Math.max(lower[k], Math.min(upper[k], scale * model.wall(k ? x[k] : x[0] + 1e-3 * (x[1] - x[0])))),
    );
    for (let added = 0; ; added = 2 * added || 0.5) {
      const variables = guess.map((value, k) =>
        Math.max(lower[k], value - added * Math.sqrt(this.widths[k] / (model.to - model.from))),
      );
      const found = this.evaluate(variables);
      if (found) return { x: variables, cost: found.cost, gradient: found.gradient() };
      if (variables.some((value, k) => value > lower[k])) continue;
      throw new InputError(
        `The layer separates even with the wall velocity at its least bound, ${this.problem.bounds[0]}. Allow more suction, or shorten x.`,
      );
    }
  }
}
