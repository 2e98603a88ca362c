// Weighted least squares on the boundary conditions, and the misfit that is left.
import type { Point } from '../../core/schema';
import { distance } from '../../geometry/plane/vector';
import { triangularize } from '../../linalg/dense/blocked-qr';
import { triangle } from '../../linalg/dense/factor';
import type { DenseBlock } from '../../linalg/dense/qr';
import { type Workspace, withWorkspace } from '../../wasm/workspace';
import { type Basis, type Parts, partsLength } from './basis';
import { apply, combined, conjugateLaplacian, effectiveShear, type Functional, scaled, twist } from './functionals';
import { type Corner, dataAt, placeOn, type Region, type Side } from './region';

/** Δ²u = load in a region, as u = particular + a biharmonic function. */
export interface Model {
  region: Region;
  particular?: Parts;
  /** Points inside, as x and y in turn, and the functionals whose largest value there is the size of a solution. */
  probes: number[];
  gauges: Functional[];
}

export interface Node {
  side: Side;
  t: number;
  /** The length of boundary that it stands for. */
  spacing: number;
}

/** The weight of a condition of some order at a node. */
export type Weight = (node: Node, point: Point, order: number) => number;

/** Two weighted conditions at each point, less the particular solution. */
export interface Rows {
  points: Float64Array;
  weights: Float64Array;
  rhs: Float64Array;
}

export function rowsAt({ particular }: Pick<Model, 'particular'>, nodes: Node[], weight: Weight): Rows {
  const [points, rhs] = [new Float64Array(2 * nodes.length), new Float64Array(2 * nodes.length)];
  const weights = new Float64Array(partsLength * rhs.length);
  // On a straight side every node has the same functionals.
  let [known, functionals]: [Side | undefined, Functional[]] = [undefined, []];
  nodes.forEach((node, i) => {
    const { side } = node;
    const { constraints } = side.condition;
    const place = placeOn(side.curve, node.t);
    if (side !== known || !side.curve.isStraight) functionals = constraints.map((each) => each.functional(place));
    known = side;
    for (let k = 0, row = 2 * i; k < 2; k++, row++) {
      const factor = weight(node, place.point, constraints[k].order);
      points[row] = place.point[k];
      rhs[row] = factor * dataAt(constraints[k], place);
      for (let j = 0; j < partsLength; j++) weights[partsLength * row + j] = factor * functionals[k][j];
    }
  });
  const parts = particular?.(points);
  for (let row = 0; parts && row < rhs.length; row++) rhs[row] -= apply(weights, parts, row >> 1, row);
  return { points, weights, rhs };
}

/** The weighted misfit of each row. */
export function misfitOf({ points, weights, rhs }: Rows, solution: Parts): Float64Array {
  const parts = solution(points);
  return rhs.map((wanted, row) => apply(weights, parts, row >> 1, row) - wanted);
}

/**
 * Weights by which a misfit is about the error that it causes in u. Nearer to a corner than `floorOf` it, where a basis
 * has no detail, they grow no further.
 */
export function errorWeight({ thickness }: Region, floorOf: (corner: Corner) => number): Weight {
  return ({ side, spacing }, point, order) => {
    let [radius, power] = [thickness, order];
    for (const corner of side.corners) {
      if (!corner) continue;
      const own = order - 1 + corner.decay;
      const gap = Math.max(own > 0 ? 0 : floorOf(corner), distance(point, corner.at));
      if (gap < radius) [radius, power] = [gap, own];
    }
    // A derivative's misfit over a short stretch has little effect.
    const share = order === 0 ? 1 : Math.min(1, (30 * spacing) / radius);
    return share * thickness ** order * (radius / thickness) ** power;
  };
}

/**
 * For each corner between two sides that take a force, a row which says that no force acts on the corner itself. The
 * force is the jump of the effective shear's integral, from just before the corner to just after it. Each row is the
 * sum of the two rows of two points.
 */
function cornerForces({ region, particular }: Model): Rows {
  const [points, weights, rhs]: number[][] = [[], [], []];
  for (const { edges, at } of region.corners.filter(({ decay }) => decay < 0)) {
    let known = 0;
    edges.forEach(({ curve, condition: { shearNu = 1 }, length }, end) => {
      const place = placeOn(curve, Math.abs(end - 1e-6 / Math.max(length, 1e-3)));
      const factor = (1 - 2 * end) * region.thickness ** 2;
      const potential = combined(conjugateLaplacian(), twist(place.normal), 1 - shearNu);
      const shear = effectiveShear(place.normal, place.curvature, shearNu);
      points.push(...place.point);
      weights.push(...scaled(combined(potential, shear, (2 * end - 1) * distance(place.point, at)), factor));
      if (particular) known += factor * (1 - shearNu) * apply(twist(placeOn(curve, end).normal), particular(at));
    });
    rhs.push(-known);
  }
  return { points: Float64Array.from(points), weights: Float64Array.from(weights), rhs: Float64Array.from(rhs) };
}

/** [A b] for the rows, then the model's corner forces, and then `spare` rows of zeros. */
export function systemOf(workspace: Workspace, basis: Basis, rows: Rows, model?: Model, spare = 0): DenseBlock {
  const forces = model && cornerForces(model);
  const [count, extra, columns] = [rows.rhs.length, forces?.rhs.length ?? 0, basis.size + 1];
  const height = count + extra + spare;
  const values = workspace.zeros(height * columns);
  basis.fill(workspace, rows.points, rows.weights, values, height);
  workspace.floatView(values + 8 * height * basis.size, count).set(rows.rhs);
  if (forces && extra > 0) {
    const halves = workspace.zeros(2 * extra * columns);
    basis.fill(workspace, forces.points, forces.weights, halves, 2 * extra);
    const [pairs, matrix] = [
      workspace.floatView(halves, 2 * extra * columns),
      workspace.floatView(values, height * columns),
    ];
    for (let k = 0; k < extra * columns; k++) {
      const [row, column] = [k % extra, Math.floor(k / extra)];
      matrix[count + row + height * column] = column < basis.size ? pairs[2 * k] + pairs[2 * k + 1] : forces.rhs[row];
    }
  }
  return { rows: height, columns, values };
}

/** These bases are nearly dependent. Damping at this level, with columns of unit length, keeps coefficients small. */
const damping = 1e-14;

/** The coefficients that fit the rows best. */
export function fit(basis: Basis, rows: Rows, model?: Model): Float64Array {
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const { size } = basis;
    const system = systemOf(workspace, basis, rows, model, size);
    const { rows: height, values } = system;
    const used = height - size;
    const norms = new Float64Array(size).map((_, j) => kernels.euclideanNorm(used, values + 8 * j * height) || 1);
    const entries = workspace.floatView(values, height * size);
    norms.forEach((norm, j) => {
      kernels.divide(used, norm, values + 8 * j * height);
      entries[used + j + j * height] = damping;
    });
    triangularize(system, size, workspace.floats(size), used);
    const x = values + 8 * size * height;
    kernels.solveTriangle(triangle.upper, size, 1, values, height, x, height);
    return workspace.getFloats(x, size).map((value, j) => value / norms[j]);
  });
}

/** The model's gauges at its probes. */
export function readGauges({ probes, gauges }: Model, solution: Parts): Float64Array {
  const parts = solution(probes);
  const count = gauges.length;
  return new Float64Array((count * probes.length) / 2).map((_, i) =>
    apply(gauges[i % count], parts, Math.floor(i / count)),
  );
}
