// The coupled equations of a drop on spectral elements. The unknowns are the flow's, the shape's, the hydrostatic
// gradient times Re, and for a drop of given size the logarithm of its Reynolds number over a first estimate.
import type { Discretization } from '../../methods/quads/adapt';
import { within } from '../../methods/quads/quad-mesh';
import { differentiateLine, Metrics, type QuadSpace } from '../../methods/quads/space';
import { FlowEquations } from '../../methods/stream-vorticity/equations';
import { FlowField } from '../../methods/stream-vorticity/field';
import type { FlowModel } from '../../methods/stream-vorticity/model';
import { type Flow, startingFields } from '../../methods/stream-vorticity/solve';
import { borderedSolver } from '../../numerics/nonlinear/bordered';
import { type LinearSolver, solveWith } from '../../numerics/nonlinear/newton';
import type { RampPoint } from '../../numerics/nonlinear/ramp';
import { plus } from '../../numerics/nonlinear/residual';
import type { ExteriorCondition } from '../body-flow/exterior';
import { balanceOf, centroidOf, type DropParameters, fluidsOf, type SurfacePoint } from './balance';
import { Deformation } from './shape';

export interface DropFlow extends Flow<ExteriorCondition> {
  shape: Float64Array;
  gradient: number;
  centroid: number;
  parameters: DropParameters;
  /** The last unknown of a drop of given size. */
  speedUp: number;
}

const mostModes = 48;

/** The shares of the Reynolds and of the Weber number from which Newton's method converges. */
function easyShares({ reynolds, weber, viscosityRatio, densityRatio }: DropParameters): number[] {
  const inner = viscosityRatio > 0 ? (reynolds * densityRatio) / (viscosityRatio + viscosityRatio ** 2) : 0;
  return [Math.min(1, 40 / reynolds, 100 / inner), Math.min(1, 1.7 / weber, reynolds / weber)];
}

export const easyStrength = (parameters: DropParameters): number => Math.min(...easyShares(parameters));

/** On the way up, Re runs ahead of We: a slow drop whose surface tension is weak against viscosity has no steady shape. */
export function rampedTo(parameters: DropParameters, strength: number): DropParameters {
  const share = Math.min(1, (strength * easyShares(parameters)[0]) / easyStrength(parameters));
  return { ...parameters, reynolds: share * parameters.reynolds, weber: strength * parameters.weber };
}

export class DropSystem implements Discretization<DropFlow> {
  readonly scales: Float64Array;
  private readonly equations: FlowEquations;
  private readonly model: FlowModel<ExteriorCondition>;
  private readonly deformation: Deformation;
  private readonly size: number;
  private readonly modes: number;
  private recent: { shape: Float64Array; metrics: Metrics }[] = [];

  /** With `archimedes`, which is gd³ρ|Δρ|/μ², the Reynolds and Weber numbers are only estimates. */
  constructor(
    private readonly space: QuadSpace<ExteriorCondition>,
    reach: number,
    public parameters: DropParameters,
    private readonly archimedes?: number,
  ) {
    const guess = ([x, y]: number[], region: number): number =>
      region === 0 ? (y / 2) * (1 - Math.hypot(x, y) ** -3) : 0;
    this.model = { mesh: space.mesh, isAxisymmetric: true, fluids: fluidsOf(parameters), guess };
    this.equations = new FlowEquations(space, this.model);
    this.deformation = new Deformation(space.metrics.x, space.metrics.y, reach);
    this.size = this.equations.system.size;
    this.modes = Math.min(
      mostModes,
      Math.round((space.borders.filter(({ tag }) => tag.part === 'surface').length * space.degree) / 3.4),
    );
    this.scales = new Float64Array(this.size + this.modes + (archimedes ? 2 : 1)).fill(1);
    this.scales.set(this.equations.scales);
    this.scales[this.size + this.modes] = 8;
  }

  private parametersAt(x: Float64Array, strength: number): DropParameters {
    const parameters = rampedTo(this.parameters, strength);
    const factor = this.archimedes ? Math.exp(x[x.length - 1]) : 1;
    return { ...parameters, reynolds: factor * parameters.reynolds, weber: factor ** 2 * parameters.weber };
  }

  private metricsAt(x: Float64Array): Metrics {
    const shape = x.slice(this.size, this.size + this.modes);
    const known = this.recent.find((entry) => entry.shape.every((value, k) => value === shape[k]));
    const metrics = known?.metrics ?? new Metrics(this.space.rule, ...this.deformation.apply(shape));
    if (!known) this.recent = [{ shape, metrics }, ...this.recent.slice(0, 1)];
    return metrics;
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
        const point = {
          angle: within(range, rule.points[k]),
          rate: (range[0] - range[1]) / shape.speed[k],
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

  residual(x: Float64Array, strength: number): Float64Array {
    const { equations, size, modes, archimedes } = this;
    const [metrics, parameters, residual] = [
      this.metricsAt(x),
      this.parametersAt(x, strength),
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

  factor(x: Float64Array, strength: number, f: Float64Array): LinearSolver {
    const { size, scales } = this;
    const residual = (at: Float64Array): Float64Array => this.residual(at, strength);
    const inner = this.equations.factor(x, fluidsOf(this.parametersAt(x, strength)), this.metricsAt(x));
    return borderedSolver({ size, scales, residual, border: (at) => residual(at).subarray(size) }, inner, x, f);
  }

  start(previous: DropFlow | undefined, strength: number): Float64Array {
    const { equations, size, modes } = this;
    const x = new Float64Array(this.scales.length);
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

  solution({ x, strength }: RampPoint): DropFlow {
    const { equations, space, size, modes } = this;
    const [metrics, parameters, slots, places] = [
      this.metricsAt(x),
      this.parametersAt(x, strength),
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
      shape: x.slice(size, size + modes),
      gradient: x[size + modes] / parameters.reynolds,
      speedUp: x[x.length - 1],
      centroid: centroidOf(this.surfaceOf(metrics, slots, terms)),
      parameters,
    };
  }
}
