// The condition that a sheet is a streamline, at Chebyshev points of each arc. The walls' strengths enter it linearly,
// and are found by least squares for any shape.
import { solveLeastSquares } from '../../linalg/dense/qr';
import type { Pointer, Workspace } from '../../wasm/workspace';
import { type Arc, chebyshevRoots, geometryTerms } from './arcs';

export interface Sheet {
  arcs: Arc[];
  isAxisymmetric: boolean;
  /** A jet has ψ = ∫qK ds, with an unknown value on the sheet. A body has ψ = yⁿ/n − ∫qK ds, which is 0 on it. */
  isJet?: boolean;
  /** The x of a plane in which the whole flow is mirrored. */
  mirror?: number;
  /** The residual is relative to the free stream's ψ plus this. Default 1e-3. */
  floor?: number;
  /** Ends of walls, at t = 0 or 1, where the speed is that of a free arc. */
  joins: { arc: Arc; end: number; speed: number }[];
}

export interface Strengths {
  /** For each arc, the series that multiplies its speed. It is [1] where that is known. */
  factors: number[][];
  /** A jet's ψ on the sheet. */
  level: number;
  /** What is left of the condition at each point, as a share of the stream function's size there. */
  residual: Float64Array;
}

/** An even number of points of the tanh-sinh rule on [0, 1], which takes logarithms at the ends in its stride. */
export function endRule(count: number): { ts: number[]; rests: number[]; weights: number[] } {
  const step = 5.9 / (count - 1);
  const places = Array.from({ length: count }, (_, j) => step * (j - (count - 1) / 2));
  const ts = places.map((place) => 1 / (1 + Math.exp(-Math.PI * Math.sinh(place))));
  const rests = ts.toReversed();
  return { ts, rests, weights: places.map((place, j) => step * Math.PI * Math.cosh(place) * ts[j] * rests[j]) };
}

/** An arc's x, y and weighted density at all of the collocator's parameters, and its integrals over itself. */
interface Samples {
  x: Pointer;
  y: Pointer;
  density: Pointer;
  own: Pointer;
}

/** A solved wall's integrals over itself, and its strength as a series and at all parameters. */
interface Base {
  own: Pointer;
  factor: Pointer;
  strength: Pointer;
}

export class Collocator {
  readonly roots: number[];
  /** The points of the rule for another arc, and of the two rules that meet at a point of the arc itself. */
  private readonly whole: number;
  private readonly split: number;
  private readonly ts: Float64Array;
  private readonly rests: Float64Array;
  private readonly weights: Pointer;
  /** Tₖ at each parameter, by columns. */
  private readonly table: Pointer;
  private tabulated = 0;
  /** The last series that were summed in full. */
  private readonly base: { terms: number[]; sums: Pointer };
  /** By the arc's place in the sheet. */
  private readonly bases = new Map<number, Base>();
  private known = new Map<Arc, Samples>();

  /** `density` multiplies the points of the rules, for arcs that run close to each other or to the axis. */
  constructor(
    private readonly workspace: Workspace,
    readonly terms: number,
    density: number,
  ) {
    this.roots = chebyshevRoots(2 * Math.ceil(0.75 * terms));
    const [whole, half] = [(40 + 2 * terms) * density, (36 + terms) * Math.sqrt(density)].map((count) =>
      endRule(2 * Math.ceil(count / 2)),
    );
    [this.whole, this.split] = [whole.ts.length, 2 * half.ts.length];
    const { roots } = this;
    const rests = roots.toReversed();
    const count = roots.length + this.whole + roots.length * this.split;
    const [ts, others, weights] = [0, 0, 0].map(() => new Float64Array(count));
    ts.set([...roots, ...whole.ts]);
    others.set([...rests, ...whole.rests]);
    weights.set([...roots, ...whole.weights]);
    for (let i = 0, p = roots.length + this.whole; i < roots.length; i++) {
      // The start of each part, its length, and what lies past it.
      for (const [from, length, past] of [
        [0, roots[i], rests[i]],
        [roots[i], rests[i], 0],
      ]) {
        for (let j = 0; j < half.ts.length; j++, p++) {
          ts[p] = from + length * half.ts[j];
          others[p] = past + length * half.rests[j];
          weights[p] = length * half.weights[j];
        }
      }
    }
    [this.ts, this.rests, this.weights] = [ts, others, workspace.putFloats(weights)];
    this.table = workspace.floats(this.ts.length * geometryTerms(terms));
    this.tabulate(terms);
    this.base = { terms: [], sums: workspace.floats(3 * this.ts.length) };
  }

  /** Fills the table as far as a number of terms. */
  private tabulate(columns: number): void {
    const { ts } = this;
    const count = ts.length;
    const table = this.workspace.floatView(this.table, count * columns);
    for (; this.tabulated < columns; this.tabulated++) {
      const k = this.tabulated;
      if (k < 2) for (let i = 0; i < count; i++) table[k * count + i] = k === 0 ? 1 : 2 * ts[i] - 1;
      else
        for (let i = 0, p = k * count; i < count; i++, p++)
          table[p] = 2 * table[count + i] * table[p - count] - table[p - 2 * count];
    }
  }

