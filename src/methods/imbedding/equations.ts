// The Navier-Stokes equations on a staggered grid, and their imbedding (Christov and Marinova 1997). With the residuals
//
//   N = u·∇u + ∇p − νΔu − f  and  X = ∇·u,  the functional is J = ∫ (|N|² + X²) dA.
//
// Its Euler-Lagrange equations have the residual Φ = N as a field of its own, which is zero on the boundary:
//
//   νΔΦ + u·∇Φ − (∇u)·Φ + XΦ + ∇X = 0,     Φ − N = 0,     Δp + ∇·(u·∇u − f) − u·∇X = 0.
//
// Where the pressure lies on a wall or next to one, its equation is X = 0. Vectors have their components along s and t. The pressure's
// free constant leaves one equation too many, so one more unknown is added to all of its equations.

import { addUp } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { Tape } from '../../numerics/nonlinear/tape';
import { type Coordinates, coordinateAt, type Frame, Lattice, Line } from './lattice';
import { componentOf, Terms } from './terms';

export interface StaggeredFlow {
  coordinates: Coordinates;
  viscosity: number;
  /** On the sides s = first, s = last, t = first and t = last. */
  velocity(side: number, at: Point): Point;
  force?(at: Point): Point;
}

/** A field's unknown, and its positions. */
export interface Node {
  index: number;
  /** 0 and 1 are the velocity, 2 is the pressure, and 3 and 4 are Φ. */
  field: number;
  i: number;
  j: number;
}

export class StaggeredSystem {
  readonly fields: Lattice[];
  /** The unknowns but the last, which is the pressure's extra one. */
  readonly nodes: Node[] = [];
  readonly size: number;
  /** The viscosity, then the given values. */
  readonly parameters: number[];
  /** The last position along s and along t. */
  readonly last: number[];
  private readonly frames = new Map<number, Frame>();

  constructor(
    readonly flow: StaggeredFlow,
    readonly isImbedded: boolean,
  ) {
    const {
      nodes: [s, t],
      ends,
    } = flow.coordinates;
    this.last = [s, t].map(({ length }) => 2 * length - 2);
    const [sNodes, sMiddles] = [false, true].map((isStaggered) => new Line(s, isStaggered, ['given', 'given']));
    const [tNodes, tMiddles] = [false, true].map((isStaggered) => new Line(t, isStaggered, ends));
    const open = new Line(t, true, ends === 'periodic' ? ends : ends.map((end) => (end === 'given' ? 'open' : end)));
    const lines: [Line, Line][] = [
      [sMiddles, tMiddles],
      [sNodes, tNodes],
      [sNodes, open],
    ];
    this.fields = [...lines, ...(isImbedded ? lines.slice(0, 2) : [])].map((pair) => new Lattice(pair));
    // At a corner, a component takes its value from the side that it crosses.
    const sideAt = (field: number, i: number, j: number): number => {
      const sides = [
        i % this.last[0] === 0 ? i / this.last[0] : -1,
        j % this.last[1] === 0 && ends !== 'periodic' ? 2 + j / this.last[1] : -1,
      ];
      return field === 2 ? -1 : sides[field % 3] >= 0 ? sides[field % 3] : sides[1 - (field % 3)];
    };
    this.fields.forEach((lattice, field) => {
      lattice.each((i, j, slot) => {
        if (sideAt(field, i, j) < 0)
          lattice.indices[slot] = this.nodes.push({ index: this.nodes.length, field, i, j }) - 1;
      });
    });
    this.size = this.nodes.length + 1;
    this.parameters = [flow.viscosity];
    /** The parameters that cross the boundary, each with the outward length that it stands for. */
    const crossings: [parameter: number, length: number][] = [];
    this.fields.forEach((lattice, field) => {
      lattice.each((i, j, slot) => {
        const side = sideAt(field, i, j);
        if (side < 0) return;
        const frame = this.frameAt(i, j);
        const isGiven = field < 2 && ends[side - 2] !== 'symmetry';
        const parameter =
          this.parameters.push(isGiven ? componentOf(flow.velocity(side, frame.at), frame, field) : 0) - 1;
        lattice.indices[slot] = this.size + parameter;
        if (side >> 1 !== field || (field === 0 && j % 2 === 0)) return;
        crossings.push([parameter, (side % 2 ? 1 : -1) * frame.scale * this.widthAt(1 - field, field === 0 ? j : i)]);
      });
    });
    // The midpoint rule leaves a small net flux, which no incompressible flow on the grid could have.
    const fluxes = crossings.map(([parameter, length]) => this.parameters[parameter] * length);
    const excess = addUp(fluxes) / fluxes.reduce((sum, flux) => sum + Math.abs(flux), 1e-300);
    for (const [k, [parameter]] of crossings.entries()) this.parameters[parameter] *= 1 - excess * Math.sign(fluxes[k]);
  }

