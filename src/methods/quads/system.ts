// The Galerkin equations of a weak form on spectral elements, with their exact Jacobian.
import { checkLimit } from '../../core/limits';
import type { Factorization } from '../../linalg/matrix';
import { Dissection } from '../../linalg/sparse/dissection';
import { differentiate, type Metrics, type QuadSpace } from './space';

/** Fields by cells, one after another, with their gradients. Field f at place q is entry q + f · places. */
export interface Jets {
  value: Float64Array;
  byX: Float64Array;
  byY: Float64Array;
}

/** Takes terms that join a few of a cell's slots. `entry` is absent when only the residual is wanted. */
export interface Ledger {
  term(slot: number, value: number): void;
  entry?(row: number, column: number, value: number): void;
}

export interface WeakForm {
  /** Writes, at every place, what multiplies the test function of each equation, its ∂/∂x and its ∂/∂y. */
  fluxes(state: Jets, out: Jets): void;
  /**
   * Writes the derivatives of those at one place, to an array of zeros. Nine belong to each pair of a field and an
   * equation, at 9 · (equation + fields · field): for the field's value, ∂/∂x and ∂/∂y in turn, those of the three fluxes.
   */
  slopes(state: Jets, place: number, out: Float64Array): void;
  /** Adds a cell's other terms, such as those on its borders. */
  extra?(cell: number, slots: Float64Array, ledger: Ledger): void;
}

/**
 * A slot holds a field at a place of a cell, as in `Jets`. After those come extra slots, each of which belongs to a
 * cell. A slot's value is its offset, plus its unknown if it has one.
 */
export interface SlotLayout {
  fields: number;
  /** −1 for a slot whose value is given. The equation of the same number sums the terms of the unknown's slots. */
  unknownOf: Int32Array;
  offsets: Float64Array;
  cellOfExtra: number[];
}

const mostFactorBytes = 1.5 * 2 ** 30;

export class QuadSystem {
  readonly size: number;
  private readonly slotsOfCells: Int32Array[];
  private readonly dissection: Dissection;
  /** Each slot's row in its cell's matrix. */
  private readonly rows: Int32Array;

  constructor(
    readonly space: QuadSpace<unknown>,
    readonly layout: SlotLayout,
  ) {
    const { fields, unknownOf, cellOfExtra } = layout;
    const [places, each] = [space.nodes.length, space.rule.n ** 2];
    const extras = space.mesh.quads.map((): number[] => []);
    for (const [k, cell] of cellOfExtra.entries()) extras[cell].push(fields * places + k);
    this.rows = new Int32Array(unknownOf.length);
    this.slotsOfCells = extras.map((own, cell) => {
      const slots = new Int32Array(fields * each + own.length);
      slots.set(own, fields * each);
      for (let k = 0; k < slots.length; k++) {
        if (k < fields * each) slots[k] = cell * each + (k % each) + places * Math.floor(k / each);
        this.rows[slots[k]] = k;
      }
      return slots;
    });
    this.size = 1 + unknownOf.reduce((most, unknown) => Math.max(most, unknown), -1);
    this.dissection = new Dissection(
      this.size,
      this.slotsOfCells.map((slots) => slots.map((slot) => unknownOf[slot])),
    );
    checkLimit(8 * this.dissection.length, mostFactorBytes, 'bytes of factors', 'Loosen the tolerance.');
  }

  slotsOf(x: Float64Array, offsets = this.layout.offsets): Float64Array {
    const { unknownOf } = this.layout;
    const slots = offsets.slice();
    for (let k = 0; k < slots.length; k++) if (unknownOf[k] >= 0) slots[k] += x[unknownOf[k]];
    return slots;
  }

  /** The unknowns that give these values, as far as the layout lets them. */
  unknownsOf(slots: Float64Array, offsets = this.layout.offsets): Float64Array {
    const { unknownOf } = this.layout;
    const x = new Float64Array(this.size);
    for (let k = 0; k < slots.length; k++) if (unknownOf[k] >= 0) x[unknownOf[k]] = slots[k] - offsets[k];
    return x;
  }

