// A plate's stiffness matrix: assembled, factored, and applied.
import { factorElements } from '../../linalg/sparse/elements';
import { basisSize } from '../../numerics/triangle-basis';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { CellField } from '../cell-field';
import { packBlocks } from './blocks';
import { CellSet, ElementTables, packedLength, type Term } from './cell-set';
import { closeCorners } from './corner-closure';
import type { Corner } from './corners';
import { restraintForces, springBlocks } from './edge-data';
import type { Space } from './space';
import { type Coefficient, sampleCells, sampleTerm } from './terms';

const mostCorrections = 12;
/** Reactions must balance the load to this, however little the deflection needs correcting. */
const mostImbalance = 1e-9;
/** The most vectors that `balance` takes at once. More would gain nothing. */
export const mostColumns = 8;

/** Vectors have the space's length, and live in the workspace, as does all of this. */
export class Stiffness {
  readonly cells: CellSet;
  readonly foundation: Term[];
  /** The forces on the skeleton that act with every load. */
  readonly ownForces: Float64Array;
  /** The size of the last correction for rounding, relative to the solution; the largest over all solves. */
  roundingError = 0;
  private readonly terms: Pointer;
  private readonly termCount: number;
  private readonly blocks: [count: number, starts: Pointer, unknowns: Pointer, values: Pointer];
  private readonly interiorFactors: Pointer;
  private readonly skeletonFactor: ReturnType<typeof factorElements>;
  /** False once a solve has shown that the factorisation alone is accurate enough. */
  private needsCorrections = true;

  /** `closed` lists the corners that get endless layers. `shift` holds further terms, and `accuracy` is the relative rounding error that solves may leave. */
  constructor(
    readonly workspace: Workspace,
    readonly space: Space,
    closed: readonly Corner[],
    private readonly accuracy: number,
    shift: Term[] = [],
  ) {
    const { model, element, numbering } = space;
    const tables = new ElementTables(workspace, element);
    const data = sampleCells(workspace, space);
    this.cells = new CellSet(workspace, tables, data);
    this.foundation = model.foundation === 0 ? [] : [this.term('value', [{ factor: () => model.foundation }])];
    const shear = model.shear ? [this.term('shear', [{ ...model.shear, tensor: [...model.shear.stiffness, 0] }])] : [];
    const terms = [...this.foundation, ...shear, ...shift];
    this.terms = tables.terms(workspace, terms);
    this.termCount = terms.length;

    const blocks = [...springBlocks(space), ...closeCorners(tables, space, closed)];
    this.ownForces = restraintForces(space);
    for (const { unknowns, forces = [] } of blocks)
      for (let k = 0; k < forces.length; k++) this.ownForces[unknowns[k]] += forces[k];
    const { starts, unknowns, values } = packBlocks(blocks);
    this.blocks = [
      starts.length - 1,
      workspace.putInts(starts),
      workspace.putInts(unknowns),
      workspace.putFloats(values),
    ];
    const perCell = element.size - element.interior;
    const matrices = workspace.floats(values.length + this.cells.count * packedLength(perCell));
    workspace.floatView(matrices, values.length).set(values);
    this.interiorFactors = this.cells.condense(terms, matrices + 8 * values.length);

    const allStarts = new Int32Array(starts.length + this.cells.count);
    for (let i = 0; i < allStarts.length; i++) allStarts[i] = starts[i] ?? allStarts[i - 1] + perCell;
    const allUnknowns = new Int32Array(unknowns.length + data.unknowns.length);
    allUnknowns.set(unknowns);
    allUnknowns.set(data.unknowns, unknowns.length);
    const size = numbering.freeCount;
    for (let i = 0; i < allUnknowns.length; i++) if (allUnknowns[i] >= size) allUnknowns[i] = -1;
    this.skeletonFactor = factorElements(workspace, { size, starts: allStarts, unknowns: allUnknowns, matrices });
    workspace.release(matrices);
  }

  term(kind: Term['kind'], coefficients: Coefficient[]): Term {
    return sampleTerm(this.workspace, this.space, kind, coefficients);
  }

