// Steady flow with the streamlines as coordinates (Carson 1994). The unknowns are the height y and the vorticity ω at
// each (x, ψ). With L = y_ψ² ∂xx − 2 y_x y_ψ ∂xψ + (1 + y_x²) ∂ψψ:
//
//   L y = y_ψ³ ω,     L ω = Re y_ψ ω_x + y_ψ² ω ω_ψ.
//
// Unknown 2(j + i · lines) is y at station i on streamline j, and the next one is ω. The parameters are Re, then the
// lower wall's height at each station, then for each station 1 if that wall is a free streamline there, and else 0.
import { differenceWeights } from '../../numerics/differences';
import { type Stencil, Tape, type Term } from '../../numerics/nonlinear/tape';
import { type Axis, plainAxis } from './grid';

/** How a wall's vorticity is found. */
export type WallRule =
  /** −½ ∂q²/∂ψ, from the weights of q² on five streamlines. */
  | { type: 'weights'; weights: number[] }
  /** The limit of that as the speed vanishes, −ψ″(1 + y_x²)/y_η², where η is the height at the inlet. */
  | { type: 'limit'; change: number }
  | { type: 'value'; value: number }
  | { type: 'shear-free' | 'copy' };

/** What is known on each streamline at an end. */
export interface EndRule {
  heights: number[];
  vorticities: number[];
  /** With the slopes y_x, the first equation gives the vorticity between the walls. */
  slopes?: number[];
  /** Adds ∂v/∂x to the given vorticity. */
  addsSlope?: boolean;
}

export interface Scheme {
  stations: Axis;
  lines: Axis;
  upperHeights: number[];
  walls: [WallRule, WallRule];
  inlet: EndRule;
  /** Absent for zero gradients. */
  outlet?: EndRule;
  /** The number of points in a backward difference of ω_x. Absent for a central one. */
  upwind?: number;
  isInviscid: boolean;
  /** The vorticity on a free streamline, if the lower wall may be one. */
  freeLine?: 'computed' | 'zero';
}

/** Runs of equations, as [first, end) in the order of recording, in the order that a sweep relaxes them. */
export type Runs = Record<'heights' | 'walls' | 'vorticities', [number, number][]>;

const [height, spin] = [0, 1];

class Writer {
  readonly tape: Tape;
  private readonly count: number;
  private readonly last: number;

  constructor(private readonly scheme: Scheme) {
    this.count = scheme.lines.nodes.length;
    this.last = scheme.stations.nodes.length - 1;
    this.tape = new Tape(2 * this.count * (this.last + 1));
  }

  at(field: number, i: number, j: number): number {
    return 2 * (j + i * this.count) + field;
  }

  /** A derivative of the given orders in x and ψ. */
  private derivative(field: number, i: number, j: number, byX: number, byStream: number): Term {
    const [along, across] = [this.scheme.stations.differences[i], this.scheme.lines.differences[j]];
    const xs = byX === 0 ? [1] : byX === 1 ? along.slope : along.bend;
    const streams = byStream === 0 ? [1] : byStream === 1 ? across.slope : across.bend;
    const stencil: Stencil = [];
    for (let a = 0; a < xs.length; a++) {
      for (let b = 0; b < streams.length; b++) {
        stencil.push([this.at(field, byX ? along.first + a : i, byStream ? across.first + b : j), xs[a] * streams[b]]);
      }
    }
    return this.tape.combine(stencil);
  }

  private speedSquared(i: number, j: number): Term {
    return this.derivative(height, i, j, 1, 0)
      .squared()
      .plus(1)
      .over(this.derivative(height, i, j, 0, 1).squared());
  }

  /** The equation of y or of ω at an inner node. Its coefficients are held, as line relaxation needs. */
  inner(field: number, i: number, j: number): Term {
    const { tape, scheme } = this;
    if (field === spin && scheme.isInviscid)
      return tape.unknown(this.at(spin, i, j)).minus(scheme.inlet.vorticities[j]);
    const [slope, rate] = [this.derivative(height, i, j, 1, 0).held(), this.derivative(height, i, j, 0, 1).held()];
    const square = rate.squared();
    const both = square
      .times(this.derivative(field, i, j, 2, 0))
      .plus(slope.times(rate).times(this.derivative(field, i, j, 1, 1)), -2)
      .plus(
        slope
          .squared()
          .plus(1)
          .times(this.derivative(field, i, j, 0, 2)),
      )
      .minus(square.times(tape.unknown(this.at(spin, i, j)).held()).times(this.derivative(field, i, j, 0, 1)));
    if (field === height) return both;
    const first = Math.max(0, i + 1 - (scheme.upwind ?? 0));
    const { nodes } = scheme.stations;
    const backward = differenceWeights(nodes.slice(first, i + 1), nodes[i], 1);
    const change = scheme.upwind
      ? tape.combine(backward.map((weight, k) => [this.at(spin, first + k, j), weight]))
      : this.derivative(spin, i, j, 1, 0);
    return both.minus(rate.times(tape.unknown(tape.size)).times(change));
  }

