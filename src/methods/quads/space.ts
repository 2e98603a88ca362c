// Continuous polynomials of one degree on a mesh of quadrilaterals, held by their values at Gauss-Lobatto nodes. An
// array "by cells" has n × n values for each cell in turn, with ξ varying fastest.
import { differenceWeights } from '../../numerics/differences';
import { gaussLobatto } from '../../numerics/quadrature/gauss';
import { withWorkspace } from '../../wasm/workspace';
import { edgeKey, pointOf, type QuadMesh, type Side, sideEnds, sideSigns } from './quad-mesh';

/** The nodes of a line from 0 to 1. */
export interface LineRule {
  n: number;
  points: Float64Array;
  weights: Float64Array;
  /** Row q differentiates at node q. */
  derivative: Float64Array;
  /** The value of each node's polynomial at t. */
  basis(t: number): Float64Array;
}

const rules: LineRule[] = [];

function makeRule(n: number): LineRule {
  const { points, weights } = gaussLobatto(n, [0, 1]);
  const scales = points.map((point, j) => points.reduce((all, other, k) => (k === j ? all : all / (point - other)), 1));
  const basis = (t: number): Float64Array => {
    const values = scales.slice();
    for (let j = 0, before = 1, after = 1; j < n; j++) {
      values[j] *= before;
      values[n - 1 - j] *= after;
      before *= t - points[j];
      after *= t - points[n - 1 - j];
    }
    return values;
  };
  const derivative = Float64Array.from([...points].flatMap((point) => differenceWeights(points, point, 1)));
  return { n, points, weights, derivative, basis };
}

export function lineRule(degree: number): LineRule {
  rules[degree] ??= makeRule(degree + 1);
  return rules[degree];
}

/** The derivative of the polynomial with these values at the rule's nodes, at the nodes. */
export function differentiateLine({ n, derivative }: LineRule, values: ArrayLike<number>): Float64Array {
  const slopes = new Float64Array(n);
  for (let q = 0; q < n; q++) for (let k = 0; k < n; k++) slopes[q] += derivative[q * n + k] * values[k];
  return slopes;
}

/** ∂/∂ξ and ∂/∂η of an array by cells. With `second`, the transpose instead: Dξᵀ · values and Dηᵀ · second. */
export function differentiate(
  { n, derivative }: LineRule,
  values: Float64Array,
  second?: Float64Array,
): Float64Array[] {
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const { length } = values;
    const [d, first, out] = [
      workspace.putFloats(derivative),
      workspace.putFloats(values),
      workspace.floats(2 * length),
    ];
    const other = second ? workspace.putFloats(second) : first;
    kernels.gemm(second ? 0 : 1, 0, n, length / n, n, 1, d, n, first, n, 0, out, n);
    for (let at = 0; at < 8 * length; at += 8 * n * n) {
      kernels.gemm(0, second ? 1 : 0, n, n, n, 1, other + at, n, d, n, 0, out + 8 * length + at, n);
    }
    const both = workspace.getFloats(out, 2 * length);
    return [both.subarray(0, length), both.subarray(length)];
  });
}

/** The places of a cell's side among its n × n nodes, as ξ or η rises. */
const sidePlaces = (n: number, side: number): number[] =>
  Array.from({ length: n }, (_, k) => (side < 2 ? side * (n - 1) + n * k : k + (side - 2) * n * (n - 1)));

/** Each cell's nodes. With `isJoined`, cells of different regions share nodes too. */
export function numberNodes(
  mesh: QuadMesh<unknown>,
  n: number,
  isJoined = false,
): { nodes: Int32Array; count: number } {
  const nodes = new Int32Array(mesh.quads.length * n * n).fill(-1);
  const firsts = new Map<number, number>();
  const places = [0, 1, 2, 3].map((side) => sidePlaces(n, side));
  let count = 0;
  const firstOf = (key: number, length: number): number => {
    if (!firsts.has(key)) {
      firsts.set(key, count);
      count += length;
    }
    return firsts.get(key) as number;
  };
  mesh.quads.forEach((quad, cell) => {
    const own = nodes.subarray(cell * n * n, (cell + 1) * n * n);
    const vertices = quad.vertices.map((vertex) => vertex + (isJoined ? 0 : quad.region * mesh.vertexCount));
    places.forEach((along, side) => {
      const [a, b] = sideEnds[side].map((corner) => vertices[corner]);
      const first = firstOf(edgeKey(a, b), n - 2);
      for (let k = 1; k < n - 1; k++) own[along[k]] = first + (a < b ? k - 1 : n - 2 - k);
      own[along[0]] = firstOf(edgeKey(a, a), 1);
      own[along[n - 1]] = firstOf(edgeKey(b, b), 1);
    });
    for (let q = 0; q < n * n; q++) if (own[q] < 0) own[q] = count++;
  });
  return { nodes, count };
}

/** A cell's side on a boundary. */
export interface Border<Tag> extends Side<Tag> {
  cell: number;
  side: number;
  sign: number;
  /** Its nodes' places in an array by cells, as ξ or η rises. */
  places: number[];
}

/** A border's shape at its nodes. The tangent has the cell on its left, and curvature is positive to the left. */
export interface BorderShape {
  x: Float64Array;
  y: Float64Array;
  tangentX: Float64Array;
  tangentY: Float64Array;
  /** ds/dξ or ds/dη. */
  speed: Float64Array;
  curvature: Float64Array;
}

/** Where the nodes lie. All arrays are by cells. */
export class Metrics {
  /** The quadrature weight of area. It is 0 where a cell's side has collapsed to a point. */
  readonly area: Float64Array;
  /** ξx, ξy, ηx and ηy of each node in turn. */
  readonly inverse: Float64Array;
  /** Whether a cell has folded over. */
  readonly isFolded: boolean = false;

