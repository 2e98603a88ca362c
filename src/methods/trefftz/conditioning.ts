// The diagnostics of a fit.

import { euclideanNorm } from '../../core/arrays';
import { norm } from '../../geometry/plane/vector';
import { factorSvd } from '../../linalg/dense/svd';
import { gaussLegendre } from '../../numerics/quadrature/gauss';
import { withWorkspace } from '../../wasm/workspace';
import type { Basis } from './basis';
import { type Model, misfitOf, type Node, rowsAt, systemOf, type Weight } from './fit';

export interface Conditioning {
  /** σmax/σmin of the weighted matrix, with its columns as they are. */
  condition: number;
  /** ‖b‖/(σmin · ‖x‖), which bounds the effect of errors in the data. */
  effectiveCondition: number;
  /** ‖x‖. */
  coefficientNorm: number;
  /** ‖Ax − b‖ at the nodes. */
  residual: number;
  /** The same norm, integrated between the nodes too. */
  boundaryError: number;
  /** On a disc: the ratio of the largest and least eigenvalues. */
  eigenvalueRatio?: number;
}

export interface Fitted {
  basis: Basis;
  coefficients: Float64Array;
  nodes: Node[];
  weight: Weight;
}

/** Gauss points between the nodes of each side. */
function gaussNodes(nodes: Node[]): Node[] {
  const { points, weights } = gaussLegendre(4, [0, 1]);
  return [...new Set(nodes.map(({ side }) => side))].flatMap((side) => {
    const stops = [0, ...nodes.flatMap((node) => (node.side === side && node.t > 0 ? node.t : [])), 1];
    return stops.slice(1).flatMap((stop, i) =>
      Array.from(points, (x, q) => {
        const t = stops[i] + x * (stop - stops[i]);
        return { side, t, spacing: weights[q] * (stop - stops[i]) * norm(side.curve.derivative(t)) };
      }),
    );
  });
}

export function conditioningOf(model: Model, { basis, coefficients, nodes, weight }: Fitted): Conditioning {
  const rows = rowsAt(model, nodes, weight);
  const { values } = withWorkspace((workspace) =>
    factorSvd(workspace, { ...systemOf(workspace, basis, rows), columns: basis.size }),
  );
  const least = Math.max(values[basis.size - 1], 1e-150 * values[0]);
  const [solution, coefficientNorm] = [basis.combine(coefficients), euclideanNorm(coefficients)];
  return {
    condition: values[0] / least,
    effectiveCondition: coefficientNorm === 0 ? 1 : euclideanNorm(rows.rhs) / (least * coefficientNorm),
    coefficientNorm,
    residual: euclideanNorm(misfitOf(rows, solution)),
    boundaryError: euclideanNorm(misfitOf(rowsAt(model, gaussNodes(nodes), weight), solution)),
  };
}