  /** v_x − ½ ∂q²/∂ψ on a free streamline, from it and the next line. */
  private freeVorticity(i: number): Term {
    const { nodes } = this.scheme.lines;
    const rate = (k: number): Term =>
      this.tape
        .combine([
          [this.at(height, k, 1), 1],
          [this.at(height, k, 0), -1],
        ])
        .over(nodes[1]);
    const v = (k: number): Term => this.derivative(height, k, 0, 1, 0).over(rate(k));
    const own = this.derivative(height, i, 0, 1, 0).squared().plus(1).over(rate(i).squared());
    const { nodes: x } = this.scheme.stations;
    return v(i + 1)
      .minus(v(i - 1))
      .over(x[i + 1] - x[i - 1])
      .plus(this.speedSquared(i, 1).minus(own), -0.5 / nodes[1]);
  }

  wall(side: number, i: number): Term {
    const { tape, count, scheme } = this;
    const rule = scheme.walls[side];
    const line = (k: number): number => (side === 0 ? k : count - 1 - k);
    const stretch = (): Term => this.derivative(height, i, line(0), 1, 0).squared().plus(1);
    let value: Term;
    if (rule.type === 'weights') {
      const add = (sum: Term, weight: number, k: number): Term =>
        k && weight ? sum.plus(this.speedSquared(i, line(k)), -weight / 2) : sum;
      value = rule.weights.reduce(add, tape.constant(0));
    } else if (rule.type === 'limit') {
      const { slope } = plainAxis([0, 1, 2]).differences[0];
      const rate = tape.combine(slope.map((weight, k) => [this.at(height, i, line(k)), weight * (count - 1)]));
      value = stretch().over(rate.squared()).times(-rule.change);
    } else if (rule.type === 'shear-free') {
      value = this.derivative(height, i, line(0), 2, 0).over(
        stretch().times(this.derivative(height, i, line(0), 0, 1), 0.5),
      );
    } else value = rule.type === 'value' ? tape.constant(rule.value) : tape.unknown(this.at(spin, i, line(1)));
    if (side > 0 || !scheme.freeLine) return value;
    const free = scheme.freeLine === 'zero' ? tape.constant(0) : this.freeVorticity(i);
    return value.plus(free.minus(value).times(tape.unknown(tape.size + 2 + this.last + i)));
  }

  /** The value of y or of ω at an end. */
  end(field: number, i: number, j: number): Term {
    const { tape, scheme } = this;
    const rule = i === 0 ? scheme.inlet : scheme.outlet;
    if (!rule) {
      const { slope } = scheme.stations.differences[i];
      return tape.combine([0, 1].map((k) => [this.at(field, i - 2 + k, j), -slope[k] / slope[2]]));
    }
    const { heights, vorticities, slopes, addsSlope } = rule;
    if (field === height) return tape.constant(heights[j]);
    const next = i === 0 ? 1 : i - 1;
    const step = scheme.stations.nodes[next] - scheme.stations.nodes[i];
    if (j === 0 || j === this.count - 1 || !(slopes || addsSlope)) return tape.constant(vorticities[j]);
    const v = (k: number): Term => this.derivative(height, k, j, 1, 0).over(this.derivative(height, k, j, 0, 1));
    if (!slopes) return v(next).minus(v(i)).over(step).plus(vorticities[j]);
    const { first, slope, bend } = scheme.lines.differences[j];
    const apply = (weights: number[], values: number[]): number =>
      weights.reduce((sum, weight, k) => sum + weight * values[first + k], 0);
    const rate = apply(slope, heights);
    // y_xx comes from the cubic with the given slope through the next two stations.
    const far = scheme.stations.nodes[2 * next - i] - scheme.stations.nodes[i];
    const rise = (k: number, gap: number): Term =>
      tape
        .unknown(this.at(height, k, j))
        .minus(heights[j] + gap * slopes[j])
        .over(gap ** 2);
    const curve = rise(next, step)
      .times(far)
      .plus(rise(2 * next - i, far), -step)
      .times(2 / (far - step));
    const rest = (1 + slopes[j] ** 2) * apply(bend, heights) - 2 * slopes[j] * rate * apply(slope, slopes);
    return curve.over(rate).plus(rest / rate ** 3);
  }
}

export function recordEquations(scheme: Scheme): { tape: Tape; runs: Runs } {
  const writer = new Writer(scheme);
  const { tape } = writer;
  const [last, top] = [scheme.stations.nodes.length - 1, scheme.lines.nodes.length - 1];
  const runs: Runs = { heights: [], walls: [], vorticities: [] };
  const run = (list: [number, number][], lines: number[], write: (j: number) => void): void => {
    const first = tape.ends.length;
    for (const j of lines) write(j);
    list.push([first, tape.ends.length]);
  };
  const inner = Array.from({ length: top - 1 }, (_, j) => j + 1);
  for (let i = 0; i <= last; i++) {
    const isEnd = i === 0 || i === last;
    const equate = (field: number) => (j: number) =>
      isEnd
        ? tape.assign(writer.at(field, i, j), writer.end(field, i, j))
        : tape.equate(writer.at(field, i, j), writer.inner(field, i, j));
    tape.assign(writer.at(height, i, 0), tape.unknown(tape.size + 1 + i));
    tape.assign(writer.at(height, i, top), scheme.upperHeights[i]);
    run(runs.heights, inner, equate(height));
    run(runs.walls, [0, top], (j) =>
      tape.assign(writer.at(spin, i, j), (isEnd ? writer.end(spin, i, j) : writer.wall(j / top, i)).held()),
    );
    // A vorticity that follows from the heights needs the same damping at an end as on a wall.
    run(isEnd && (i === 0 || scheme.outlet) ? runs.walls : runs.vorticities, inner, equate(spin));
  }
  return { tape, runs };
}
