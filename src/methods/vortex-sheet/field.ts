// The flow of a solved sheet, on it and off it.
import type { Point } from '../../core/schema';
import { cross, distance, minus, norm, times, unit } from '../../geometry/plane/vector';
import { evaluateChebyshev } from '../../numerics/chebyshev';
import { withWorkspace } from '../../wasm/workspace';
import type { Arc } from './arcs';
import { endRule, type Sheet, type Strengths } from './collocation';

/** ψ, u and v. */
export type Reading = [stream: number, u: number, v: number];

interface Part {
  arc: Arc;
  factor: number[];
  /** x, y and strength at the points of the shared rule. */
  sources: number[][];
}

export interface Foot {
  part: Part;
  t: number;
  point: Point;
  gap: number;
  /** The shared rule's step there. */
  spacing: number;
}

/** Nearer than this to the sheet, the flow is that on it. */
const surfaceGap = 2e-6;
const within = (t: number): number => Math.min(1 - 1e-7, Math.max(1e-7, t));

export class SheetField {
  readonly parts: Part[];
  private readonly rule = endRule(240);
  private readonly half = endRule(110);

  constructor(
    readonly sheet: Sheet,
    readonly strengths: Strengths,
  ) {
    const { ts, rests, weights } = this.rule;
    this.parts = sheet.arcs.map((arc, i) => {
      const part = { arc, factor: strengths.factors[i] };
      return { ...part, sources: this.sourcesAt(part, ts, rests, weights) };
    });
  }

  private sourcesAt(
    { arc, factor }: Omit<Part, 'sources'>,
    ts: number[],
    rests: number[],
    weights: number[],
  ): number[][] {
    const samples = ts.map((t, j) => arc.at(t, rests[j]));
    return [
      samples.map(([x]) => x),
      samples.map(([, y]) => y),
      samples.map(([, , density], j) => weights[j] * density * evaluateChebyshev(factor, ts[j])),
    ];
  }

  pointOn({ arc }: Part, t: number): Point {
    const [x, y] = arc.at(t, 1 - t);
    return [x, y];
  }

  speedOn({ arc, factor }: Part, t: number): number {
    const strength = arc.speed(within(t)) * evaluateChebyshev(factor, t);
    return arc.role === 'channel' ? 1 - strength : strength;
  }

  /** The nearest point of a part. It is found exactly only if it is near. */
  private footOn(part: Part, target: Point): Foot {
    const [xs, ys] = part.sources;
    let [nearest, least] = [0, Infinity];
    for (let j = 0; j < xs.length; j++) {
      const squared = (xs[j] - target[0]) ** 2 + (ys[j] - target[1]) ** 2;
      if (squared < least) [nearest, least] = [j, squared];
    }
    const [before, after] = [Math.max(0, nearest - 1), Math.min(xs.length - 1, nearest + 1)];
    const spacing = distance([xs[before], ys[before]], [xs[after], ys[after]]) / 2;
    let t = this.rule.ts[nearest];
    for (let step = 0; step < 6 && least < 16 * spacing ** 2; step++) {
      const [tangent, arm] = [part.arc.tangent(t), minus(target, this.pointOn(part, t))];
      const move = (arm[0] * tangent[0] + arm[1] * tangent[1]) / norm(tangent) ** 2 || 0;
      t = Math.max(this.rule.ts[before], Math.min(this.rule.ts[after], t + move));
    }
    const point = this.pointOn(part, t);
    return { part, t, point, gap: distance(point, target), spacing };
  }

  /** ∫qK ds at some targets, which lie close together and have the given feet. */
  private integrals(targets: Point[], feet: Foot[]): Float64Array {
    return withWorkspace((workspace) => {
      const [xs, ys] = [0, 1].map((axis) => workspace.putFloats(targets.map((target) => target[axis])));
      const out = workspace.zeros(targets.length);
      for (const { part, t, gap, spacing } of feet) {
        const { ts, rests, weights } = this.half;
        const split = (): number[][] =>
          this.sourcesAt(
            part,
            [...ts.map((u) => t * u), ...ts.map((u) => t + (1 - t) * u)],
            [...rests.map((u) => 1 - t + t * u), ...rests.map((u) => (1 - t) * u)],
            [...weights.map((w) => t * w), ...weights.map((w) => (1 - t) * w)],
          );
        const sources = gap < 2.5 * spacing && t < 1 - 1e-9 ? split() : part.sources;
        const [x, y, strength] = sources.map((values) => workspace.putFloats(values));
        workspace.kernels.sheetKernel(
          Number(this.sheet.isAxisymmetric),
          1,
          targets.length,
          xs,
          ys,
          0,
          1,
          sources[0].length,
          0,
          x,
          y,
          strength,
          out,
        );
      }
      return workspace.getFloats(out, targets.length);
    });
  }

  private feetOf(point: Point): Foot[] {
    return this.parts.map((part) => this.footOn(part, point));
  }

  /** The nearest point of the sheet. */
  footOf(point: Point): Foot {
    return this.feetOf(point).reduce((a, b) => (b.gap < a.gap ? b : a));
  }

  /** For y ≥ 0. Undefined outside the fluid, unless the point is within `slack` of it. */
  read([x, y]: Point, slack = surfaceGap): Reading | undefined {
    const { mirror, isJet, isAxisymmetric } = this.sheet;
    if (mirror !== undefined && x > mirror) {
      const image = this.read([2 * mirror - x, y], slack);
      return image && [image[0], image[1], -image[2]];
    }
    const feet = this.feetOf([x, y]);
    const { part, t, point, gap } = feet.reduce((a, b) => (b.gap < a.gap ? b : a));
    const stream = (height: number): number => (isAxisymmetric ? (height * height) / 2 : height);
    const isChannel = part.arc.role === 'channel';
    const direction: Point = isChannel ? [1, 0] : unit(part.arc.tangent(within(t)));
    const isOutside = cross(direction, minus([x, y], point)) * (isJet || isChannel ? -1 : 1) < 0;
    if (gap <= (isOutside ? slack : surfaceGap)) {
      return [isChannel ? stream(point[1]) : this.strengths.level, ...times(direction, this.speedOn(part, t))];
    }
    if (isOutside) return undefined;
    // Central differences of one smooth sum. On the axis they are taken just beside it.
    const step = 2e-4 * Math.min(gap, 1 + Math.abs(x));
    const height = Math.max(y, 2 * step);
    const targets: Point[] = [
      [x, y],
      [x, height + step],
      [x, height - step],
      [x + step, height],
      [x - step, height],
    ];
    const sums = this.integrals(targets, feet);
    if (mirror !== undefined) {
      const images = targets.map(([a, b]): Point => [2 * mirror - a, b]);
      for (const [k, sum] of this.integrals(images, this.feetOf(images[0])).entries()) sums[k] += sum;
    }
    const factor = (isJet ? 1 : -1) / (2 * step * (isAxisymmetric ? height : 1));
    return [
      isJet ? sums[0] : stream(y) - sums[0],
      Number(!isJet) + factor * (sums[1] - sums[2]),
      (y / height) * factor * (sums[4] - sums[3]),
    ];
  }
}