  /** Adds an arc's integrals at the targets to `out`: one each if it is known, and else one for each term. */
  private integrate(
    sheet: Sheet,
    arc: Arc,
    source: Samples,
    targets: Samples,
    kind: 'own' | 'other' | 'image',
    out: Pointer,
    stride: number,
  ): void {
    const { workspace, roots, terms, table } = this;
    const { kernels } = workspace;
    const [first, count] = kind === 'own' ? [roots.length + this.whole, this.split] : [roots.length, this.whole];
    const isKnown = arc.role === 'free' || arc.role === 'tail';
    const products = isKnown ? out : workspace.zeros(count * roots.length);
    const [offset, sign] = kind === 'image' ? [2 * (sheet.mirror as number), -1] : [0, 1];
    const sources = [source.x, source.y, source.density].map((array) => array + 8 * first) as [
      Pointer,
      Pointer,
      Pointer,
    ];
    const ring = Number(sheet.isAxisymmetric);
    kernels.sheetKernel(
      ring,
      Number(isKnown),
      roots.length,
      targets.x,
      targets.y,
      offset,
      sign,
      count,
      kind === 'own' ? count : 0,
      ...sources,
      products,
    );
    if (isKnown) return;
    const height = this.ts.length;
    if (kind !== 'own')
      kernels.gemm(1, 0, roots.length, terms, count, 1, products, count, table + 8 * first, height, 1, out, stride);
    else {
      const row = workspace.floats(terms * roots.length);
      for (let i = 0; i < roots.length; i++) {
        kernels.gemv(
          1,
          count,
          terms,
          1,
          table + 8 * (first + i * count),
          height,
          products + 8 * i * count,
          0,
          row + 8 * i * terms,
        );
      }
      kernels.transposeMatrix(0, terms, roots.length, row, terms, out, stride);
      workspace.release(row);
    }
    workspace.release(products);
  }

  /** Three series at all parameters. A Jacobian's shapes may differ in a few terms only, and then only those are added. */
  private sum(series: number[][], out: Pointer): void {
    const { workspace, table, base } = this;
    const [count, length, terms] = [this.ts.length, series[0].length, series.flat()];
    this.tabulate(length);
    const changed = [...terms.keys()].filter((k) => !(Math.abs(terms[k] - base.terms[k]) < 1e-15));
    if (base.terms.length === terms.length && changed.length <= 6) {
      workspace.copyFloats(base.sums, out, 3 * count);
      for (const k of changed)
        workspace.kernels.axpy(
          count,
          terms[k] - base.terms[k],
          table + 8 * count * (k % length),
          out + 8 * count * Math.floor(k / length),
        );
      return;
    }
    const factors = workspace.putFloats(terms);
    // Column by column, so that the table is read once.
    for (let k = 0; k < length; k += 8)
      workspace.kernels.gemm(
        0,
        0,
        count,
        3,
        Math.min(8, length - k),
        1,
        table + 8 * k * count,
        count,
        factors + 8 * k,
        length,
        Math.sign(k),
        out,
        count,
      );
    workspace.release(factors);
    workspace.copyFloats(out, base.sums, 3 * count);
    base.terms = terms;
  }

  private sample(sheet: Sheet, arc: Arc): Samples {
    const { workspace, ts, rests, roots } = this;
    const count = ts.length;
    const x = workspace.floats(3 * count + roots.length * this.terms);
    const samples = { x, y: x + 8 * count, density: x + 16 * count, own: x + 24 * count };
    const view = workspace.floatView(x, 3 * count + roots.length * this.terms).fill(0, 3 * count);
    if (arc.series) this.sum(arc.series, x);
    else for (let i = 0; i < count; i++) [view[i], view[count + i], view[2 * count + i]] = arc.at(ts[i], rests[i]);
    workspace.kernels.scaleEach(count, this.weights, samples.density);
    const base = this.bases.get(sheet.arcs.indexOf(arc));
    if (base) this.nudge(sheet, arc, samples, base);
    else if (arc.role !== 'tail') this.integrate(sheet, arc, samples, samples, 'own', samples.own, roots.length);
    return samples;
  }

  /** A wall's integrals over itself, as the base's plus the change of rank one that is right for the base's strength. */
  private nudge(sheet: Sheet, arc: Arc, samples: Samples, { own, factor, strength }: Base): void {
    const { workspace, terms } = this;
    const { kernels } = workspace;
    const [count, rows] = [this.ts.length, this.roots.length];
    const [density, change] = [workspace.floats(count), workspace.floats(rows)];
    workspace.copyFloats(samples.density, density, count);
    kernels.scaleEach(count, strength, density);
    kernels.gemv(0, rows, terms, -1, own, rows, factor, 0, change);
    this.integrate(sheet, { ...arc, role: 'free' }, { ...samples, density }, samples, 'own', change, rows);
    workspace.copyFloats(own, samples.own, rows * terms);
    const scale = kernels.euclideanNorm(terms, factor) ** -2;
    kernels.gemm(0, 0, rows, terms, 1, scale, change, rows, factor, 1, 1, samples.own, rows);
    for (const array of [density, change]) workspace.release(array);
  }

