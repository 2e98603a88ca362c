// The weak form of steady flow in φ and ω (see model.ts). With the weight σ, which is 1 or y, and test functions w:
//
//   momentum:   ∫ σ (ρ ω × u + μ curl ω − f) · curl w = ∮ σ w dH/ds, where H = p + ρ|u|²/2, if φ is free at w's node;
//   vorticity:  ∫ σ (u · curl w − ω w) + ∮ σ w u·t = 0, if ω is free there.
//
// So the velocity along a wall is a natural condition, and no formula for the wall's vorticity is needed. On a slip
// boundary that velocity is one more unknown at each node, and its equation balances the shear stress μ(ω − 2κ u·t).
import type { Point } from '../../core/schema';
import type { Factorization } from '../../linalg/matrix';
import { pointOf, type QuadMesh, sideEnds, within } from '../quads/quad-mesh';
import { type Border, type BorderShape, type Metrics, numberNodes } from '../quads/space';
import { type Jets, type Ledger, QuadSystem, type SlotLayout, type WeakForm } from '../quads/system';
import { kinksOf } from './kinks';
import type { Condition, FlowModel, FlowSpace, Fluid } from './model';

/** A border with terms of its own. */
interface Active extends Border<Condition> {
  /** The given velocity along it, and the given pressure, at its nodes. */
  speeds?: number[];
  pressures?: number[];
  /** Those of the corners at its two ends. */
  drags: number[];
  /** The first of the slots that hold a slip velocity. */
  slipSlot: number;
}

/**
 * A slip velocity's equation holds little but ω at its node, so the two must be eliminated together. For that, a cell
 * that touches a slip border only at a vertex gets an idle copy of the slot there.
 */
function companionsOf(
  { quads }: QuadMesh<Condition>,
  slipping: Border<Condition>[],
  n: number,
): { cell: number; slot: number }[] {
  const ends = new Map<number, { slot: number; cells: number[] }>();
  for (const [i, { cell, side }] of slipping.entries()) {
    for (const [k, end] of sideEnds[side].entries()) {
      const vertex = quads[cell].vertices[end];
      ends.set(vertex, { slot: n * i + k * (n - 1), cells: [...(ends.get(vertex)?.cells ?? []), cell] });
    }
  }
  return quads.flatMap(({ vertices }, cell) =>
    vertices.flatMap((vertex) => {
      const end = ends.get(vertex);
      return end && !end.cells.includes(cell) ? { cell, slot: end.slot } : [];
    }),
  );
}

