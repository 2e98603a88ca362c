// Small column-major matrices for building an element's tables.
import { withWorkspace } from '../../wasm/workspace';

export class Table {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly values: Float64Array = new Float64Array(rows * columns),
  ) {}

  static of(rows: number, columns: number, entry: (row: number, column: number) => number): Table {
    const table = new Table(rows, columns);
    for (let column = 0; column < columns; column++)
      for (let row = 0; row < rows; row++) table.set(row, column, entry(row, column));
    return table;
  }

  /** Tables of one shape, each below the one before. */
  static stack(parts: Table[]): Table {
    const { rows, columns } = parts[0] ?? { rows: 0, columns: 0 };
    const table = new Table(rows * parts.length, columns);
    for (let column = 0; column < columns; column++) {
      parts.forEach((part, i) => {
        table.values.set(part.column(column), column * table.rows + i * rows);
      });
    }
    return table;
  }

  get(row: number, column: number): number {
    return this.values[column * this.rows + row];
  }

  set(row: number, column: number, value: number): void {
    this.values[column * this.rows + row] = value;
  }

  column(column: number): Float64Array {
    return this.values.subarray(column * this.rows, (column + 1) * this.rows);
  }

  /** `count` rows from `first` on. */
  block(first: number, count: number): Table {
    const table = new Table(count, this.columns);
    for (let column = 0; column < this.columns; column++) {
      table.values.set(this.column(column).subarray(first, first + count), column * count);
    }
    return table;
  }

  columnRange(first: number, end: number): Table {
    return new Table(this.rows, end - first, this.values.subarray(first * this.rows, end * this.rows));
  }

  transposed(): Table {
    return Table.of(this.columns, this.rows, (row, column) => this.get(column, row));
  }

  plus(other: Table, factor = 1): Table {
    return withWorkspace((workspace) => {
      const sum = workspace.putFloats(this.values);
      workspace.kernels.axpy(this.values.length, factor, workspace.putFloats(other.values), sum);
      return new Table(this.rows, this.columns, workspace.getFloats(sum, this.values.length));
    });
  }

  times(other: Table): Table {
    const { rows, columns: depth } = this;
    return withWorkspace((workspace) => {
      const [left, right] = [workspace.putFloats(this.values), workspace.putFloats(other.values)];
      const product = workspace.zeros(rows * other.columns);
      workspace.kernels.gemm(0, 0, rows, other.columns, depth, 1, left, rows, right, depth, 0, product, rows);
      return new Table(rows, other.columns, workspace.getFloats(product, rows * other.columns));
    });
  }

  /** Sets to zero the entries that are only rounding beside the largest of their column. */
  withoutNoise(): Table {
    for (let column = 0; column < this.columns; column++) {
      const values = this.column(column);
      const noise = 1e-13 * Math.max(Math.max(...values), -Math.min(...values));
      for (let row = 0; row < this.rows; row++) if (Math.abs(values[row]) < noise) values[row] = 0;
    }
    return this;
  }
}