  constructor(
    readonly rule: LineRule,
    readonly x: Float64Array,
    readonly y: Float64Array,
  ) {
    const { n, weights } = rule;
    const [[xXi, xEta], [yXi, yEta]] = [differentiate(rule, x), differentiate(rule, y)];
    const [area, inverse] = [new Float64Array(x.length), new Float64Array(4 * x.length)];
    for (let q = 0; q < x.length; q++) {
      const jacobian = xXi[q] * yEta[q] - xEta[q] * yXi[q];
      if (xEta[q] === 0 && yEta[q] === 0) continue;
      if (!(jacobian > 0)) this.isFolded = true;
      area[q] = jacobian * weights[q % n] * weights[((q / n) | 0) % n];
      inverse[4 * q] = yEta[q] / jacobian;
      inverse[4 * q + 1] = -xEta[q] / jacobian;
      inverse[4 * q + 2] = -yXi[q] / jacobian;
      inverse[4 * q + 3] = xXi[q] / jacobian;
    }
    this.area = area;
    this.inverse = inverse;
  }

  /** ∂/∂x and ∂/∂y of one or more arrays by cells, given one after another. */
  gradient(values: Float64Array): Float64Array[] {
    const [first, second] = differentiate(this.rule, values);
    const { inverse } = this;
    for (let q = 0, k = 0; q < values.length; q++, k = k + 4 === inverse.length ? 0 : k + 4) {
      const byXi = first[q];
      first[q] = byXi * inverse[k] + second[q] * inverse[k + 2];
      second[q] = byXi * inverse[k + 1] + second[q] * inverse[k + 3];
    }
    return [first, second];
  }

  shapeOf({ places, sign }: Border<unknown>): BorderShape {
    const { rule } = this;
    const [x, y] = [new Float64Array(rule.n), new Float64Array(rule.n)];
    for (let k = 0; k < rule.n; k++) {
      x[k] = this.x[places[k]];
      y[k] = this.y[places[k]];
    }
    const [tangentX, tangentY] = [differentiateLine(rule, x), differentiateLine(rule, y)];
    const [speed, curvature] = [differentiateLine(rule, tangentX), differentiateLine(rule, tangentY)];
    for (let k = 0; k < rule.n; k++) {
      const length = Math.sqrt(tangentX[k] ** 2 + tangentY[k] ** 2) || 1e-300;
      tangentX[k] *= sign / length;
      tangentY[k] *= sign / length;
      // Until here, these two arrays held the second derivatives of x and y.
      curvature[k] = (tangentX[k] * curvature[k] - tangentY[k] * speed[k]) / length / length;
      speed[k] = length;
    }
    return { x, y, tangentX, tangentY, speed, curvature };
  }
}

export class QuadSpace<Tag> {
  readonly rule: LineRule;
  /** The number of each node, by cells. */
  readonly nodes: Int32Array;
  readonly count: number;
  readonly borders: Border<Tag>[];
  /** Where the cells' own maps put the nodes. */
  readonly metrics: Metrics;

  constructor(
    readonly mesh: QuadMesh<Tag>,
    readonly degree: number,
  ) {
    this.rule = lineRule(degree);
    const { n, points } = this.rule;
    const { nodes, count } = numberNodes(mesh, n);
    [this.nodes, this.count] = [nodes, count];
    this.borders = mesh.quads.flatMap(({ sides }, cell) =>
      sides.flatMap((given, side) => {
        if (!given) return [];
        const places = sidePlaces(n, side).map((place) => place + cell * n * n);
        return { ...given, cell, side, sign: sideSigns[side], places };
      }),
    );
    const [x, y] = [new Float64Array(nodes.length), new Float64Array(nodes.length)];
    const firstPlace = new Int32Array(count).fill(-1);
    for (let q = 0; q < nodes.length; q++) {
      const known = firstPlace[nodes[q]];
      const quad = mesh.quads[Math.floor(q / (n * n))];
      const at = known < 0 ? pointOf(quad, points[q % n], points[Math.floor(q / n) % n]) : [x[known], y[known]];
      x[q] = at[0];
      y[q] = at[1];
      firstPlace[nodes[q]] = q;
    }
    this.metrics = new Metrics(this.rule, x, y);
  }

  /** An array by cells of another space, at this one's nodes. The meshes are the same, or this is a cut of that. */
  resample(from: QuadSpace<Tag>, values: Float64Array): Float64Array {
    const [n, m] = [this.rule.n, from.rule.n];
    const same = Float64Array.from([...this.rule.points].flatMap((t) => [...from.rule.basis(t)]));
    return withWorkspace((workspace) => {
      const [source, target] = [workspace.putFloats(values), workspace.floats(this.nodes.length)];
      const [tables, work] = [workspace.floats(2 * m * n), workspace.floats(m * n)];
      this.mesh.quads.forEach(({ box, parent }, cell) => {
        const old = from.mesh === this.mesh ? cell : (parent as number);
        from.mesh.quads[old].box.forEach(([start, end], axis) => {
          const table = workspace.floatView(tables + 8 * axis * m * n, m * n);
          const [low, high] = box[axis].map((value) => (value - start) / (end - start));
          if (low === 0 && high === 1) table.set(same);
          else for (let k = 0; k < n; k++) table.set(from.rule.basis(low + (high - low) * this.rule.points[k]), k * m);
        });
        workspace.kernels.gemm(1, 0, n, m, m, 1, tables, m, source + 8 * old * m * m, m, 0, work, n);
        workspace.kernels.gemm(0, 0, n, n, m, 1, work, n, tables + 8 * m * n, m, 0, target + 8 * cell * n * n, n);
      });
      return workspace.getFloats(target, this.nodes.length);
    });
  }
}