function layOut(space: FlowSpace, model: FlowModel): { layout: SlotLayout; active: Active[] } {
  const { nodes, count, borders, metrics, rule, mesh } = space;
  const places = nodes.length;
  const pointAt = (q: number): Point => [metrics.x[q], metrics.y[q]];
  // By field and node: the given part of the value, and the island, −1 if there is none, or −2 if the value is free.
  const [given, owners] = [new Float64Array(2 * count), new Int32Array(2 * count).fill(-2)];
  for (const { tag, range, places: along } of borders) {
    along.forEach((q, k) => {
      if (tag.stream)
        [given[nodes[q]], owners[nodes[q]]] = [tag.stream(within(range, rule.points[k]), pointAt(q)), tag.island ?? -1];
      if (tag.vorticity) [given[count + nodes[q]], owners[count + nodes[q]]] = [tag.vorticity(pointAt(q)), -1];
    });
  }
  let size = 0;
  const named = new Map<number | string, number>();
  const unknownNamed = (key: number | string): number => named.get(key) ?? (named.set(key, size) && size++);
  const byNode = owners.map((owner) => (owner === -2 ? size++ : owner < 0 ? -1 : unknownNamed(`island${owner}`)));

  const slipping = borders.filter(({ tag }) => tag.isSlip);
  const companions = companionsOf(mesh, slipping, rule.n);
  const firstCompanion = 2 * places + rule.n * slipping.length;
  const slots = firstCompanion + companions.length;
  const [unknownOf, offsets] = [new Int32Array(slots), new Float64Array(slots)];
  for (let k = 0; k < 2 * places; k++) {
    const node = k < places ? nodes[k] : count + nodes[k - places];
    unknownOf[k] = byNode[node];
    offsets[k] = given[node];
  }
  for (let q = 0; model.multivalued && q < places; q++) {
    offsets[q] += model.multivalued(pointAt(q), pointOf(mesh.quads[Math.floor(q / rule.n ** 2)], 0.5, 0.5));
  }
  const joined = model.fluids.length > 1 ? numberNodes(mesh, rule.n, true).nodes : nodes;
  for (const [i, { places: along }] of slipping.entries()) {
    for (const [k, q] of along.entries())
      unknownOf[2 * places + rule.n * i + k] = unknownOf[places + q] < 0 ? -1 : unknownNamed(joined[q]);
  }
  const kinks = kinksOf(model.mesh);
  for (const [k, { slot }] of companions.entries()) unknownOf[firstCompanion + k] = unknownOf[2 * places + slot];
  const active = borders
    .filter(({ tag }) => tag.isSlip || tag.velocity || !tag.stream)
    .map((border): Active => {
      const { velocity, pressure } = border.tag;
      const { region, vertices } = mesh.quads[border.cell];
      const { tangentX, tangentY, x, y } = metrics.shapeOf(border);
      // A datum may jump at a corner, so an end takes the value just inside.
      const inside = (k: number): Point => {
        const next = k === 0 ? 1 : k === rule.n - 1 ? k - 1 : k;
        return [x[k] + 1e-9 * (x[next] - x[k]), y[k] + 1e-9 * (y[next] - y[k])];
      };
      const along = ([u, v]: Point, k: number): number => u * tangentX[k] + v * tangentY[k];
      return {
        ...border,
        speeds: velocity && border.places.map((_, k) => along(velocity(inside(k)), k)),
        pressures: pressure && border.places.map((_, k) => pressure(inside(k))),
        drags: sideEnds[border.side].map((corner) => kinks[region]?.get(vertices[corner])?.(space.degree) ?? 0),
        slipSlot: 2 * places + rule.n * slipping.indexOf(border),
      };
    });
  const cellOfExtra = slipping.flatMap(({ cell, places: along }) => along.map(() => cell));
  for (const { cell } of companions) cellOfExtra.push(cell);
  return { layout: { fields: 2, unknownOf, offsets, cellOfExtra }, active };
}

/** The distance from each place to the nearest other node of its cell. */
function spacings({ rule: { n }, metrics: { x, y } }: FlowSpace): Float64Array {
  const gaps = new Float64Array(x.length);
  const gap = (p: number, q: number): number => Math.sqrt((x[p] - x[q]) ** 2 + (y[p] - y[q]) ** 2) || Infinity;
  for (let q = 0; q < gaps.length; q++) {
    gaps[q] = Math.min(gap(q, q % n ? q - 1 : q + 1), gap(q, q % (n * n) < n ? q + n : q - n));
  }
  return gaps;
}

export class FlowEquations {
  readonly system: QuadSystem;
  /** The typical size of each unknown. */
  readonly scales: Float64Array;
  private readonly activeOfCells: Active[][];
  private readonly forces: Float64Array | undefined;
  private readonly gaps: Float64Array;
  private readonly shapes = new WeakMap<Metrics, Map<Active, BorderShape>>();

  constructor(
    readonly space: FlowSpace,
    readonly model: FlowModel,
  ) {
    const { layout, active } = layOut(space, model);
    const { x, y } = space.metrics;
    const { force, streamScale = 1 } = model;
    this.system = new QuadSystem(space, layout);
    this.activeOfCells = space.mesh.quads.map(() => []);
    for (const border of active) this.activeOfCells[border.cell].push(border);
    this.forces = force && Float64Array.from(Array.from(x, (_, q) => force([x[q], y[q]])).flat());
    this.gaps = spacings(space);
    const sizes = new Float64Array(layout.unknownOf.length).fill(1);
    for (let q = 0; q < x.length; q++) {
      sizes[q] = streamScale * (model.guess ? Math.max(1, Math.abs(x[q]), y[q]) : 1);
      sizes[x.length + q] = sizes[q] / this.gaps[q] ** 2;
    }
    this.scales = this.system.unknownsOf(sizes, new Float64Array(sizes.length));
  }