  /** The positions half a step to either side along an axis, as far as the boundary allows. */
  around(axis: number, position: number): [number, number] {
    const isPeriodic = axis === 1 && this.flow.coordinates.ends === 'periodic';
    const last = this.last[axis];
    return isPeriodic
      ? [(position + last - 1) % last, (position + 1) % last]
      : [Math.max(0, position - 1), Math.min(last, position + 1)];
  }

  /** The difference of the coordinate between those. */
  widthAt(axis: number, position: number): number {
    const nodes = this.flow.coordinates.nodes[axis];
    const [before, after] = this.around(axis, position);
    return (
      coordinateAt(nodes, after) -
      coordinateAt(nodes, before) +
      (after < before ? nodes[nodes.length - 1] - nodes[0] : 0)
    );
  }

  frameAt(i: number, j: number): Frame {
    const { nodes, frameAt } = this.flow.coordinates;
    const key = i + j * (this.last[0] + 1);
    if (!this.frames.has(key)) this.frames.set(key, frameAt(coordinateAt(nodes[0], i), coordinateAt(nodes[1], j)));
    return this.frames.get(key) as Frame;
  }

  /** The area that a node stands for. */
  areaOf({ i, j }: Node): number {
    return this.frameAt(i, j).scale ** 2 * this.widthAt(0, i) * this.widthAt(1, j);
  }

  /** For a pressure on a wall or next to one, the axis that crosses the wall. */
  wallAxis({ field, i, j }: Node): number | undefined {
    const { ends } = this.flow.coordinates;
    if (field !== 2) return undefined;
    if (i % this.last[0] === 0) return 0;
    return (j === 1 && ends[0] === 'given') || (j === this.last[1] - 1 && ends[1] === 'given') ? 1 : undefined;
  }

  /** The equations of the flow, or with `isImbedded` the five of the imbedding. */
  record(isImbedded = this.isImbedded): Tape {
    const tape = new Tape(this.size);
    const extra = this.size - 1;
    for (const node of this.nodes) {
      const terms = new Terms(this, tape, node.i, node.j);
      const { field, index } = node;
      if (field > 2) tape.equate(index, isImbedded ? terms.adjoint(field - 3) : tape.unknown(index));
      else if (field < 2)
        tape.equate(index, isImbedded ? terms.of(3 + field).minus(terms.momentum(field)) : terms.momentum(field));
      else if (isImbedded && this.wallAxis(node) !== undefined) tape.equate(index, terms.divergence());
      else tape.equate(index, (isImbedded ? terms.poisson() : terms.divergence()).minus(tape.unknown(extra)));
    }
    // Its own equation fixes the constant.
    tape.equate(extra, tape.combine(this.fields[2].stencil(this.last[0] >> 1, this.last[1] >> 1)));
    return tape;
  }

  /** The linear terms that the splitting treats implicitly along s, or along t. */
  recordSplit(axis: number): Tape {
    const tape = new Tape(this.size);
    for (const node of this.nodes) {
      const terms = new Terms(this, tape, node.i, node.j);
      if (this.wallAxis(node) === undefined) tape.equate(node.index, terms.implicit(node.field, axis));
      else if (axis === 0 || this.wallAxis(node) === 1) tape.equate(node.index, terms.spreading(axis));
    }
    return tape;
  }
}
