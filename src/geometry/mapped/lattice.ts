// Interpolation nodes on a simplex or a cube. Cells that share a side share the nodes on it.
import { remember } from '../../core/memo';
import { solveSquare } from '../../linalg/dense/square';
import { type Basis, basisOf, tabulate, valuesOnly } from '../../numerics/polynomials/basis';
import { degreeOf } from '../../numerics/polynomials/jets';
import { padded, type Vector } from '../../numerics/polynomials/vector';
import { gaussLobatto } from '../../numerics/quadrature/gauss';
import { withWorkspace } from '../../wasm/workspace';
import { type Reference, type Sites, sitesOf } from './reference';

export interface Lattice {
  basis: Basis;
  nodes: Vector[];
  sites: Sites;
  /** For each node, whole numbers that weigh the corners. They name the node in every cell that has it. */
  cornerWeights: number[][];
  /** The matrix from values at the nodes to coefficients. */
  inverse: Float64Array;
}

const known = /* @__PURE__ */ new Map<number, Lattice>();

/** Gauss-Lobatto nodes, spread over a simplex as by Blyth and Pozrikidis. */
export function latticeOf({ family, dimension, corners }: Reference, degree: number): Lattice {
  const basis = basisOf(family, dimension, degree);
  return remember(known, basis.id, () => {
    const line = gaussLobatto(degree + 1, [0, 1]).points;
    const counts = basis.exponents.map((exponent) => [degree - degreeOf(exponent), ...exponent.slice(0, dimension)]);
    const onSimplex = (count: number[]): Vector => {
      const rest = (1 - count.reduce((sum, i) => sum + line[i], 0)) / count.filter((i) => i > 0).length;
      return padded(count.slice(1).map((i) => (i > 0 ? line[i] + rest : 0)));
    };
    const onCube = (exponent: Vector, corner: Vector): number =>
      exponent.slice(0, dimension).reduce((product, i, axis) => product * (corner[axis] ? i : degree - i), 1);
    const isCube = family === 'cube';
    const nodes = isCube
      ? basis.exponents.map((exponent) => padded(exponent.map((i) => line[i])))
      : counts.map(onSimplex);
    const cornerWeights = isCube
      ? basis.exponents.map((exponent) => corners.map((corner) => onCube(exponent, corner)))
      : counts.map((count) => count.map((i) => i * degree ** (dimension - 1)));
    const sites = sitesOf(nodes, true);
    const { size } = basis;
    const inverse = withWorkspace((workspace) => {
      const columns = workspace.floats(size * size);
      workspace.kernels.setIdentity(size, size, columns);
      solveSquare(size, tabulate(workspace, basis, valuesOnly, sites.points), size, columns);
      return workspace.getFloats(columns, size * size);
    });
    return { basis, nodes, sites, cornerWeights, inverse };
  });
}
