// Fields along one part of a boundary, as functions of that part's parameter.
import type { Point } from '../../core/schema';
import { intervalOf } from '../../numerics/differences';
import type { Site } from './locate';
import { within } from './quad-mesh';
import type { Border, Metrics, QuadSpace } from './space';

/** The parameter must rise with ξ or η on each of the borders. */
export class Trace<Tag> {
  readonly borders: Border<Tag>[];
  /** The parameters of all nodes, ascending. */
  readonly nodes: number[];
  private readonly starts: number[];

  constructor(
    private readonly space: QuadSpace<Tag>,
    isPart: (tag: Tag) => boolean,
  ) {
    this.borders = space.borders.filter(({ tag }) => isPart(tag)).sort((a, b) => a.range[0] - b.range[0]);
    this.starts = [...this.borders.map(({ range }) => range[0]), Infinity];
    this.nodes = this.borders.flatMap(({ range }, i) =>
      [...space.rule.points].slice(i && 1).map((t) => within(range, t)),
    );
  }

  private find(t: number): [Border<Tag>, number] {
    const border = this.borders[intervalOf(this.starts, t)];
    return [border, (t - border.range[0]) / (border.range[1] - border.range[0])];
  }

  siteAt(t: number): Site {
    const [{ cell, side }, along] = this.find(t);
    return side < 2 ? { cell, xi: side, eta: along } : { cell, xi: along, eta: side - 2 };
  }

  /** The value of an array by cells. */
  at(values: Float64Array, t: number): number {
    const [{ places }, along] = this.find(t);
    return this.space.rule.basis(along).reduce((sum, weight, k) => sum + weight * values[places[k]], 0);
  }

  pointAt({ x, y }: Metrics, t: number): Point {
    return [this.at(x, t), this.at(y, t)];
  }

  /** The largest value of a function of the parameter. */
  peak(f: (t: number) => number): number {
    const values = this.nodes.map(f);
    const best = values.indexOf(Math.max(...values));
    let [low, high] = [this.nodes[best - 1] ?? this.nodes[best], this.nodes[best + 1] ?? this.nodes[best]];
    for (let step = 0; step < 30; step++) {
      const third = (high - low) / 3;
      if (f(low + third) < f(high - third)) low += third;
      else high -= third;
    }
    return Math.max(values[best], f(low));
  }
}
