// The hybridised Hellan-Herrmann-Johnson element on the reference triangle. The deflection w is continuous and of
// degree p, each edge has a normal slope α of degree p − 1, and the moments are of degree p − 1. A thick plate adds a
// tangentially continuous shear strain γ of degree p − 1, as in the TDNNS method. assembly/cells/records.ts describes
// the order of the unknowns and the tables.
import { onSide, sideCorners } from '../../geometry/cells/cell-mesh';
import { gaussLegendre, type QuadratureRule } from '../../numerics/quadrature/gauss';
import { triangleRule } from '../../numerics/quadrature/simplex';
import { basisSize, edgeFunctions, scaledLegendre, tabulateDubiner } from '../../numerics/triangle-basis';
import { shearBasis } from './shear-basis';
import { Table } from './table';

export const mostDegree = 16;

/** How many unknowns of each kind a cell has, and where they start. */
export interface ElementSizes {
  degree: number;
  isThick: boolean;
  size: number;
  interior: number;
  vertexStart: number;
  edgeStart: number;
  slopeStart: number;
}

/** Gauss points on an edge, with the values there of its functions. */
export interface EdgeRule extends QuadratureRule {
  /** Of w: the lower vertex's, the higher one's, then the edge's own. */
  values: number[][];
  /** Of α: Legendre polynomials. */
  slopes: number[][];
}

export interface Element extends ElementSizes {
  areaRule: QuadratureRule;
  edgeRule: EdgeRule;
  /** The area points, then those of each edge. */
  points: Float64Array;
  weights: Float64Array;
  deflection: Table;
  dubiner: Table;
  projection: Table;
  shapes: Table;
  /** Shape functions at the area points, for terms: w, its gradient, the rotation, and γ. */
  termTables: Record<'value' | 'gradient' | 'rotation' | 'shear', { first: number; table: Table }>;
}

function elementSizes(degree: number, isThick: boolean): ElementSizes {
  const interior = basisSize(degree - 3) * Number(degree > 2) + (isThick ? degree * (degree - 2) : 0);
  const vertexStart = interior + (isThick ? 3 * degree : 0);
  const slopeStart = vertexStart + 3 * degree;
  return {
    degree,
    isThick,
    size: slopeStart + 3 * degree,
    interior,
    vertexStart,
    edgeStart: vertexStart + 3,
    slopeStart,
  };
}

/** The shape functions of w at the area points: bubbles, barycentric coordinates, and edge functions. */
function deflectionValues(sizes: ElementSizes, points: Float64Array, dubiner: Table): Table {
  const { degree, vertexStart, edgeStart } = sizes;
  const table = new Table(points.length / 2, sizes.size);
  for (let q = 0; q < table.rows; q++) {
    const lambda = [1 - points[2 * q] - points[2 * q + 1], points[2 * q], points[2 * q + 1]];
    const bubble = lambda[0] * lambda[1] * lambda[2];
    if (degree > 2) for (let k = 0; k < basisSize(degree - 3); k++) table.set(q, k, bubble * dubiner.get(q, k));
    sideCorners.forEach(([a, b], side) => {
      table.set(q, vertexStart + side, lambda[side]);
      const values = edgeFunctions(degree, lambda[a], lambda[b]);
      for (let k = 0; k < degree - 1; k++) table.set(q, edgeStart + side * (degree - 1) + k, values[k]);
    });
  }
  return table;
}

function buildElement(sizes: ElementSizes): Element {
  const { degree, size, slopeStart, vertexStart } = sizes;
  const areaRule = triangleRule(2 * degree + 2);
  const gauss = gaussLegendre(degree + 2, [0, 1]);
  const along = [...gauss.points];
  const edgeRule = {
    ...gauss,
    values: along.map((u) => [1 - u, u, ...edgeFunctions(degree, 1 - u, u)]),
    slopes: along.map((u) => scaledLegendre(degree - 1, 2 * u - 1)),
  };
  const points = Float64Array.from([
    ...areaRule.points,
    ...[0, 1, 2].flatMap((side) => along.flatMap((u) => onSide(side, u))),
  ]);
  const weights = Float64Array.from([...areaRule.weights, ...gauss.weights, ...gauss.weights, ...gauss.weights]);
  const areaPoints = areaRule.weights.length;
  const inside = (table: Table): Table => table.block(0, areaPoints);

  const [dubiner, byXi, byEta] = tabulateDubiner(degree, points).map(
    (values) => new Table(weights.length, basisSize(degree), values),
  );
  const projection = Table.of(dubiner.columns, areaPoints, (k, q) => dubiner.get(q, k) * weights[q]);
  // Exact zeros make the Hessian of a linear function exactly zero.
  const deflection = projection.times(deflectionValues(sizes, areaRule.points, dubiner)).withoutNoise();
  const gradient = [byXi, byEta].map((derivative) =>
    projection.times(inside(derivative)).withoutNoise().times(deflection),
  );
  const shear = sizes.isThick
    ? shearBasis(sizes, edgeRule, dubiner.block(areaPoints, weights.length - areaPoints))
    : [];
  const rotation = gradient.map((part, axis) => (sizes.isThick ? part.plus(shear[axis], -1) : part));

  const slopes = new Table(weights.length, size);
  for (let side = 0; side < 3; side++) {
    edgeRule.slopes.forEach((values, q) => {
      for (let k = 0; k < degree; k++)
        slopes.set(areaPoints + side * along.length + q, slopeStart + side * degree + k, values[k]);
    });
  }
  const strain = [
    byXi.times(rotation[0]),
    byEta.times(rotation[1]),
    byEta.times(rotation[0]).plus(byXi.times(rotation[1])),
  ];
  const shapes = Table.stack([...rotation.map((part) => dubiner.times(part)), ...strain, slopes]);
  const termTable = (parts: Table[], first = 0, end = slopeStart): { first: number; table: Table } => ({
    first,
    table: Table.stack(parts.map((part) => inside(dubiner).times(part))).columnRange(first, end),
  });
  const termTables = {
    value: termTable([deflection]),
    gradient: termTable(gradient),
    rotation: termTable(rotation),
    shear: termTable(shear, vertexStart - degree * (degree + 1), vertexStart),
  };
  return { ...sizes, areaRule, edgeRule, points, weights, deflection, dubiner, projection, shapes, termTables };
}

const elements = new Map<number, Element>();

/** A thick element needs a degree of at least 2. */
export function referenceElement(degree: number, isThick: boolean): Element {
  const key = isThick ? -degree : degree;
  if (!elements.has(key)) elements.set(key, buildElement(elementSizes(degree, isThick)));
  return elements.get(key) as Element;
}
