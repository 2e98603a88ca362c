// The terms of the equations in equations.ts, at one place of the staggered grid. The Laplacian of a vector is taken as
// grad div − curl curl, so that the differences obey the same identities as the derivatives. A discrete flow then solves
// the imbedding's equations exactly, with J = 0.
import type { Point } from '../../core/schema';
import { dot } from '../../geometry/plane/vector';
import type { Tape, Term } from '../../numerics/nonlinear/tape';
import type { Frame, Lattice } from './lattice';

export const componentOf = ([x, y]: Point, { along }: Frame, component: number): number =>
  dot([x, y], component === 0 ? along : [-along[1], along[0]]);

export interface StaggeredGrid {
  fields: Lattice[];
  /** The number of the parameter that holds the viscosity. */
  size: number;
  last: number[];
  flow: { force?(at: Point): Point; coordinates: { ends: string | string[] } };
  frameAt(i: number, j: number): Frame;
  around(axis: number, position: number): [number, number];
  widthAt(axis: number, position: number): number;
}

/** A vector is named by its first field: 0 for the velocity and 3 for Φ. */
export class Terms {
  private readonly frame: Frame;

  constructor(
    private readonly grid: StaggeredGrid,
    private readonly tape: Tape,
    private readonly i: number,
    private readonly j: number,
  ) {
    this.frame = grid.frameAt(i, j);
  }

  /** A field, or its derivative along an axis. */
  of(field: number, axis = 0, order = 0): Term {
    return this.tape.combine(
      this.grid.fields[field].stencil(this.i, this.j, axis === 0 ? order : 0, axis === 1 ? order : 0),
    );
  }

  /** The places half a step to either side along an axis, and the length between them. */
  private sides(axis: number): [before: Terms, after: Terms, length: number] {
    const { grid, tape, i, j } = this;
    const position = axis === 0 ? i : j;
    const [before, after] = grid
      .around(axis, position)
      .map((at) => new Terms(grid, tape, axis === 0 ? at : i, axis === 0 ? j : at));
    return [before, after, this.frame.scale * grid.widthAt(axis, position)];
  }

  /** The derivative by length along an axis, from half a step to either side. With `isFlux`, that of scale · value, over the scale. */
  private across(axis: number, value: (terms: Terms) => Term, isFlux = false): Term {
    const [before, after, length] = this.sides(axis);
    const weight = (side: Terms): number => (isFlux ? side.frame.scale / this.frame.scale : 1) / length;
    return value(after).times(weight(after)).plus(value(before), -weight(before));
  }

  /** Whether this place is on the boundary that ends an axis. */
  private endsAxis(axis: number): boolean {
    const { last, flow } = this.grid;
    return axis === 0 ? this.i % last[0] === 0 : flow.coordinates.ends !== 'periodic' && this.j % last[1] === 0;
  }

  private get viscosity(): Term {
    return this.tape.unknown(this.grid.size);
  }

  /** A component of a vector's derivative along an axis. The axes turn as the scale grows. */
  private slope(vector: number, axis: number, component: number): Term {
    const { growth, scale } = this.frame;
    const [own, turning] = [
      this.of(vector + component, axis, 1),
      (axis === 0 ? growth[1] : -growth[0]) * (1 - 2 * component),
    ];
    return (turning ? own.plus(this.of(vector + 1 - component), turning) : own).over(scale);
  }

  /** One axis's part of the divergence. */
  spreading(axis: number, vector = 0): Term {
    return this.across(axis, (side) => side.of(vector + axis), true);
  }

  divergence(vector = 0): Term {
    return this.spreading(0, vector).plus(this.spreading(1, vector));
  }

  private curl(vector: number): Term {
    const along = this.across(0, (side) => side.of(vector + 1), true);
    if (!this.endsAxis(1)) return along.minus(this.across(1, (side) => side.of(vector), true));
    const { growth, scale } = this.frame;
    return along.plus(this.of(vector, 1, 1).plus(this.of(vector), growth[1]), -1 / scale);
  }

  private diffusion(vector: number, component: number): Term {
    const swelling = this.across(component, (side) => side.divergence(vector));
    return swelling
      .plus(
        this.across(1 - component, (side) => side.curl(vector)),
        2 * component - 1,
      )
      .times(this.viscosity);
  }

  private convection(vector: number, component: number): Term {
    return this.of(0)
      .times(this.slope(vector, 0, component))
      .plus(this.of(1).times(this.slope(vector, 1, component)));
  }

  private push(axis: number): Term {
    return this.endsAxis(axis) ? this.tape.constant(0) : this.across(axis, (side) => side.of(2));
  }

  /** N without its viscous term. */
  private inviscid(component: number): Term {
    if (this.endsAxis(component)) return this.tape.constant(0);
    const force = this.grid.flow.force?.(this.frame.at);
    return this.convection(0, component)
      .plus(this.push(component))
      .minus(force ? componentOf(force, this.frame, component) : 0);
  }

  momentum(component: number): Term {
    return this.inviscid(component).minus(this.diffusion(0, component));
  }

  adjoint(component: number): Term {
    const strain = this.of(3)
      .times(this.slope(0, component, 0))
      .plus(this.of(4).times(this.slope(0, component, 1)));
    const [before, after, length] = this.sides(component);
    const [low, high] = [before.divergence(), after.divergence()];
    const expansion = high.minus(low).over(length);
    return this.diffusion(3, component)
      .plus(this.convection(3, component))
      .minus(strain)
      .plus(expansion)
      .plus(high.plus(low).times(this.of(3 + component), 0.5));
  }

  poisson(): Term {
    const [first, second] = [0, 1].map((axis) => {
      const drift = (side: Terms): Term =>
        side.endsAxis(axis)
          ? this.tape.constant(0)
          : side.of(axis).times(side.across(axis, (next) => next.divergence()));
      const [before, after] = this.sides(axis);
      return this.across(axis, (side) => side.inviscid(axis), true).plus(drift(before).plus(drift(after)), -0.5);
    });
    return first.plus(second);
  }

  /** The linear terms along an axis. */
  implicit(field: number, axis: number): Term {
    if (field === 2) return this.across(axis, (side) => side.push(axis), true);
    const { growth, scale } = this.frame;
    const own = this.of(field, axis, 2)
      .plus(this.of(field), axis === 0 ? -dot(growth, growth) : 0)
      .times(this.viscosity, scale ** -2);
    if (field > 2) return own;
    const coupled = own.plus(this.of(3 + field), 0.5);
    return field === axis ? coupled.minus(this.push(axis)) : coupled;
  }
}
