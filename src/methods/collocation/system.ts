// Gauss collocation of y₀′ = y₁, y₁′ = c·y₂, y₂′ = y₃, y₃′ = f on one mesh. Each cell is condensed to a map from its
// start to its end, which leaves a narrow band whose condition does not grow like h⁻⁴.
import { SingularMatrixError } from '../../core/errors';
import { bandLu } from '../../linalg/lines/band';
import type { FactorMethod } from '../../linalg/matrix';
import type { LinearSolver } from '../../numerics/nonlinear/newton';
import { type Pointer, type Workspace, withWorkspace } from '../../wasm/workspace';
import { type Curve, columnPeaks, type Forcing, pointsIn, seriesPerComponent, subdivide, withNodes } from '../curve';
import { type Discretization, newtonSolver } from '../discretization';
import { type Condition, type Links, linkScales, linksOf } from './links';
import { type Rule, ruleOf } from './rule';
import { SeriesCurve } from './series';

export interface ChainProblem {
  components: number;
  /** By position. Each must be a node of every mesh. */
  conditions: Map<number, Condition[]>;
  forcingAt(points: Float64Array): Forcing;
  /** c. The default is 1. */
  flexibility?(x: number): number;
}

/** The cells that fit in memory, at about 400 MB of factors. */
export const mostCells = (components: number, degree: number): number =>
  Math.min(1e6, Math.floor(5.2e7 / (components * (degree + 4)) ** 2));

/** An eighth of each cell's width, but no less than half its neighbors', so that a sliver is not scaled on its own. */
function cellUnits(widths: Float64Array): Float64Array {
  const units = widths.map((width) => width / 8);
  for (let i = 1; i < units.length; i++) units[i] = Math.max(units[i], units[i - 1] / 2);
  for (let i = units.length - 2; i >= 0; i--) units[i] = Math.max(units[i], units[i + 1] / 2);
  return units;
}

/** The unknowns are every cell's start states and then y₃′ at every point, each weighted to have the units of y₀. */
export class Collocation implements Discretization {
  readonly rule: Rule;
  readonly points: Float64Array;
  readonly widths: Float64Array;
  readonly flexibility: Float64Array | undefined;
  readonly weights: Float64Array;
  /** The number of start states. */
  readonly linkCount: number;
  private readonly links: Links;
  private readonly forcing: Forcing;
  private readonly m: number;
  /** About the mean distance between conditions. */
  private readonly span: number;

  constructor(
    problem: ChainProblem,
    readonly nodes: Float64Array,
    degree: number,
  ) {
    const m = problem.components;
    this.m = m;
    this.rule = ruleOf(degree);
    this.points = pointsIn(nodes, this.rule.points);
    this.widths = nodes.subarray(1).map((x, i) => x - nodes[i]);
    this.flexibility = problem.flexibility && this.points.map(problem.flexibility);
    this.linkCount = 4 * m * this.widths.length;
    this.span = (nodes[nodes.length - 1] - nodes[0]) / problem.conditions.size;
    this.weights = this.weightsFor(cellUnits(this.widths));
    this.links = linksOf(nodes, m, problem.conditions);
    this.forcing = problem.forcingAt(this.points);
  }

  get size(): number {
    return this.weights.length;
  }

  /** The component that each unknown belongs to. */
  componentOf(unknown: number): number {
    return unknown % this.m;
  }

  encode(curve: Curve): Float64Array {
    const { m, weights, linkCount } = this;
    const [starts, inner] = [curve.sample(this.nodes), curve.sample(this.points)];
    const x = new Float64Array(this.size);
    for (let i = 0; i < linkCount; i++) x[i] = starts[i + m * Math.floor(i / (4 * m))] * weights[i];
    for (let i = linkCount; i < x.length; i++) {
      x[i] = inner[i - linkCount + 4 * m * (Math.floor((i - linkCount) / m) + 1)] * weights[i];
    }
    return x;
  }

  residual(x: Float64Array, parameter: number): Float64Array {
    const { linkCount, links, weights } = this;
    const residual = new Float64Array(this.size);
    const states = withWorkspace((workspace) => {
      const plain = this.unweighted(workspace, x);
      const [inner, ends] = this.integrate(workspace, plain);
      const sums = workspace.putFloats(links.values);
      workspace.kernels.scale(linkCount, -1, sums);
      const [indices, coefficients] = [workspace.putInts(links.indices), workspace.putFloats(links.coefficients)];
      workspace.kernels.applyLinks(linkCount, indices, coefficients, plain, ends, sums);
      workspace.getFloats(sums, linkCount, residual);
      return workspace.getFloats(inner, 4 * this.m * this.points.length);
    });
    const f = this.forcing.values(states, parameter);
    for (let i = linkCount; i < x.length; i++) residual[i] = x[i] / weights[i] - f[i - linkCount];
    return residual;
  }

