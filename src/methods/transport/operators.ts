// The matrices 1 + wΛₖ on the lines of every axis, assembled at one time and factored.

import { largest } from '../../core/arrays';
import { type LineLu, lineLu } from '../../linalg/lines/batch';
import { linesAlong } from '../../linalg/lines/grid';
import { heapBuffer } from '../../wasm/heap';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import type { Lattice } from './lattice';
import type { Model, Scheme } from './model';

/** As assembly/transport/stencils.ts numbers them. 'bounded' advects apart, and so has only its diffusion here. */
const schemeCodes: Record<Scheme, number> = { 'fourth-order': 0, pole: 1, quick: 2, central: 3, upwind: 4, bounded: 4 };
const diagonalCount = (scheme: Scheme): number => (schemeCodes[scheme] < schemeCodes.central ? 5 : 3);

interface Factors {
  method: LineLu;
  block: Pointer;
  weight: number;
  isShared: boolean;
  /** Lowest first. They are kept only if products are wanted. */
  diagonals: Pointer[];
}

export class Operators {
  /** For each face, 1 on each of its lines whose node has a given value. */
  readonly isFixed: Uint8Array[];
  /** For each face and line, the factor on a given slope in its node's rate of change. */
  readonly gains: Float64Array[];
  private readonly factors: Factors[] = [];
  /** The skew form adds ½φ∇·v to the equation, so it is used only while the velocity proves free of divergence. */
  private isSkew: boolean;
  /** The largest speed over the spacing, beside which a divergence may be mere rounding. */
  private fastest = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly model: Model,
    private readonly lattice: Lattice,
    private readonly scheme: Scheme,
    private readonly keepsDiagonals: boolean,
  ) {
    const counts = model.faces.map((_, face) => lattice.size / lattice.shape[face >> 1]);
    this.isFixed = counts.map((count) => new Uint8Array(count));
    this.gains = counts.map((count) => new Float64Array(count));
    this.isSkew = scheme === 'central';
  }

  /** Without diffusion across a face, a value can be given only where the flow enters. Returns a mask of all nodes. */
  private findFixed(t: number): Uint8Array {
    const { model, lattice } = this;
    const mask = new Uint8Array(lattice.size);
    model.faces.forEach(({ type }, face) => {
      if (type !== 'value') return;
      const [velocity, isDiffusive] = [model.velocity[face >> 1], model.diffusivity[face >> 1] > 0];
      lattice.forEachOnFace(face, (node, point, line) => {
        this.isFixed[face][line] = Number(isDiffusive || (face & 1 ? -1 : 1) * velocity.at(point, t) > 0);
        mask[node] |= this.isFixed[face][line];
      });
    });
    return mask;
  }

  /** Writes an axis's diagonals, and adds ∂v/∂x along it to `divergence`, an f32 array, unless that is 0. */
  private assemble(
    scratch: Workspace,
    axis: number,
    t: number,
    { weight, isShared, diagonals }: Pick<Factors, 'weight' | 'isShared' | 'diagonals'>,
    [mask, divergence]: Pointer[],
  ): void {
    const { model, lattice, scheme, gains, isSkew } = this;
    const { from, spacing, count: n, isPeriodic } = lattice.axes[axis];
    const [d, gap] = [model.diffusivity[axis] / spacing ** 2, isShared ? 1 : lattice.strides[axis]];
    const [velocity, isStaggered] = [model.velocity[axis], scheme === 'central'];
    // 'central' samples half a cell before each node, and at the two ends of a line that is not periodic.
    const places = new Float64Array(scheme === 'bounded' ? 0 : n + Number(isStaggered)).map(
      (_, i) =>
        from + spacing * (isStaggered ? (isPeriodic ? (i % n || n) - 0.5 : Math.max(0, Math.min(n - 1, i - 0.5))) : i),
    );
    const [work, list] = [scratch.zeros(8 + n), scratch.putInts(diagonals)];
    const fixed = isShared ? scratch.zeros(n) : mask;
    if (isShared && !isPeriodic) {
      const ends = scratch.byteView(fixed, n);
      [ends[0], ends[n - 1]] = [this.isFixed[2 * axis][0], this.isFixed[2 * axis + 1][0]];
    }
    const speeds = new Float64Array(places.length);
    let view = scratch.floatView(work, 8 + n);
    const writeLine = (start: number, point: number[], line: number): void => {
      for (let i = 0; i < places.length; i++) {
        point[axis] = places[i];
        speeds[i] = velocity.at(point, t) / spacing;
      }
      // A user's function may have called the library, and so detached the view.
      if (view.length === 0) view = scratch.floatView(work, 8 + n);
      if (divergence) this.fastest = Math.max(this.fastest, largest(speeds));
      view.set(speeds, 7);
      view[0] = view[1] = 0;
      scratch.kernels.writeTransportLine(
        schemeCodes[scheme],
        n,
        isPeriodic,
        isSkew,
        d,
        weight,
        work + 56,
        start,
        gap,
        fixed,
        list,
        isShared ? 0 : divergence,
        work,
      );
      gains[2 * axis][line] = spacing * view[0];
      gains[2 * axis + 1][line] = spacing * view[1];
    };
    if (!isShared) lattice.forEachLine(axis, writeLine);
    else {
      writeLine(0, lattice.pointAt(lattice.indicesOf(0)), 0);
      for (const face of [2 * axis, 2 * axis + 1]) gains[face].fill(gains[face][0]);
    }
  }

  /** Whether the largest divergence on the grid is the velocity's own, and not an error of the differences. */
  private isCompressible(values: Pointer, t: number): boolean {
    const { lattice, model } = this;
    const divergence = new Float32Array(heapBuffer(), values, lattice.size);
    let node = 0;
    for (let i = 1; i < divergence.length; i++) if (Math.abs(divergence[i]) > Math.abs(divergence[node])) node = i;
    const [indices, most] = [lattice.indicesOf(node), Math.abs(divergence[node])];
    if (most <= 1e-10 * this.fastest) return false;
    const [sum, size] = [(rate: number): number => rate, Math.abs].map((part) =>
      lattice.axes.reduce((total, { cells, spacing }, k) => {
        const [low, high] = [Math.max(0, indices[k] - 1e-3), Math.min(cells, indices[k] + 1e-3)];
        const [before, after] = [low, high].map((place) =>
          model.velocity[k].at(lattice.pointAt(indices.with(k, place)), t),
        );
        return total + part((after - before) / ((high - low) * spacing));
      }, 0),
    );
    return Math.abs(sum) > Math.max(0.05 * most, 1e-6 * size);
  }

  /** `weights` holds w for each axis. */
  build(t: number, weights: number[]): void {
    const { workspace, model, lattice, scheme } = this;
    const [fixed, mask] = [this.findFixed(t), workspace.bytes(lattice.size)];
    workspace.byteView(mask, lattice.size).set(fixed);
    this.fastest = 0;
    const isUniform = model.velocity.every(({ constant }) => constant !== undefined);
    const divergence = this.isSkew && !isUniform ? workspace.zeros(Math.ceil(lattice.size / 2)) : 0;
    // One line serves all, unless only part of some face is fixed. Lines within a fixed face hold only zeros.
    const isRagged = this.isFixed.some((lines) => lines.includes(0) && lines.includes(1));
    for (const { block, diagonals } of this.factors.splice(0))
      for (const each of [block, ...diagonals]) workspace.release(each);
    lattice.axes.forEach(({ count, isPeriodic }, axis) => {
      const isShared = !isRagged && (scheme === 'bounded' || model.velocity[axis].constant !== undefined);
      withWorkspace((scratch) => {
        const owner = this.keepsDiagonals ? workspace : scratch;
        const diagonals = Array.from({ length: diagonalCount(scheme) }, () =>
          owner.floats(isShared ? count : lattice.size),
        );
        const parts = { weight: weights[axis], isShared, diagonals };
        this.assemble(scratch, axis, t, parts, [mask, divergence]);
        const method = lineLu(
          linesAlong(lattice.shape, axis),
          diagonals.map((values) => ({ values, isShared })),
          isPeriodic,
        );
        const block = workspace.bytes(method.bytes);
        method.factor(scratch, block);
        this.factors.push({ ...parts, method, block, diagonals: this.keepsDiagonals ? diagonals : [] });
      });
    });
    workspace.release(mask);
    if (!divergence) return;
    const isCompressible = this.isCompressible(divergence, t);
    workspace.release(divergence);
    if (!isCompressible) return;
    this.isSkew = false;
    this.build(t, weights);
  }

  /** x ← y + reach·(y − x), where y = (1 + wΛ)⁻¹x. */
  solve(axis: number, x: Pointer, reach: number): void {
    const { method, block } = this.factors[axis];
    method.solve(this.workspace, block, x, reach);
  }

  /** y −= Σ Λₖx. */
  subtractProduct(x: Pointer, y: Pointer): void {
    const { addLineProduct, axpy } = this.workspace.kernels;
    this.factors.forEach(({ weight, isShared, diagonals }, axis) => {
      const { length, step, count } = linesAlong(this.lattice.shape, axis);
      diagonals.forEach((diagonal, k) => {
        addLineProduct(length, step, count, k - (diagonals.length - 1) / 2, diagonal, isShared, -1 / weight, x, y);
      });
      axpy(this.lattice.size, 1 / weight, x, y);
    });
  }
}