  /** The slots of a flow whose φ and ω are known by cells. */
  slotsFrom(stream: Float64Array, vorticity: Float64Array, metrics = this.space.metrics): Float64Array {
    const slots = new Float64Array(this.system.layout.unknownOf.length);
    slots.set(stream);
    slots.set(vorticity, stream.length);
    const slipping = this.activeOfCells.flat().filter(({ tag }) => tag.isSlip);
    const [byX, byY] = slipping.length > 0 ? metrics.gradient(stream) : [];
    for (const border of slipping) {
      const { tangentX, tangentY } = metrics.shapeOf(border);
      for (const [k, q] of border.places.entries()) {
        slots[border.slipSlot + k] = this.sideOf(border) * (byY[q] * tangentX[k] - byX[q] * tangentY[k]);
      }
    }
    return slots;
  }

  /** A slip velocity is stored along the tangent of region 0. */
  private sideOf({ cell }: Border<Condition>): number {
    return this.space.mesh.quads[cell].region === 0 ? 1 : -1;
  }

  /** The slip borders of region 0, each with its shape and the first slot of its velocity. */
  slipBorders(metrics: Metrics): (Border<Condition> & { slipSlot: number; shape: BorderShape })[] {
    const own = this.activeOfCells.flat().filter((border) => border.tag.isSlip && this.sideOf(border) > 0);
    return own.map((border) => ({ ...border, shape: this.shapeOf(metrics, border) }));
  }

  private shapeOf(metrics: Metrics, border: Active): BorderShape {
    const known = this.shapes.get(metrics) ?? new Map<Active, BorderShape>();
    if (!known.has(border)) this.shapes.set(metrics, known.set(border, metrics.shapeOf(border)));
    return known.get(border) as BorderShape;
  }

  private borderTerms(border: Active, metrics: Metrics, fluid: Fluid, slots: Float64Array, ledger: Ledger): void {
    const { n, weights, derivative } = this.space.rule;
    const { places, tag, sign, speeds, pressures, drags, slipSlot } = border;
    const { y, speed, curvature } = this.shapeOf(metrics, border);
    const { viscosity, density } = fluid;
    const side = this.sideOf(border);
    const weightAt = (k: number): number => (this.model.isAxisymmetric ? y[k] : 1);
    for (let k = 0; k < n; k++) {
      const spin = metrics.x.length + places[k];
      const length = weights[k] * speed[k] * weightAt(k);
      // The shear stress along a curved wall, and the normal stress across an open side, have a part in the velocity.
      const friction = viscosity * (weightAt(k) * (drags[k / (n - 1)] ?? 0) - 2 * length * curvature[k]);
      if (speeds) ledger.term(spin, length * speeds[k]);
      if (tag.isSlip) {
        const slip = slipSlot + k;
        ledger.term(spin, side * length * slots[slip]);
        ledger.entry?.(spin, slip, side * length);
        ledger.term(slip, viscosity * length * side * slots[spin] + friction * slots[slip]);
        ledger.entry?.(slip, spin, side * viscosity * length);
        ledger.entry?.(slip, slip, friction);
      }
      if (tag.stream || length === 0) continue;
      // The outward speed is the rate at which the stream function rises along the border.
      const rates = places.map((_, j) => (sign * derivative[k * n + j] * weightAt(j)) / (speed[k] * weightAt(k)));
      const outward = rates.reduce((sum, rate, j) => sum + rate * slots[places[j]], 0);
      if (!pressures) {
        ledger.term(places[k], density * length * slots[spin] * outward);
        ledger.entry?.(places[k], spin, density * length * outward);
      }
      for (let j = 0; j < n; j++) {
        if (!pressures) {
          ledger.entry?.(places[k], places[j], density * length * slots[spin] * rates[j]);
          continue;
        }
        ledger.term(
          places[j],
          rates[j] * (length * (pressures[k] + (density * outward ** 2) / 2) + friction * outward),
        );
        for (let m = 0; m < n; m++)
          ledger.entry?.(places[j], places[m], rates[j] * (length * density * outward + friction) * rates[m]);
      }
    }
  }