  /** forces −= Ku. */
  subtractForces(u: Pointer, forces: Pointer): void {
    const { kernels } = this.workspace;
    kernels.applyBending(this.cells.record, -1, u, forces);
    if (this.termCount > 0) kernels.applyTerms(this.cells.record, this.termCount, this.terms, -1, u, forces);
    kernels.applyPacked(...this.blocks, -1, u, forces);
  }

  /** Replaces forces by the deflections that they cause, with held unknowns at zero, to the factorisation's rounding. */
  private applyInverse(vectors: Pointer, columns: number): void {
    const { cells, interiorFactors } = this;
    const { length, numbering } = this.space;
    const { count, freeCount } = numbering;
    withWorkspace((workspace) => {
      const free = workspace.floats(columns * freeCount);
      workspace.kernels.eliminateInterior(cells.record, interiorFactors, columns, length, vectors);
      for (let k = 0; k < columns; k++)
        workspace.copyFloats(vectors + 8 * k * length, free + 8 * k * freeCount, freeCount);
      this.skeletonFactor.solve(free, columns);
      for (let k = 0; k < columns; k++) {
        workspace.copyFloats(free + 8 * k * freeCount, vectors + 8 * k * length, freeCount);
        workspace.floatView(vectors + 8 * k * length, count).fill(0, freeCount);
      }
      workspace.kernels.restoreInterior(cells.record, interiorFactors, columns, length, vectors);
    });
  }

  /** The net force that is left on the free vertices, over the net force on the held ones. */
  private imbalance(forces: Pointer): number {
    const { mesh, numbering } = this.space;
    const view = this.workspace.floatView(forces, numbering.count);
    const sums = [0, 0];
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      const unknown = numbering.ofVertex(vertex);
      sums[Number(unknown >= numbering.freeCount)] += view[unknown];
    }
    return Math.abs(sums[0] / sums[1]);
  }

  /**
   * Adds to each column of u, whose held unknowns it leaves, the deflection that its unbalanced forces cause. If
   * `updatesForces`, the forces end as those that are left: the reactions. The factorisation of a graded mesh can lose
   * many digits, which corrections from residuals formed cell by cell win back.
   */
  balance(u: Pointer, forces: Pointer, columns: number, updatesForces: boolean): void {
    const { length } = this.space;
    const offsets = Array.from({ length: columns }, (_, k) => 8 * k * length);
    withWorkspace((workspace) => {
      const { axpy, euclideanNorm } = workspace.kernels;
      const corrections = workspace.floats(columns * length);
      const correct = (): void => {
        workspace.copyFloats(forces, corrections, columns * length);
        this.applyInverse(corrections, columns);
        axpy(columns * length, 1, corrections, u);
      };
      const update = (): void => {
        for (const offset of offsets) this.subtractForces(corrections + offset, forces + offset);
      };
      correct();
      if (updatesForces || this.needsCorrections) update();
      const isBalanced = !updatesForces || offsets.every((offset) => this.imbalance(forces + offset) < mostImbalance);
      let size = this.needsCorrections || !isBalanced ? 1 : 0;
      for (
        let step = 0, previous = Infinity;
        step < mostCorrections && size > this.accuracy && size < 0.8 * previous;
        step++
      ) {
        correct();
        const sizes = offsets.map(
          (offset) => euclideanNorm(length, corrections + offset) / euclideanNorm(length, u + offset) || 0,
        );
        [previous, size] = [size, Math.max(...sizes)];
        if (updatesForces || size > this.accuracy) update();
        if (step === 0 && size > 0 && size < this.accuracy) this.needsCorrections = false;
      }
      this.roundingError = Math.max(this.roundingError, size);
    });
  }

  /** The components are w, Mxx, Myy, Mxy and, in a thick plate, γx and γy. */
  recover(u: Pointer): CellField {
    const { workspace, space, cells } = this;
    const components = space.element.isThick ? 6 : 4;
    const length = cells.count * components * basisSize(space.degree);
    const out = workspace.floats(length);
    workspace.kernels.recoverFields(cells.record, u, out);
    const coefficients = workspace.getFloats(out, length);
    workspace.release(out);
    return new CellField(space.geometry, space.degree, components, coefficients);
  }
}
