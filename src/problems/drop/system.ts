// The coupled equations of a drop on spectral elements. The unknowns are the flow's, the shape's, the hydrostatic
// gradient times Re, and for a drop of given size the logarithm of its Reynolds number over a first estimate.

import { plus } from '../../core/arrays';
import type { Discretization } from '../../methods/quads/adapt';
import { within } from '../../methods/quads/quad-mesh';
import { differentiateLine, Metrics, type QuadSpace } from '../../methods/quads/space';
import { FlowEquations } from '../../methods/stream-vorticity/equations';
import { FlowField } from '../../methods/stream-vorticity/field';
import type { FlowModel } from '../../methods/stream-vorticity/model';
import { strainOf } from '../../methods/stream-vorticity/relax-mesh';
import { type Flow, startingFields } from '../../methods/stream-vorticity/solve';
import { borderedSolver, type SchurEstimate } from '../../numerics/nonlinear/bordered';
import { type LinearSolver, solveWith } from '../../numerics/nonlinear/newton';
import type { RampPoint } from '../../numerics/nonlinear/ramp';
import type { ExteriorCondition } from '../body-flow/exterior';
import { easyInertia, fluidsOf } from '../body-flow/interior';
import { balanceOf, centroidOf, type DropParameters, type SurfacePoint } from './balance';
import { crowded } from './outline';
import { Deformation, type Placement, type SphereMesh } from './shape';

export interface DropFlow extends Flow<ExteriorCondition> {
  shape: Float64Array;
  placement: Placement;
  /** Of the Schur complement. */
  slopes: Float64Array[];
  gradient: number;
  centroid: number;
  parameters: DropParameters;
  /** The last unknown of a drop of given size. */
  speedUp: number;
}

const mostModes = 96;

/** The shares of the Reynolds and of the Weber number from which Newton's method converges. */
function easyShares(parameters: DropParameters): number[] {
  const { reynolds, weber } = parameters;
  return [Math.min(1, easyInertia(parameters)), Math.min(1, 1.7 / weber, reynolds / weber)];
}

export const easyStrength = (parameters: DropParameters): number => Math.min(...easyShares(parameters));

/** On the way up, Re runs ahead of We: a slow drop whose surface tension is weak against viscosity has no steady shape. */
export function rampedTo(parameters: DropParameters, strength: number): DropParameters {
  const share = Math.min(1, (strength * easyShares(parameters)[0]) / easyStrength(parameters));
  return { ...parameters, reynolds: share * parameters.reynolds, weber: strength * parameters.weber };
}

/** Guesses the Schur complement for more modes. It is nearly banded, and surface tension makes it grow as k. */
function widened({ slopes, shape }: DropFlow, modes: number): Float64Array[] {
  const known = shape.length;
  if (slopes.length === 0 || modes < known) return [];
  const count = slopes.length + modes - known;
  const old = (at: number, end: number): number =>
    at < end ? at : at >= end + modes - known ? at - modes + known : -1;
  return Array.from({ length: count }, (_, column) =>
    new Float64Array(count).map((__, row) => {
      const [i, j] = [old(row, known + 1), old(column, known)];
      if (i >= 0 && j >= 0) return slopes[j][i];
      const back = Math.max(row - 1, column) - known + 1;
      if (row > modes || column >= modes || Math.min(row - 1, column) - back < known / 2) return 0;
      return slopes[column - back][row - back] * (column / (column - back));
    }),
  );
}

export class DropSystem implements Discretization<DropFlow> {
  readonly scales: Float64Array;
  private readonly equations: FlowEquations;
  private readonly model: FlowModel<ExteriorCondition>;
  private readonly deformation: Deformation;
  /** The flow's unknowns. */
  readonly size: number;
  private readonly modes: number;
  private recent: { from: Placement; placement: Placement; metrics: Metrics }[] = [];
  /** The nodes from which those at each strength are moved. */
  private readonly bases = new Map<number, Placement>();
  private strength = NaN;
  private base: Placement;
  readonly estimate: SchurEstimate = { slopes: [], share: 0.05 };