  form(metrics: Metrics, fluids: Fluid[]): WeakForm {
    const { y } = metrics;
    const { isAxisymmetric } = this.model;
    const { forces } = this;
    const [places, each] = [y.length, this.space.rule.n ** 2];
    const fluidOf = this.space.mesh.quads.map(({ region }) => fluids[region]);
    return {
      fluxes({ value, byX, byY }: Jets, out: Jets): void {
        for (let q = 0, r = places; q < places; q++, r++) {
          const { viscosity, density } = fluidOf[(q / each) | 0];
          const weight = isAxisymmetric ? y[q] : 1;
          const k = isAxisymmetric && y[q] > 0 ? 1 / y[q] : 0;
          const u = byY[q] + k * value[q];
          const along = density * value[r] * byX[q] + viscosity * (byY[r] + k * value[r]) - (forces?.[2 * q] ?? 0);
          const up = density * value[r] * u - viscosity * byX[r] - (forces?.[2 * q + 1] ?? 0);
          out.value[q] = weight * k * along;
          out.byX[q] = -weight * up;
          out.byY[q] = weight * along;
          out.value[r] = weight * (k * u - value[r]);
          out.byX[r] = weight * byX[q];
          out.byY[r] = weight * u;
        }
      },
      slopes({ value, byX, byY }: Jets, q: number, out: Float64Array): void {
        const { viscosity, density } = fluidOf[(q / each) | 0];
        const weight = isAxisymmetric ? y[q] : 1;
        const k = isAxisymmetric && y[q] > 0 ? 1 / y[q] : 0;
        const spin = weight * density * value[places + q];
        const friction = weight * viscosity;
        // Momentum by φ, vorticity by φ, momentum by ω, and vorticity by ω.
        out[1] = -k * spin;
        out[3] = k * spin;
        out[5] = spin;
        out[7] = -spin;
        out[9] = weight * k * k;
        out[11] = out[15] = weight * k;
        out[13] = out[17] = weight;
        out[20] = weight * density * byX[q] + k * friction;
        out[18] = k * out[20];
        out[19] = -weight * density * (byY[q] + k * value[q]);
        out[22] = out[26] = friction;
        out[24] = k * friction;
        out[27] = -weight;
      },
      extra: (cell, slots, ledger) => {
        for (const border of this.activeOfCells[cell]) this.borderTerms(border, metrics, fluidOf[cell], slots, ledger);
      },
    };
  }

  /** Each equation's scale makes it a change of φ. */
  rowScales(fluids: Fluid[]): Float64Array {
    const { metrics, rule, mesh } = this.space;
    const { area, y } = metrics;
    const sizes = new Float64Array(this.system.layout.unknownOf.length);
    for (let q = 0; q < area.length; q++) {
      const { viscosity, density } = fluids[mesh.quads[(q / rule.n ** 2) | 0].region];
      const gap = this.gaps[q];
      sizes[area.length + q] = (area[q] * (this.model.isAxisymmetric ? y[q] : 1)) / gap ** 2;
      sizes[q] = (sizes[area.length + q] * (viscosity + density * gap)) / gap ** 2;
    }
    for (const { tag, places, slipSlot } of this.activeOfCells.flat()) {
      if (tag.isSlip) for (const [k, q] of places.entries()) sizes[slipSlot + k] = sizes[q] * this.gaps[q];
    }
    return this.system.gather(sizes).map((size) => 1 / size);
  }

  terms(x: Float64Array, fluids: Fluid[], metrics = this.space.metrics): Float64Array {
    return this.system.terms(this.form(metrics, fluids), metrics, this.system.slotsOf(x));
  }

  factor(x: Float64Array, fluids: Fluid[], metrics = this.space.metrics): Factorization {
    return this.system.factor(this.form(metrics, fluids), metrics, this.system.slotsOf(x), this.rowScales(fluids));
  }
}
