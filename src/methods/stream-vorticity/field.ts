// A computed flow: its fields at the nodes, and the pressure that belongs to it.
import { distance } from '../../geometry/plane/vector';
import { pointOf, singularPoints } from '../quads/quad-mesh';
import type { Metrics } from '../quads/space';
import { QuadSystem, type WeakForm } from '../quads/system';
import type { Condition, FlowModel, FlowSpace, Fluid } from './model';

/** All arrays are by cells. */
export class FlowField<Tag extends Condition = Condition> {
  readonly stream: Float64Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  private pressures: Float64Array | undefined;

  constructor(
    readonly space: FlowSpace<Tag>,
    readonly model: FlowModel<Tag>,
    readonly fluids: Fluid[],
    readonly potential: Float64Array,
    readonly vorticity: Float64Array,
    readonly metrics: Metrics = space.metrics,
  ) {
    [this.u, this.v] = this.curl(potential);
    if (model.stopsAtCorners) this.stopAtCorners();
    this.stream = model.isAxisymmetric ? potential.map((value, q) => value * metrics.y[q]) : potential;
  }

  /** A map may all but collapse at a corner, where derivatives are then noise. */
  private stopAtCorners(): void {
    const { mesh, rule } = this.space;
    const { n } = rule;
    for (const [cell, { vertices }] of mesh.quads.entries()) {
      for (const [k, place] of [0, n - 1, n * n - n, n * n - 1].entries()) {
        if (mesh.singular.has(vertices[k])) this.u[cell * n * n + place] = this.v[cell * n * n + place] = 0;
      }
    }
  }

  private curl(values: Float64Array): Float64Array[] {
    const { y, area, rule } = this.metrics;
    const [byX, byY] = this.metrics.gradient(values);
    for (let q = 0; q < y.length; q++) {
      byX[q] = -byX[q];
      if (this.model.isAxisymmetric) byY[q] += y[q] > 0 ? values[q] / y[q] : byY[q];
    }
    // Where a cell's first side has collapsed, the other nodes of each line give the limit.
    const { n, points } = rule;
    for (let q = 0; q < y.length; q += n) {
      for (let k = 1; k < n && area[q] === 0; k++) {
        const weight = points.reduce((all, t, j) => (j === 0 || j === k ? all : (all * t) / (t - points[k])), 1);
        byX[q] += weight * byX[q + k];
        byY[q] += weight * byY[q + k];
      }
    }
    return [byY, byX];
  }

  /** Zero at the first node of each region. */
  get pressure(): Float64Array {
    this.pressures ??= this.fitPressure();
    return this.pressures;
  }

  /** The momentum equation is not resolved at a singular corner, so it counts for less near one. */
  private trustOfCells(): number[] {
    const { quads, singular } = this.space.mesh;
    const corners = singularPoints(this.space.mesh);
    return quads.map((quad) => {
      const center = pointOf(quad, 0.5, 0.5);
      const gap = Math.min(1, ...corners.map((corner) => distance(corner, center)));
      return Math.max(1e-10, gap ** 4) * (quad.vertices.some((vertex) => singular.has(vertex)) ? 1e-3 : 1);
    });
  }

  /** The total pressure whose gradient fits the momentum equation best, less the dynamic part. */
  private fitPressure(): Float64Array {
    const { space, metrics, u, v, vorticity, model } = this;
    const { nodes, mesh, rule } = space;
    const each = rule.n ** 2;
    const fluidAt = (q: number): Fluid => this.fluids[mesh.quads[Math.floor(q / each)].region];
    const [along, up] = this.curl(vorticity);
    for (let q = 0; q < nodes.length; q++) {
      const { viscosity, density } = fluidAt(q);
      const force = model.force?.([metrics.x[q], metrics.y[q]]) ?? [0, 0];
      along[q] = force[0] + density * vorticity[q] * v[q] - viscosity * along[q];
      up[q] = force[1] - density * vorticity[q] * u[q] - viscosity * up[q];
    }
    const trust = this.trustOfCells();
    // Each region is held at the middle of its most trusted cell.
    const held = this.fluids.map((_, region) => {
      const own = trust.map((value, cell) => (mesh.quads[cell].region === region ? value : 0));
      return nodes[own.indexOf(Math.max(...own)) * each + (each >> 1)];
    });
    const unknownOf = nodes.map((node) =>
      held.includes(node) ? -1 : node - held.filter((other) => other < node).length,
    );
    const offsets = new Float64Array(nodes.length);
    const system = new QuadSystem(space, { fields: 1, unknownOf, offsets, cellOfExtra: [] });
    const form: WeakForm = {
      fluxes(_, out) {
        out.byX.set(along.map((value, q) => value * trust[Math.floor(q / each)]));
        out.byY.set(up.map((value, q) => value * trust[Math.floor(q / each)]));
      },
      slopes(_, q, out) {
        out[4] = out[8] = trust[Math.floor(q / each)];
      },
    };
    const factors = system.factor(form, metrics, offsets, new Float64Array(system.size).fill(1));
    const total = system.slotsOf(factors.solve(system.gather(system.terms(form, metrics, offsets))));
    factors.dispose();
    return total.map((value, q) => value - (fluidAt(q).density * (u[q] ** 2 + v[q] ** 2)) / 2);
  }
}

/**
 * How far a coarser flow is from a finer one: in the stream function, over its range, and in the root-mean-square
 * velocity, over the largest speed. Each place counts with its weight, from 0 to 1.
 */
export function flowDifference(
  coarse: FlowField,
  fine: FlowField,
  weightAt?: (x: number, y: number) => number,
): number {
  const { x, y, area } = fine.metrics;
  const [stream, u, v] = [coarse.stream, coarse.u, coarse.v].map((values) => fine.space.resample(coarse.space, values));
  let [low, high, change, speed, squares, total] = [Infinity, -Infinity, 0, 0, 0, 0];
  for (let q = 0; q < x.length; q++) {
    const weight = weightAt?.(x[q], y[q]) ?? 1;
    if (weight > 0.5) {
      low = Math.min(low, fine.stream[q]);
      high = Math.max(high, fine.stream[q]);
      change = Math.max(change, Math.abs(stream[q] - fine.stream[q]));
      speed = Math.max(speed, fine.u[q] ** 2 + fine.v[q] ** 2);
    }
    squares += weight * area[q] * ((u[q] - fine.u[q]) ** 2 + (v[q] - fine.v[q]) ** 2);
    total += weight * area[q];
  }
  // Speeds are near 1, so a far smaller flow is one at rest, with rounding errors.
  return Math.max(change / Math.max(high - low, 1e-7), Math.sqrt(squares / total / Math.max(speed, 1e-14)));
}