  /** With `archimedes`, which is gd³ρ|Δρ|/μ², the Reynolds and Weber numbers are only estimates. */
  constructor(
    private readonly space: QuadSpace<ExteriorCondition>,
    private readonly sphere: SphereMesh,
    private readonly parameters: DropParameters,
    private readonly archimedes?: number,
  ) {
    const guess = ([x, y]: number[], region: number): number =>
      region === 0 ? (y / 2) * (1 - Math.hypot(x, y) ** -3) : 0;
    this.model = { mesh: space.mesh, isAxisymmetric: true, fluids: fluidsOf(parameters), guess };
    this.equations = new FlowEquations(space, this.model);
    this.deformation = new Deformation(space, sphere);
    this.base = this.deformation.sphere;
    this.size = this.equations.system.size;
    const widths = space.borders.map(({ tag, range }) =>
      tag.part === 'surface' ? crowded(range[1], sphere.crowding)[0] - crowded(range[0], sphere.crowding)[0] : 0,
    );
    this.modes = Math.min(mostModes, Math.round((1.6 * space.degree) / Math.max(...widths)));
    this.scales = new Float64Array(this.size + this.modes + (archimedes ? 2 : 1)).fill(1);
    this.scales.set(this.equations.scales);
    this.scales[this.size + this.modes] = 8;
  }

  private parametersAt(x: Float64Array, strength: number, full = this.parameters): DropParameters {
    const parameters = rampedTo(full, strength);
    const factor = this.archimedes ? Math.exp(x[x.length - 1]) : 1;
    return { ...parameters, reynolds: factor * parameters.reynolds, weber: factor ** 2 * parameters.weber };
  }

  private shapeOf(x: Float64Array): Float64Array {
    return x.slice(this.size, this.size + this.modes);
  }

  private placed(x: Float64Array): { placement: Placement; metrics: Metrics } {
    const [shape, from] = [this.shapeOf(x), this.base];
    const known = this.recent.find(
      (entry) => entry.from === from && entry.placement.shape.every((value, k) => value === shape[k]),
    );
    if (known) return known;
    const placement = this.deformation.move(from, shape);
    const [{ nodes }, places] = [placement, this.space.nodes.length];
    const metrics = new Metrics(this.space.rule, nodes.subarray(0, places), nodes.subarray(places));
    this.recent = [{ from, placement, metrics }, ...this.recent.slice(0, 1)];
    return this.recent[0];
  }

  private metricsAt(x: Float64Array): Metrics {
    return this.placed(x).metrics;
  }

  /** The first guess at each strength sets the mesh, from which Newton's method then moves it along the rays. */
  private turnTo(x: Float64Array, strength: number): void {
    if (strength === this.strength) return;
    const weaker = Math.max(...[...this.bases.keys()].filter((other) => other < strength));
    const from = this.bases.get(weaker) ?? this.base;
    this.base = this.deformation.follow(from, this.shapeOf(x)) ?? from;
    this.strength = strength;
    this.bases.set(strength, this.base);
  }

  /** The same at a point of a branch, along which the strength stays. The branch jumps a little, so this is rare. */
  remesh(x: Float64Array): void {
    const [before, now] = [this.base, this.placed(x).placement].map(({ nodes }) => strainOf(this.space, nodes));
    if (now.distortion < Math.max(3, 1.5 * before.distortion)) return;
    this.base = this.deformation.follow(this.base, this.shapeOf(x)) ?? this.base;
    this.bases.set(this.strength, this.base);
  }

  /** The shape and the hydrostatic gradient. */
  gistOf(x: Float64Array, strength: number, full = this.parameters): Pick<DropFlow, 'shape' | 'gradient'> {
    return {
      shape: this.shapeOf(x),
      gradient: x[this.size + this.modes] / this.parametersAt(x, strength, full).reynolds,
    };
  }

  /** The momentum equations at the surface's nodes give the gradient of the total pressure on each side. */
  private surfaceOf(metrics: Metrics, slots: Float64Array, terms: Float64Array): SurfacePoint[] {
    const { rule, borders } = this.space;
    const inner = new Map(
      borders.filter(({ tag }) => tag.isSlip && tag.part === 'inside').map(({ range, places }) => [range[0], places]),
    );
    return this.equations.slipBorders(metrics).flatMap(({ places, range, slipSlot, shape }) => {
      const speeds = slots.subarray(slipSlot, slipSlot + rule.n);
      const slopes = differentiateLine(rule, speeds);
      const across = inner.get(range[0]);
      return places.flatMap((q, k): SurfacePoint[] => {
        if (!(shape.y[k] > 0)) return [];
        const [angle, rate] = crowded(within(range, rule.points[k]), this.sphere.crowding);
        const point = {
          angle,
          rate: (rate * (range[0] - range[1])) / shape.speed[k],
          length: rule.weights[k] * shape.speed[k],
          x: shape.x[k],
          y: shape.y[k],
          tangentX: shape.tangentX[k],
          tangentY: shape.tangentY[k],
          curvature: -shape.curvature[k],
          speed: speeds[k],
          speedSlope: -slopes[k] / shape.speed[k],
          push: terms[q] + (across ? terms[across[k]] : 0),
        };
        return [point];
      });
    });
  }