  linearize(x: Float64Array, parameter: number): LinearSolver {
    return newtonSolver(this.factorMethod(this.forcing.partials(this.states(x), parameter)), this.weights);
  }

  /**
   * The mesh with its stiffest cells cut, judged at a guess or at zero. Where f pulls u back within a thousandth of a
   * cell, rounding spoils that cell's map from start to end.
   */
  tamedNodes(guess: Curve | undefined, parameter: number): Float64Array {
    const { m, nodes } = this;
    const partials = this.forcing.partials(
      this.states(guess ? this.encode(guess) : new Float64Array(this.size)),
      parameter,
    );
    const cuts = Array.from(this.widths).flatMap((width, cell) => {
      const rates = Array.from({ length: m }, (_, a) => this.rates(partials, cell, a)[0] || 0);
      const parts = Math.min((width * Math.max(...rates)) / 300, (2e4 * width) / (nodes[nodes.length - 1] - nodes[0]));
      return parts > 1 ? Array.from(subdivide(nodes.subarray(cell, cell + 2), Math.ceil(parts))) : [];
    });
    return withNodes(nodes, cuts);
  }

  /** The 4m states at each point. */
  states(x: Float64Array): Float64Array {
    return withWorkspace((workspace) => {
      const [states] = this.integrate(workspace, this.unweighted(workspace, x));
      return workspace.getFloats(states, 4 * this.m * this.points.length);
    });
  }

  decode(x: Float64Array): SeriesCurve {
    const { m, widths, linkCount } = this;
    const { degree } = this.rule;
    const stride = seriesPerComponent * m * (degree + 1);
    return withWorkspace((workspace) => {
      const plain = this.unweighted(workspace, x);
      const [states, ends] = this.integrate(workspace, plain);
      const [transform, work] = [workspace.putFloats(this.rule.transform), workspace.floats(degree)];
      const series = workspace.floats(widths.length * stride);
      const [z, last] = [plain + 8 * linkCount, series + 32 * m * (degree + 1)];
      workspace.kernels.expandCells(widths.length, 4 * m, degree, transform, states, ends, series, stride, work);
      workspace.kernels.expandCells(widths.length, m, degree, transform, z, 0, last, stride, work);
      const peaks = columnPeaks(workspace.floatView(states, 4 * m * this.points.length), 4 * m);
      const rigidity = 1 / this.middleFlexibility(widths.length >> 1);
      return new SeriesCurve(
        this.nodes,
        m,
        degree,
        workspace.getFloats(series, widths.length * stride),
        peaks,
        rigidity,
      );
    });
  }

  /** The states at the points and at the cells' ends, from unknowns without their weights. */
  integrate(workspace: Workspace, plain: Pointer): [states: Pointer, ends: Pointer] {
    const { m, linkCount } = this;
    const { degree } = this.rule;
    const [states, ends] = [workspace.floats(4 * m * this.points.length), workspace.floats(linkCount)];
    const work = workspace.floats(2 * degree + 1);
    workspace.kernels.integrateCells(...this.cells(workspace), plain, plain + 8 * linkCount, states, ends, work);
    return [states, ends];
  }

