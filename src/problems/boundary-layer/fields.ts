// What can be read off a marched layer.
import { InputError } from '../../core/errors';
import { formatNumber } from '../../core/text';
import type { Layer, LayerModel, Section } from '../../methods/boundary-layer/model';
import { endOf } from '../../methods/boundary-layer/refine';
import { localSimilarity } from '../../methods/boundary-layer/start';
import { shearAt, type VelocityProfile } from '../../methods/boundary-layer/velocity-profile';
import { intervalOf } from '../../numerics/differences';
import { gaussLegendre } from '../../numerics/quadrature/gauss';

export interface LayerStation {
  /** ∂u/∂y at the wall. It is infinite at a sharp leading edge. */
  wallGradient: number;
  displacementThickness: number;
  momentumThickness: number;
  shapeFactor: number;
  /** The wall's shear stress over ρU²/2. */
  skinFriction: number;
}

/** `psi` is the flux between the wall and a height. */
export interface LayerVelocities {
  atY(y: number): number;
  atPsi(psi: number): number;
  /** A table from the wall to the outer stream. */
  y: number[];
  psi: number[];
  u: number[];
}

/** Each raises InputError before the first x, past the last or separation, and below the wall. */
export interface LayerFields {
  at(x: number): LayerStation;
  profile(x: number): LayerVelocities;
  velocity(x: number, y: number): [u: number, v: number];
  /** Zero on the wall at the first x. */
  streamFunction(x: number, y: number): number;
  /** −∂u/∂y, as is consistent within a thin layer. */
  vorticity(x: number, y: number): number;
  /** −U²/2: over the density, and from the total pressure. */
  pressure(x: number, y: number): number;
}

function checkHeight(name: string, value: number): number {
  if (value >= 0 && value < Infinity) return value;
  throw new InputError(`${name} is ${value}; expected zero at the wall, or a positive number.`);
}

export function velocitiesOf(profile: VelocityProfile): LayerVelocities {
  let edge = 2 * profile.thickness;
  while (edge < 40 * profile.thickness && Math.abs(profile.atY(edge) / profile.outer - 1) > 1e-6) edge *= 1.1;
  const y = Array.from({ length: 81 }, (_, i) => (edge * Math.sinh(i / 40)) / Math.sinh(2));
  return {
    atY: (at) => profile.atY(checkHeight('y', at)),
    atPsi: (at) => profile.atPsi(checkHeight('psi', at)),
    y,
    psi: y.map((at) => profile.psiAt(at)),
    u: y.map((at) => profile.atY(at)),
  };
}

export class LayerReader {
  readonly end: number;
  private blown: number[] | undefined;

  constructor(
    readonly model: LayerModel,
    readonly layer: Layer,
  ) {
    this.end = endOf(layer);
  }

  holds(x: number): boolean {
    const slack = 1e-12 * (this.model.to - this.model.from);
    return x >= this.model.from - slack && x <= this.end + slack;
  }

  /** Before the first station the layer is similar, and after the last its shear falls to zero at separation. */
  sectionAt(x: number): Section & { outer: number } {
    const { model, layer, end } = this;
    if (!this.holds(x)) {
      const why = layer.separation === null ? '' : ', where it separates';
      throw new InputError(
        `x is ${x}, but the layer runs from ${formatNumber(model.from)} to ${formatNumber(end)}${why}.`,
      );
    }
    const [first, last] = [layer.stations[0], layer.stations[layer.stations.length - 1]];
    const section = layer.sectionAt(x);
    if (x >= first || model.start) {
      const fall = x > last && end > last ? Math.sqrt(Math.max(0, end - x) / (end - last)) : 1;
      return {
        ...section,
        wallGradient: fall * section.wallGradient,
        outer: model.outer(Math.max(first, Math.min(end, x))),
      };
    }
    const { exponent } = localSimilarity(model, first, first - model.from);
    const ratio = Math.max(0, x - model.from) / (first - model.from);
    const grow = (power: number): number => (Math.abs(power) < 5e-3 ? 1 : ratio ** power);
    const [across, along] = [grow((1 - exponent) / 2), grow(exponent)];
    const profile = (): VelocityProfile => {
      // A layer of no thickness, or no speed, still has a profile's shape.
      const [a, b] = [across, along].map((factor) => Math.max(1e-100, Math.min(1e100, factor)));
      const { thickness, outer, atY, psiAt, atPsi } = section.profile();
      return {
        thickness: a * thickness,
        outer: b * outer,
        atY: (y) => b * atY(y / a),
        psiAt: (y) => a * b * psiAt(y / a),
        atPsi: (psi) => b * atPsi(psi / (a * b)),
      };
    };
    return {
      wallGradient: section.wallGradient * grow((3 * exponent - 1) / 2),
      displacementThickness: across * section.displacementThickness,
      momentumThickness: across * section.momentumThickness,
      outer: along * model.outer(first),
      profile,
    };
  }