  /** Runs solves for shapes that differ from a solved one only slightly, as a Jacobian's do, at less cost. */
  beside<Result>(sheet: Sheet, { factors }: Strengths, run: () => Result): Result {
    const { workspace, terms } = this;
    const count = this.ts.length;
    const arrays = sheet.arcs.flatMap((arc, k) => {
      // A tail misses its law, and where that misfit is least would shift with the Jacobian's error.
      if (arc.role !== 'wall' || !arc.series || k > 0) return [];
      const [{ x, own }, factor, strength] = [
        this.sample(sheet, arc),
        workspace.putFloats(factors[k]),
        workspace.floats(count),
      ];
      workspace.kernels.gemv(0, count, terms, 1, this.table, count, factor, 0, strength);
      this.bases.set(k, { own, factor, strength });
      return [x, factor, strength];
    });
    const result = run();
    this.bases.clear();
    for (const array of arrays) workspace.release(array);
    return result;
  }

  /** An arc that was in the last sheet too keeps its samples. Gives nothing for a shape that is not finite. */
  solve(sheet: Sheet): Strengths | undefined {
    const { workspace, terms, roots } = this;
    const { kernels } = workspace;
    const { arcs, joins, isJet } = sheet;
    for (const [arc, { x }] of this.known) if (!arcs.includes(arc)) workspace.release(x);
    const known = new Map(arcs.map((arc) => [arc, this.known.get(arc) ?? this.sample(sheet, arc)]));
    this.known = known;
    const held = arcs.filter(({ role }) => role !== 'tail');
    const walls = arcs.filter(({ role }) => role === 'wall' || role === 'channel');
    const [rows, columns] = [held.length * roots.length + joins.length, walls.length * terms + Number(isJet === true)];
    // [A b], a copy of A, the weights of the rows, and the solution.
    const matrix = workspace.zeros(2 * rows * (columns + 1) + columns);
    const [rhs, copy] = [matrix + 8 * rows * columns, matrix + 8 * rows * (columns + 1)];
    const [weights, solution] = [copy + 8 * rows * columns, copy + 8 * rows * (columns + 1)];
    held.forEach((target, block) => {
      const [targets, top] = [known.get(target) as Samples, 8 * block * roots.length];
      for (const [arc, source] of known) {
        const wall = walls.indexOf(arc);
        const out = top + (wall < 0 ? rhs : matrix + 8 * rows * terms * wall);
        if (arc !== target) this.integrate(sheet, arc, source, targets, 'other', out, rows);
        else
          for (let k = 0; k < (wall < 0 ? 1 : terms); k++)
            kernels.axpy(roots.length, 1, source.own + 8 * k * roots.length, out + 8 * k * rows);
        if (sheet.mirror !== undefined) this.integrate(sheet, arc, source, targets, 'image', out, rows);
      }
      const [b, w, ys] = [rhs + top, weights + top, targets.y].map((array) => workspace.floatView(array, roots.length));
      ys.forEach((y, i) => {
        const stream = sheet.isAxisymmetric ? (y * y) / 2 : Math.abs(y);
        b[i] = (isJet || target.role === 'channel' ? 0 : stream) - b[i];
        w[i] = (target.weight?.(roots[i]) ?? 1) / (isJet ? 1 : stream + (sheet.floor ?? 1e-3));
      });
    });
    const entries = workspace.floatView(matrix, 2 * rows * (columns + 1));
    if (isJet) entries.fill(-1, rows * (columns - 1), rows * columns - joins.length);
    joins.forEach(({ arc, end, speed }, k) => {
      const row = rows - joins.length + k;
      for (let j = 0; j < terms; j++)
        entries[row + rows * (terms * walls.indexOf(arc) + j)] = arc.speed(end) * (2 * end - 1) ** j;
      [entries[row + rows * columns], entries[row + rows * (2 * columns + 1)]] = [speed, 1];
    });
    for (let j = 0; j <= columns; j++) kernels.scaleEach(rows, weights, matrix + 8 * rows * j);
    let strengths: Strengths | undefined;
    if (kernels.firstNonFinite(rows * (columns + 1), matrix) < 0) {
      workspace.copyFloats(matrix, copy, rows * columns);
      solveLeastSquares({ rows, columns, values: copy }, rhs, solution);
      kernels.gemv(0, rows, columns, 1, matrix, rows, solution, -1, rhs);
      const found = [...workspace.floatView(solution, columns)];
      const factors = arcs.map((arc) =>
        walls.includes(arc) ? found.slice(terms * walls.indexOf(arc), terms * (walls.indexOf(arc) + 1)) : [1],
      );
      strengths = { factors, level: isJet ? found[columns - 1] : 0, residual: workspace.getFloats(rhs, rows) };
    }
    workspace.release(matrix);
    return strengths;
  }
}
