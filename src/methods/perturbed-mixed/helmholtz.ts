// On a simply connected triangulation, a field that is constant on each cell is ∇r + curl p, where r is piecewise linear
// and zero on the boundary, and p is a Crouzeix-Raviart function. That splits the scheme into three smaller problems.

import { addUp, range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { remember } from '../../core/memo';
import type { Cell } from '../../geometry/mapped/cell';
import { sideKey } from '../../geometry/mapped/faces';
import type { MappedMesh } from '../../geometry/mapped/mapped-mesh';
import { along, axes, combine, cross, dot, times, type Vector, zero } from '../../numerics/polynomials/vector';
import { solveCells } from './system';

/** Functions that are linear on each triangle, with three unknowns there. */
interface Linear {
  /** Zero where the value is fixed, and else NaN. */
  values: Float64Array;
  indices: (readonly number[])[];
  /** For each cell, the gradients or the curls of its three functions. */
  vectors: Vector[][];
}

const areaOf = ({ linear }: Cell): number => Math.abs(linear.determinant) / 2;
const gram = (a: Vector[], b: Vector[], factor: number): number[] => b.flatMap((v) => a.map((u) => factor * dot(u, v)));

export class Helmholtz {
  readonly gradients: Linear;
  readonly curls: Linear;
  /** The two vertices of each edge, at whose middle p has an unknown. */
  readonly edges: number[][] = [];

  constructor(private readonly mesh: MappedMesh) {
    const { cells, faces, vertexCount } = mesh;
    const numbers = new Map<number | string, number>();
    const vectors = cells.map(({ linear: { inverse } }) => [combine(inverse, [-1, -1, 0]), inverse[0], inverse[1]]);
    const ofCells = cells.map(({ reference, vertices }) =>
      reference.sides.map((side) => {
        const ends = side.map((corner) => vertices[corner]);
        return remember(numbers, sideKey(ends), () => this.edges.push(ends) - 1);
      }),
    );
    const values = new Float64Array(vertexCount);
    for (const vertex of this.edges.flat()) values[vertex] = NaN;
    if (values.filter(Number.isNaN).length - this.edges.length + cells.length !== 1) {
      throw new InputError("The Helmholtz decomposition needs one piece with no holes. The solver 'direct' takes any.");
    }
    for (const { cell, other } of faces) {
      const { parts, vertices } = cells[cell];
      for (let side = 0; other < 0 && side < 3; side++)
        if (parts[side] >= 0) values[vertices[(side + 1) % 3]] = values[vertices[(side + 2) % 3]] = 0;
    }
    this.gradients = { values, indices: cells.map(({ vertices }) => vertices), vectors };
    // The function of the side opposite corner i is 1 − 2λᵢ. One value of p is fixed, since only its curl counts.
    this.curls = {
      values: Float64Array.from(this.edges, (_, i) => (i === 0 ? 0 : NaN)),
      indices: ofCells,
      vectors: vectors.map((own) => own.map((gradient) => times(cross(gradient, axes[2]), -2))),
    };
  }

  /** On each cell, the gradient or the curl of a function. */
  derivative({ indices, vectors }: Linear, x: ArrayLike<number>): Vector[] {
    return vectors.map((own, cell) =>
      combine(
        own,
        indices[cell].map((index) => x[index]),
      ),
    );
  }

  /** The function whose derivative is closest to a field, or that answers a load. */
  fit({ values, indices, vectors }: Linear, field: Vector[], load = new Float64Array(values.length)): Float64Array {
    const { cells } = this.mesh;
    for (const [cell, vector] of field.entries())
      for (let i = 0; i < 3; i++) load[indices[cell][i]] += areaOf(cells[cell]) * dot(vector, vectors[cell][i]);
    return solveCells({
      values,
      load,
      indices,
      matrices: vectors.map((own, cell) => Float64Array.from(gram(own, own, areaOf(cells[cell])))),
      isDefinite: true,
    }).x;
  }

  /** Shifts a Crouzeix-Raviart function to a mean of zero. */
  centered(p: Float64Array): Float64Array {
    const areas = this.mesh.cells.map(areaOf);
    const mean =
      areas.reduce(
        (sum, area, cell) => sum + area * this.curls.indices[cell].reduce((total, edge) => total + p[edge] / 3, 0),
        0,
      ) / addUp(areas);
    return p.map((value) => value - mean);
  }

  /** Cheng, Han and Huang's (3.5): Poisson for r, a Stokes-like problem for φ and p, and Poisson for w. */
  split(
    load: Float64Array,
    epsilon: number,
  ): { w: Float64Array; slopes: Float64Array[]; r: Float64Array; p: Float64Array } {
    const {
      gradients,
      curls,
      mesh: { cells, vertexCount },
    } = this;
    const r = this.fit(gradients, [], load.slice());
    const forces = this.derivative(gradients, r);
    const indices = cells.map(({ vertices }, cell) => [
      ...vertices,
      ...vertices.map((vertex) => vertexCount + vertex),
      ...curls.indices[cell].map((edge) => 2 * vertexCount + edge),
    ]);
    const rhs = new Float64Array(2 * vertexCount + this.edges.length);
    const matrices = cells.map((cell, k) => {
      const [area, stiffness] = [areaOf(cell), gram(gradients.vectors[k], gradients.vectors[k], areaOf(cell))];
      for (let i = 0; i < 6; i++) rhs[indices[k][i]] += (area / 3) * forces[k][Math.floor(i / 3)];
      return Float64Array.from(range(81), (n) => {
        const [i, j] = [Math.min(n % 9, Math.floor(n / 9)), Math.max(n % 9, Math.floor(n / 9))];
        if (j < 6) return i < 3 === j < 3 ? stiffness[3 * (i % 3) + (j % 3)] : 0;
        return i < 6
          ? (-area / 3) * curls.vectors[k][j - 6][Math.floor(i / 3)]
          : -epsilon * area * dot(curls.vectors[k][i - 6], curls.vectors[k][j - 6]);
      });
    });
    const { x } = solveCells({
      values: Float64Array.from([...gradients.values, ...gradients.values, ...curls.values]),
      load: rhs,
      indices,
      matrices,
      isDefinite: false,
    });
    const slopes = [0, 1].map((c) => x.slice(c * vertexCount, (c + 1) * vertexCount));
    const means = cells.map(({ vertices }) =>
      vertices.reduce((sum: Vector, vertex) => along(sum, [slopes[0][vertex], slopes[1][vertex], 0], 1 / 3), zero),
    );
    return {
      w: this.fit(
        gradients,
        means.map((mean, cell) => along(mean, forces[cell], epsilon)),
      ),
      slopes,
      r,
      p: this.centered(x.slice(2 * vertexCount)),
    };
  }
}