  at(x: number): LayerStation {
    const { wallGradient, displacementThickness, momentumThickness, outer } = this.sectionAt(x);
    const nearest =
      momentumThickness > 0 && momentumThickness < Infinity
        ? { displacementThickness, momentumThickness }
        : this.layer.sectionAt(x);
    const shapeFactor = nearest.displacementThickness / nearest.momentumThickness;
    return {
      wallGradient,
      displacementThickness,
      momentumThickness,
      shapeFactor,
      skinFriction: outer > 0 ? 2 * ((this.model.viscosity * (wallGradient / outer)) / outer) : Infinity,
    };
  }

  /** ∫v₀ dx from the start. The rule is in the root of the distance, since v₀ may go as its inverse. */
  blownBy(x: number): number {
    const { from, wall } = this.model;
    const rule = gaussLegendre(3, [0, 1]);
    const integral = (a: number, b: number): number => {
      const [low, high] = [Math.sqrt(a - from), Math.sqrt(Math.max(0, b - from))];
      return rule.weights.reduce((sum, weight, q) => {
        const root = low + (high - low) * rule.points[q];
        return high > low ? sum + 2 * root * (high - low) * weight * wall(from + root * root) : 0;
      }, 0);
    };
    const nodes = [from, ...this.layer.stations];
    let sum = 0;
    this.blown ??= nodes.map((node, i) => {
      sum += i > 0 ? integral(nodes[i - 1], node) : 0;
      return sum;
    });
    const i = intervalOf(nodes, x);
    return this.blown[i] + integral(nodes[i], x);
  }

  /** v at x, as a function of y: v₀ − ∂ψ/∂x, by differences over a part of the step. */
  normalVelocity(at: number): (y: number) => number {
    const { stations } = this.layer;
    const [first, last] = [stations[0], stations[stations.length - 1]];
    const x = Math.max(first, Math.min(last, at));
    const i = intervalOf(stations, x);
    const reach = Math.max(1e-3 * (stations[i + 1] - stations[i]), 1e-7 * (x - this.model.from));
    const ends = [Math.max(first, x - reach), Math.min(last, x + reach)];
    const [before, after] = ends.map((each) => this.layer.sectionAt(each).profile());
    const wall = this.model.wall(x);
    return (y) => wall - (after.psiAt(y) - before.psiAt(y)) / (ends[1] - ends[0]);
  }

  get fields(): LayerFields {
    const profileAt = (x: number, y: number): VelocityProfile => {
      checkHeight('y', y);
      return this.sectionAt(x).profile();
    };
    return {
      at: (x) => this.at(x),
      profile: (x) => velocitiesOf(profileAt(x, 0)),
      velocity: (x, y) => [profileAt(x, y).atY(y), this.normalVelocity(x)(y)],
      streamFunction: (x, y) => profileAt(x, y).psiAt(y) - this.blownBy(x),
      vorticity: (x, y) => -shearAt(profileAt(x, y), y),
      pressure: (x, y) => -(profileAt(x, y).outer ** 2) / 2,
    };
  }
}