  /** The sum over each unknown's slots. */
  gather(terms: Float64Array): Float64Array {
    const { unknownOf } = this.layout;
    const sums = new Float64Array(this.size);
    for (let k = 0; k < terms.length; k++) if (unknownOf[k] >= 0) sums[unknownOf[k]] += terms[k];
    return sums;
  }

  private jetsOf(metrics: Metrics, slots: Float64Array): Jets {
    const value = slots.subarray(0, this.layout.fields * this.space.nodes.length);
    const [byX, byY] = metrics.gradient(value);
    return { value, byX, byY };
  }

  /** Each slot's term of the residual, also where its value is given. */
  terms(form: WeakForm, metrics: Metrics, slots: Float64Array): Float64Array {
    const state = this.jetsOf(metrics, slots);
    const { length } = state.value;
    const [value, byX, byY] = [new Float64Array(slots.length), new Float64Array(length), new Float64Array(length)];
    form.fluxes(state, { value, byX, byY });
    const { area, inverse } = metrics;
    for (let k = 0, q = 0; k < length; k++, q = q + 1 === area.length ? 0 : q + 1) {
      const along = area[q] * byX[k];
      const up = area[q] * byY[k];
      value[k] *= area[q];
      byX[k] = inverse[4 * q] * along + inverse[4 * q + 1] * up;
      byY[k] = inverse[4 * q + 2] * along + inverse[4 * q + 3] * up;
    }
    const [first, second] = differentiate(metrics.rule, byX, byY);
    for (let k = 0; k < length; k++) value[k] += first[k] + second[k];
    const ledger: Ledger = {
      term(slot, term) {
        value[slot] += term;
      },
    };
    for (let cell = 0; cell < this.slotsOfCells.length; cell++) form.extra?.(cell, slots, ledger);
    return value;
  }

  factor(form: WeakForm, metrics: Metrics, slots: Float64Array, rowScales: Float64Array): Factorization {
    const state = this.jetsOf(metrics, slots);
    const { fields } = this.layout;
    const { n, derivative } = metrics.rule;
    const { area, inverse } = metrics;
    const [each, blocks, rows] = [n * n, fields * fields, this.rows];
    const s = new Float64Array(9 * blocks);
    const coefficients = new Float64Array(9 * blocks * each);
    return this.dissection.factor(rowScales, (workspace) => {
      const [d, table] = [workspace.putFloats(derivative), workspace.floats(coefficients.length)];
      return (cell, matrix) => {
        for (let k = 0, q = cell * each; k < each; k++, q++) {
          form.slopes(state, q, s.fill(0));
          const xiX = inverse[4 * q];
          const xiY = inverse[4 * q + 1];
          const etaX = inverse[4 * q + 2];
          const etaY = inverse[4 * q + 3];
          // From x and y to ξ and η: the test function's derivatives first, then the field's.
          for (let at = 1; at < s.length; at += 3) {
            const along = s[at];
            s[at] = xiX * along + xiY * s[at + 1];
            s[at + 1] = etaX * along + etaY * s[at + 1];
          }
          for (let block = 0; block < blocks; block++) {
            for (let at = 9 * block, to = 9 * (block * each + k); at < 9 * block + 3; at++, to++) {
              coefficients[to] = area[q] * s[at];
              coefficients[to + 3] = area[q] * (xiX * s[at + 3] + xiY * s[at + 6]);
              coefficients[to + 6] = area[q] * (etaX * s[at + 3] + etaY * s[at + 6]);
            }
          }
        }
        const m = this.slotsOfCells[cell].length;
        workspace.floatView(table, coefficients.length).set(coefficients);
        for (let block = 0; block < blocks; block++) {
          const corner = matrix + 8 * each * ((block % fields) + m * Math.floor(block / fields));
          workspace.kernels.addTensorForm(n, d, table + 72 * block * each, corner, m);
        }
        const view = workspace.floatView(matrix, m * m);
        form.extra?.(cell, slots, {
          term() {},
          entry(row, column, value) {
            view[rows[row] + m * rows[column]] += value;
          },
        });
      };
    });
  }
}
