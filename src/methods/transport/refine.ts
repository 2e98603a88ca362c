// Automatic accuracy. On each lattice the cycles are doubled until two runs agree, and lattices are refined until two
// of those agree. Whatever the options fix is left alone.

import { addUp, largest } from '../../core/arrays';
import { LimitError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import type { Monitor } from '../../core/options';
import { product } from '../../linalg/lines/grid';
import { swingsEverywhere } from '../../numerics/roughness';
import { Lattice } from './lattice';
import { march } from './march';
import type { Model, Scheme } from './model';
import { blankOut, findJumps, hasLayer } from './rough-places';
import { averageAtJumps, sampleLattice } from './sampling';

export interface Settings {
  scheme: Scheme;
  cells?: number[];
  /** The longest τ. */
  step?: number;
  tolerance: number;
  monitor: Monitor;
}

export interface Run {
  lattice: Lattice;
  fields: Float64Array[];
  /** In all. */
  cycles: number;
  errorEstimate?: number;
}

export interface Outcome {
  best?: Run;
  obstacle?: 'time' | 'size';
  /** The faces at which a layer is too thin for any lattice, and was left out of the estimate. */
  thinLayers: number[];
  /** Whether the boundary values jump, which was left out too. */
  hasJumps?: boolean;
}

/** For a lattice that the options fix, and for one that is chosen. */
const mostNodes = { fixed: 2 ** 25, chosen: 2 ** 23 };
/** Nodes times output times. */
const mostValues = 2 ** 27;
/** Nodes times substeps in one run. */
const mostWork = { fixed: 1e12, chosen: 2e9 };
/** Rows at the faces cost 'fourth-order' one order, and a jump leaves 'bounded' less than one. */
const trustedOrders: Partial<Record<Scheme, number>> = { 'fourth-order': 3, upwind: 1, bounded: 0.65 };
const firstCells = [64, 32, 16, 8, 6];

/** The nodes each way that interpolate. Two keep a bounded field's bounds. */
export const widthOf = (scheme: Scheme): number => (scheme === 'bounded' ? 2 : 6);

/** On a coarse lattice, at a few times. */
function survey(model: Model, lattice: Lattice): { speeds: number[]; outflows: number[] } {
  const end = model.times[model.times.length - 1];
  const [speeds, outflows] = [model.velocity.map(() => 0), model.faces.map(() => 0)];
  model.velocity.forEach((part, axis) => {
    for (const t of part.isSteady ? [0] : [0.07, 0.31, 0.58, 0.94].map((fraction) => fraction * end)) {
      const values = sampleLattice(lattice, part, t);
      speeds[axis] = Math.max(speeds[axis], largest(values));
      for (const face of [2 * axis, 2 * axis + 1].filter((each) => model.faces[each].type === 'value')) {
        lattice.forEachOnFace(face, (node) => {
          outflows[face] = Math.max(outflows[face], face & 1 ? values[node] : -values[node]);
        });
      }
    }
  });
  return { speeds, outflows };
}

class Refinement {
  readonly outcome: Outcome = { thinLayers: [] };
  /** Cycles over the whole time, before the last doubling. */
  private rate = 0;
  private floor = 0;
  private skipped: number[] = [];

  constructor(
    private readonly model: Model,
    private readonly settings: Settings,
  ) {}

  private latticeOf(cells: number[]): Lattice {
    const { box, faces } = this.model;
    return new Lattice(
      box,
      cells,
      box.map((_, axis) => faces[2 * axis].type === 'periodic'),
    );
  }

  /** An early output gets more than its share of cycles, since rough data change fastest then. */
  private cyclesAt(rate: number): number[] {
    const { times } = this.model;
    return times.map((time, k) => {
      const span = time - (times[k - 1] ?? 0);
      const { step } = this.settings;
      if (step !== undefined) return Math.ceil((span / (2 * step)) * (1 - 1e-9));
      return span && Math.ceil((rate * span) / Math.min(times[times.length - 1], 4 * time));
    });
  }

  /** The largest difference over the peak, or for 'bounded' the mean over the mean; in the worst of the outputs. */
  private distance(lattice: Lattice, first: Float64Array[], second: Float64Array[]): number {
    const isMean = this.settings.scheme === 'bounded';
    const sizeOf = (values: Float64Array): number =>
      isMean ? values.reduce((sum, value) => sum + Math.abs(value), 0) / values.length : largest(values);
    const distances = second.map((values, k) => {
      const gaps = new Float64Array(values.length);
      for (let node = 0; node < gaps.length; node++) gaps[node] = values[node] - first[k][node];
      const jumps = isMean ? [] : findJumps(this.model, lattice, values, this.settings.tolerance);
      this.outcome.hasJumps = jumps.length > 0 || (k > 0 && this.outcome.hasJumps);
      blankOut(lattice, gaps, this.skipped, jumps);
      const gap = sizeOf(gaps);
      return gap && gap / Math.max(sizeOf(values), isMean ? 0 : this.floor);
    });
    return distances.reduce((most, each) => Math.max(most, each));
  }

  /** Runs on one lattice until the time steps' error is below `goal`. Without a result it has set the obstacle. */
  private runOn(lattice: Lattice, goal: number): Run | undefined {
    const { model, outcome } = this;
    const { scheme, step, cells, monitor } = this.settings;
    const setup = { model, lattice, scheme, averagesJumps: !cells };
    const start = sampleLattice(lattice, model.initial, 0);
    if (!cells) averageAtJumps(lattice, model.initial, 0, start);
    const isStill = model.velocity.every(({ constant }) => constant === 0);
    this.floor = (isStill ? 1e-8 : 1e-2) * largest(start);
    const startsDamped = step === undefined && scheme !== 'bounded' && model.diffusivity.some(Boolean);
    // Where diffusion is stiff and the axes' operators do not commute, long steps are of little more than first order.
    const tau = model.times[model.times.length - 1] / (4 * this.rate);
    const isReduced =
      lattice.axes.length > 1 &&
      model.velocity.some(({ constant }) => constant === undefined) &&
      lattice.axes.some(({ spacing }, k) => tau * model.diffusivity[k] > 2 * spacing ** 2);
    const effort = [...model.velocity, model.source].every(({ isSteady }) => isSteady) ? 1 : 6;
    const run = (counts: number[]): Run | undefined => {
      const cycles = addUp(counts);
      const work = 2 * cycles * lattice.size * lattice.axes.length;
      if (step !== undefined) checkLimit(work, mostWork.fixed, 'nodes times substeps', 'Choose a longer step.');
      const affordable = mostWork.chosen * (cells ? 50 : 1);
      if (step === undefined && !outcome.best) {
        const remedy = 'The flow crosses the box too many times. Shorten time, or check the units of velocity and box.';
        checkLimit(work * effort, affordable, 'nodes times substeps', remedy);
      }
      monitor.report({
        stage: `${cycles} cycles on ${lattice.shape.join(' × ')} nodes`,
        unknowns: lattice.size,
        errorEstimate: outcome.best?.errorEstimate,
      });
      const isTooLong = outcome.best && work * effort > affordable;
      const fields = isTooLong
        ? undefined
        : march(setup, start, counts, { startsDamped, isLast: step !== undefined }, monitor);
      if (!fields) outcome.obstacle = isTooLong ? 'size' : 'time';
      return fields && { lattice, fields, cycles };
    };

    for (let counts = this.cyclesAt(this.rate), coarse = run(counts); ; ) {
      if (!coarse || step !== undefined) return coarse;
      outcome.best ??= coarse;
      counts = counts.map((count) => 2 * count);
      const fine = run(counts);
      if (!fine) return undefined;
      const change = this.distance(lattice, coarse.fields, fine.fields);
      fine.errorEstimate = change / (scheme === 'bounded' ? 1 : isReduced ? 1.3 : 3);
      if (!(fine.errorEstimate > goal)) {
        // Richardson's extrapolation, which would break a bounded field's bounds.
        for (const [k, values] of scheme === 'bounded' ? [] : fine.fields.entries()) {
          const before = coarse.fields[k];
          for (let node = 0; node < values.length; node++) values[node] += (values[node] - before[node]) / 3;
        }
        return fine;
      }
      if (cells) outcome.best = fine;
      this.rate *= 2;
      coarse = fine;
    }
  }

  solve(): void {
    const { model, outcome } = this;
    const { scheme, cells: fixed, step, tolerance } = this.settings;
    const lengths = model.box.map(([from, to]) => to - from);
    const mean = product(lengths.map((length) => length ** (1 / lengths.length)));
    const typical = firstCells[lengths.length - 1] ?? 4;
    let cells = lengths.map((length) =>
      Math.max(Math.min(8, typical), Math.round(typical * Math.min(4, length / mean))),
    );
    const { speeds, outflows } = survey(model, this.latticeOf(cells));
    const end = model.times[model.times.length - 1];
    this.rate = Math.max(4, ...speeds.map((speed, k) => (speed * end * cells[k]) / lengths[k] / 4));
    if (fixed) {
      const lattice = this.latticeOf(fixed);
      checkLimit(lattice.size, mostNodes.fixed, 'nodes');
      checkLimit(lattice.size * model.times.length, mostValues, 'nodes times output times');
      outcome.best = this.runOn(lattice, tolerance) ?? outcome.best;
      return;
    }

    // Every lattice would alias such data, and two of them might even agree.
    const finest = Math.max(4096, mostNodes.chosen ** (1 / cells.length));
    for (const name of ['initial', 'source'] as const) {
      const t = name === 'initial' ? 0 : 0.31 * end;
      if (
        model[name].constant === undefined &&
        swingsEverywhere((point) => model[name].at(point, t), model.box, finest)
      )
        throw new LimitError(`${name} varies too quickly for any grid to follow. Smooth it, or shrink the box.`);
    }

    // A layer of width ν/v needs cells a third as wide. An axis gets that many only if the whole stays small.
    const affordable = (3e5 / product(cells)) ** (1 / cells.length);
    this.skipped = [...outflows.keys()].filter((face) => {
      const [axis, nu] = [face >> 1, model.diffusivity[face >> 1]];
      return (
        nu > 0 &&
        cells[axis] > 7 &&
        (3 * outflows[face] * lengths[axis]) / nu > Math.min(4000, affordable * cells[axis])
      );
    });
    const order = trustedOrders[scheme] ?? 2;
    const growth = cells.length > 1 && order > 1 ? 1.5 : 2;
    let previous: Run | undefined;
    for (let lastChange = Number.NaN; ; cells = cells.map((count) => Math.round(growth * count))) {
      const lattice = this.latticeOf(cells);
      if (previous && (lattice.size > mostNodes.chosen || lattice.size * model.times.length > mostValues / 4)) {
        outcome.obstacle = 'size';
        return;
      }
      checkLimit(lattice.size * model.times.length, mostValues / 4, 'nodes times output times');
      // While the lattice is far from enough, short steps would be wasted.
      const run = this.runOn(lattice, Math.max(tolerance / 2, previous ? (lastChange || 0) / 40 || 0.01 : 0.03));
      if (!run) return;
      const earlier = previous?.fields.map((values) =>
        (previous as Run).lattice.resample(values, lattice, widthOf(scheme)),
      );
      const change = earlier ? this.distance(lattice, earlier, run.fields) : Number.NaN;
      // The rate that was seen is trusted up to the scheme's order, and a change that fell faster still is luck.
      const ratio = Math.max(1.3, Math.min(lastChange / change || Infinity, growth ** order));
      const estimate = Math.max(change, lastChange / growth ** 6) / (ratio - 1) + (run.errorEstimate ?? 0);
      outcome.best = { ...run, errorEstimate: estimate >= 0 ? estimate : undefined };
      outcome.thinLayers = this.skipped.filter((face) =>
        run.fields.some((values) =>
          hasLayer(lattice, values, face, 4 * tolerance * Math.max(largest(values), this.floor)),
        ),
      );
      // A field of zeros may only mean that a narrow pulse fell between the nodes.
      const isSeen = lattice.size > 1e5 || run.fields.some((values) => largest(values) > 0);
      if ((estimate <= tolerance && isSeen) || !Number.isFinite(largest(run.fields[run.fields.length - 1]))) return;
      [previous, lastChange] = [run, change];
      if (step === undefined && (run.errorEstimate ?? 0) > Math.max(tolerance / 2, change / 40)) this.rate *= 2;
    }
  }
}

export function solveOnLattices(model: Model, settings: Settings): Outcome {
  const refinement = new Refinement(model, settings);
  refinement.solve();
  return refinement.outcome;
}