  /** The Jacobian for these partial derivatives of f. Its solve gives unknowns without their weights. */
  factorMethod(partials: Float64Array): FactorMethod {
    const { m, linkCount, links } = this;
    const [n, p] = [this.widths.length, this.rule.degree];
    const order = m * (p + 4);
    const reach = 6 * m - 1;
    const pivots = 8 * n * order * order;
    const scales = pivots + 8 * Math.ceil((n * order) / 2);
    const coefficients = scales + 8 * linkCount;
    const indices = coefficients + 24 * linkCount;
    const bandStart = indices + 12 * linkCount;
    let factors: Pointer = 0;
    const band = bandLu({ size: linkCount, lower: reach, upper: reach }, (workspace, values) => {
      workspace.floatView(values, linkCount * (2 * reach + 1)).fill(0);
      const diagonal = values + 8 * reach;
      workspace.kernels.addLinks(
        linkCount,
        m,
        p,
        factors + indices,
        factors + coefficients,
        factors,
        diagonal,
        2 * reach,
      );
    });
    return {
      size: this.size,
      bytes: bandStart + band.bytes,
      factor: (workspace, block) => {
        factors = block;
        const rowScales = linkScales(links, this.weightsFor(this.naturalLengths(partials)));
        workspace.floatView(block + scales, linkCount).set(rowScales);
        const scaled = workspace.floatView(block + coefficients, 3 * linkCount);
        for (let term = 0; term < scaled.length; term++)
          scaled[term] = links.coefficients[term] * rowScales[Math.floor(term / 3)];
        workspace.intView(block + indices, 3 * linkCount).set(links.indices);
        const [slopes, work] = [workspace.putFloats(partials), workspace.floats((m + 8) * (p + 4))];
        const cell = workspace.kernels.condenseLineCells(...this.cells(workspace), slopes, block, block + pivots, work);
        if (cell >= 0) throw new SingularMatrixError(`The equations of cell ${cell} are singular.`, cell);
        band.factor(workspace, block + bandStart);
      },
      solve: (workspace, block, x) => {
        const { kernels } = workspace;
        const [z, offsets] = [x + 8 * linkCount, workspace.floats(linkCount + order)];
        kernels.forwardSubstituteCells(n, m, p, block, block + pivots, z, offsets, offsets + 8 * linkCount);
        kernels.scaleEach(linkCount, block + scales, x);
        kernels.applyLinks(linkCount, block + indices, block + coefficients, 0, offsets, x);
        band.solve(workspace, block + bandStart, x);
        kernels.backSubstituteCells(n, m, p, block, x, z);
        workspace.release(offsets);
      },
    };
  }

  /** What gives each unknown the units of y₀, from a length for each cell. */
  private weightsFor(lengths: Float64Array): Float64Array {
    const { m, linkCount } = this;
    const { degree } = this.rule;
    const weights = new Float64Array(linkCount + m * this.points.length);
    lengths.forEach((length, cell) => {
      let weight = 1;
      for (let k = 0; k < 4; k++, weight *= k === 2 ? length * this.middleFlexibility(cell) : length) {
        for (let a = 0; a < m; a++) weights[(4 * cell + k) * m + a] = weight;
      }
      for (let i = 0; i < degree * m; i++) weights[linkCount + cell * degree * m + i] = weight;
    });
    return weights;
  }

  /**
   * The distance over which the equation lets a solution change in each cell, as far as the cell can show it. Pivoting
   * must go by this and not by the widths: in a run of tiny cells it would drown y₃ in the rounding errors of y₀.
   */
  private naturalLengths(partials: Float64Array): Float64Array {
    return this.widths.map((width, cell) => {
      let rate = 1 / this.span;
      for (let a = 0; a < this.m; a++) rate = Math.max(rate, ...this.rates(partials, cell, a));
      return Math.max(width / 32, 1 / rate);
    });
  }

  /** The rate of growth or decay that each state's term in f would cause on its own, in the middle of a cell. */
  private rates(partials: Float64Array, cell: number, a: number): number[] {
    const { m } = this;
    const c = this.middleFlexibility(cell);
    const first = 4 * m * (m * (cell * this.rule.degree + (this.rule.degree >> 1)) + a) + a;
    const slope = (k: number): number => Math.abs(partials[first + k * m]);
    return [Math.sqrt(Math.sqrt(c * slope(0))), Math.cbrt(c * slope(1)), Math.sqrt(slope(2)), slope(3)];
  }

  private middleFlexibility(cell: number): number {
    return this.flexibility?.[cell * this.rule.degree + (this.rule.degree >> 1)] ?? 1;
  }

  /** The arguments that the cell kernels start with. */
  private cells(workspace: Workspace): [number, number, number, Pointer, Pointer, Pointer] {
    const { widths, rule, flexibility } = this;
    const c = flexibility ? workspace.putFloats(flexibility) : 0;
    return [widths.length, this.m, rule.degree, workspace.putFloats(rule.integrals), workspace.putFloats(widths), c];
  }

  private unweighted(workspace: Workspace, x: Float64Array): Pointer {
    const pointer = workspace.floats(x.length);
    const plain = workspace.floatView(pointer, x.length);
    for (let i = 0; i < x.length; i++) plain[i] = x[i] / this.weights[i];
    return pointer;
  }
}
