// Green's formula leaves ∫ (div τ·n)u − τ(n, t)·∇ₜu − τ(n, n)∂ₙu on the boundary. Where u or ∂ₙu is given, that is a load.
// Where it is not, it is a multiplier that holds the shear or the moment, with the corner forces for free.

import { range } from '../../core/arrays';
import { remember } from '../../core/memo';
import { type Face, outwardNormal } from '../../geometry/mapped/faces';
import { positionsAt, type Tables } from '../../geometry/mapped/frames';
import { latticeOf } from '../../geometry/mapped/lattice';
import { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { traceOf } from '../../geometry/mapped/trace';
import { basisOf } from '../../numerics/polynomials/basis';
import { tangentsOf } from '../../numerics/polynomials/vector';
import type { Pointer, Workspace } from '../../wasm/workspace';
import type { Datum, Model } from '../galerkin/model';
import { continuousSpace } from '../interior-penalty/spaces/continuous';
import { basesOf } from './element';
import { divergenceTerms, formTable, tensorForm } from './functionals';

/** A boundary face, with the nodes on it of a continuous deflection of degree k + 2. */
export interface Edge {
  face: Face;
  /** Each node's place in the cell's lattice, and its given value or else its unknown. */
  nodes: { index: number; value: number; unknown: number }[];
  /** The unknowns of the normal slope, or −1 for each if it is given. */
  slopes: number[];
}

/** Numbers the multipliers from `first` on. */
export function numberBoundary(
  mesh: MappedMesh,
  model: Model,
  k: number,
  first: number,
): { edges: Edge[]; size: number } {
  const faces = mesh.faces.filter(({ other }) => other < 0);
  const cells = faces.map(({ cell }) => mesh.cells[cell]);
  const { unknowns } = continuousSpace(new MappedMesh(cells, mesh.vertexCount, mesh.naming, []), k + 2);
  const lattice = latticeOf(cells[0].reference, k + 2);
  const onFaces = faces.map(({ facet }) =>
    range(lattice.nodes.length).filter(
      (index) => Math.abs(facet.placeOf(lattice.nodes[index])[mesh.dimension - 1]) < 1e-9,
    ),
  );
  const given = new Map<number, number>();
  faces.forEach((face, i) => {
    const { value } = model.restraintOf(mesh, face.part);
    if (!value) return;
    const normal = outwardNormal(cells[i], face.facet);
    for (const [n, position] of positionsAt(
      cells[i],
      onFaces[i].map((index) => lattice.nodes[index]),
    ).entries())
      given.set(unknowns[i][onFaces[i][n]], value(position, normal));
  });
  const numbers = new Map<number, number>();
  let size = first;
  const edges = faces.map((face, i) => ({
    face,
    nodes: onFaces[i].map((index) => {
      const node = unknowns[i][index];
      return {
        index,
        value: given.get(node) ?? 0,
        unknown: given.has(node) ? -1 : remember(numbers, node, () => size++),
      };
    }),
    slopes: range(basisOf('simplex', mesh.dimension - 1, k).size).map(() =>
      model.restraintOf(mesh, face.part).normalDerivative ? -1 : size++,
    ),
  }));
  return { edges, size };
}

export interface EdgeTerms {
  /** A column for each node and then each slope: its term with each of the moments' polynomials. */
  matrix: Pointer;
  /** For each column, the given coefficient, or else what its term with the solution must be. */
  data: number[];
}

export function edgeTerms(
  tables: Tables,
  scratch: Workspace,
  mesh: MappedMesh,
  model: Model,
  k: number,
  { face, nodes, slopes }: Edge,
): EdgeTerms {
  const { dimension } = mesh;
  const {
    frames: [frames],
    normals: [normal],
    weights,
  } = traceOf(tables, scratch, mesh.cells, face, k + 3, 2);
  const { jets, count } = frames;
  const [[moments], lattice, rule] = [
    basesOf(dimension, k),
    latticeOf(frames.cell.reference, k + 2),
    face.facet.shape.rule(k + 3),
  ];
  const nodal = nodes.flatMap(({ index }) => [
    ...lattice.inverse.subarray(index * lattice.basis.size, (index + 1) * lattice.basis.size),
  ]);
  const ofNodes = (operator: number[]): Float64Array => frames.evaluate(operator, 1, lattice.basis, nodal);
  const ofSlopes = scratch.getFloats(
    tables.of(scratch, basisOf('simplex', dimension - 1, k), rule),
    count * slopes.length,
  );
  const size = ((dimension * (dimension + 1)) / 2) * moments.size;
  const matrix = scratch.zeros(size * (nodes.length + slopes.length));
  const add = (terms: Parameters<typeof tensorForm>[1], factor: number, tests: Float64Array, column: number): void => {
    const [table, weighted] = [
      formTable(frames, tensorForm(jets, terms), moments),
      scratch.putFloats(tests.map((value, i) => value * weights[i % count])),
    ];
    scratch.kernels.gemm(
      1,
      0,
      size,
      tests.length / count,
      count,
      factor,
      table,
      count,
      weighted,
      count,
      1,
      matrix + 8 * size * column,
      size,
    );
  };
  const values = ofNodes(jets.derivative([]));
  add(divergenceTerms(normal, dimension), 1, values, 0);
  for (const tangent of tangentsOf(normal, dimension))
    add([[normal, tangent]], -1, ofNodes(jets.derivative([tangent])), 0);
  add([[normal, normal]], -1, ofSlopes, nodes.length);

  const { normalDerivative, laplacian, moment, shear } = model.restraintOf(mesh, face.part);
  const sample = (datum?: Datum): number[] => range(count).map((q) => datum?.(frames.position(q), normal) ?? 0);
  const against = (tests: Float64Array, column: number, samples: number[], by: ArrayLike<number>): number =>
    samples.reduce((sum, value, q) => sum + by[q] * value * tests[column * count + q], 0);
  const bending = laplacian && ofNodes(jets.derivative([normal, normal], -1, jets.laplacian()));
  const alongFace = (q: number): number =>
    nodes.reduce((sum, { value }, n) => sum + value * (bending as Float64Array)[n * count + q], 0);
  const [shears, givenSlopes] = [sample(shear), sample(normalDerivative)];
  const bendingMoments = laplacian
    ? sample(laplacian).map((value, q) => (1 - model.nu) * alongFace(q) - value)
    : sample(moment);
  const data = [
    ...nodes.map(({ value, unknown }, n) => (unknown < 0 ? value : against(values, n, shears, weights))),
    ...slopes.map((unknown, i) =>
      unknown < 0 ? against(ofSlopes, i, givenSlopes, rule.weights) : -against(ofSlopes, i, bendingMoments, weights),
    ),
  ];
  return { matrix, data };
}