  residual(x: Float64Array, strength: number, full = this.parameters): Float64Array {
    const { equations, size, modes, archimedes } = this;
    this.turnTo(x, strength);
    const [metrics, parameters, residual] = [
      this.metricsAt(x),
      this.parametersAt(x, strength, full),
      new Float64Array(x.length),
    ];
    if (metrics.isFolded) return residual.fill(NaN);
    const [fluids, slots, gradient] = [
      fluidsOf(parameters),
      equations.system.slotsOf(x),
      x[size + modes] / parameters.reynolds,
    ];
    const terms = equations.system.terms(equations.form(metrics, fluids), metrics, slots);
    residual.set(equations.system.gather(terms));
    residual.set(balanceOf(this.surfaceOf(metrics, slots, terms), fluids, parameters.weber, gradient, modes), size);
    if (archimedes) {
      // Drag balances buoyancy at the terminal speed. That takes over from the estimate as the strength grows.
      const excess = (2 * gradient * parameters.reynolds ** 2) / archimedes - 1;
      residual[x.length - 1] = strength ** 4 * excess + 2 * (1 - strength ** 4) * x[x.length - 1];
    }
    return residual;
  }

  factor(x: Float64Array, strength: number, f: Float64Array, full = this.parameters): LinearSolver {
    const { size, scales } = this;
    const residual = (at: Float64Array): Float64Array => this.residual(at, strength, full);
    const inner = this.equations.factor(x, fluidsOf(this.parametersAt(x, strength, full)), this.metricsAt(x));
    // The flow's response to the shape is sensitive to errors in the flow, so it is taken one correction further on.
    const better = x.slice();
    better.set(plus(x.subarray(0, size), -1, inner.solve(f.subarray(0, size))));
    const border = (at: Float64Array): Float64Array => residual(at).subarray(size);
    return borderedSolver({ size, scales, residual, border }, inner, better, residual(better), this.estimate);
  }

  start(previous: DropFlow | undefined, strength: number): Float64Array {
    const { equations, size, modes } = this;
    const x = new Float64Array(this.scales.length);
    this.base = previous ? this.deformation.adopt(previous.field.space, previous.placement) : this.deformation.sphere;
    this.strength = strength;
    this.bases.clear();
    this.bases.set(strength, this.base);
    this.estimate.slopes = previous ? widened(previous, modes) : [];
    if (previous) {
      x.set(previous.shape.subarray(0, modes), size);
      x[size + modes] = previous.gradient * previous.parameters.reynolds;
      if (this.archimedes) x[x.length - 1] = previous.speedUp;
    }
    const slots = equations.slotsFrom(...startingFields(this.space, this.model, previous?.field), this.metricsAt(x));
    x.set(equations.system.unknownsOf(slots));
    if (previous) return x;
    // Potential flow has the wrong stresses, so one Newton step on the sphere comes first.
    const factors = equations.factor(x, fluidsOf(this.parametersAt(x, strength)));
    x.set(plus(x.subarray(0, size), -1, solveWith(factors, this.residual(x, strength).subarray(0, size))));
    factors.dispose();
    // The balance of forces changes by 4/3 for each unit of the gradient.
    x[size + modes] = -0.75 * this.parametersAt(x, strength).reynolds * this.residual(x, strength)[size + 1];
    return x;
  }

  solution({ x, strength }: RampPoint, full = this.parameters): DropFlow {
    const { equations, space } = this;
    [this.base, this.strength] = [this.bases.get(strength) ?? this.base, strength];
    const [metrics, parameters, slots, places] = [
      this.metricsAt(x),
      this.parametersAt(x, strength, full),
      equations.system.slotsOf(x),
      space.nodes.length,
    ];
    const fluids = fluidsOf(parameters);
    const terms = equations.terms(x, fluids, metrics);
    return {
      field: new FlowField(
        space,
        this.model,
        fluids,
        slots.subarray(0, places),
        slots.subarray(places, 2 * places),
        metrics,
      ),
      strength,
      terms: () => terms,
      placement: this.placed(x).placement,
      slopes: [...this.estimate.slopes],
      ...this.gistOf(x, strength, full),
      speedUp: x[x.length - 1],
      centroid: centroidOf(this.surfaceOf(metrics, slots, terms)),
      parameters,
    };
  }
}
