// The patch reconstruction on its own: from one value for each cell to a piecewise polynomial of high order.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import { finite, integerFrom, object, parse } from '../core/schema';
import { gridCells } from '../geometry/grids/grid-cells';
import { alignedBox } from '../geometry/grids/lines';
import { mapMesh } from '../geometry/mapped/from-mesh';
import type { MappedMesh } from '../geometry/mapped/mapped-mesh';
import { type Mesh, meshSchema } from '../geometry/mesh';
import { checkArray } from '../linalg/checks';
import { expand } from '../methods/galerkin/space';
import { reconstructedSpace } from '../methods/interior-penalty/spaces/reconstructed';
import { padded } from '../numerics/polynomials/vector';

import { fieldSolution } from './biharmonic/galerkin/solution';
import { type BiharmonicFields, buildResult } from './biharmonic/result';

export interface ReconstructionOptions {
  /** From 1 to 8. */
  degree: number;
  /** The least number of cells in a patch. It grows where the fit would not be unique or stable. */
  patchSize?: number;
  /** Where each cell's value is taken. Default: the barycenters. */
  points?: number[][];
}

export interface PatchReconstruction {
  points: number[][];
  /** For each cell, the cells that its polynomial is fitted to, itself first. */
  patches: number[][];
  /** A bound on how far a fit can exceed its data, anywhere on its patch. */
  stability(): number;
  /** The least-squares fits to a value for each cell. They do not interpolate. A single 1 gives a basis function. */
  apply(values: ArrayLike<number>): BiharmonicFields;
}

function cellsOf(domain: Mesh | number[]): MappedMesh {
  if (!Array.isArray(domain)) return mapMesh(parse(meshSchema, domain, 'mesh'), 'mesh');
  const nodes = parse(v.array(finite), domain, 'mesh');
  if (nodes.length < 2 || nodes.some((node, i) => node <= nodes[i - 1]))
    throw new InputError('mesh must be a mesh, or the ascending ends of cells on a line.');
  return gridCells(alignedBox({ type: 'box', size: [1] }), [nodes], 'cube');
}

/** `mesh` has cells of any shape in the plane or in space, or is a list of the ends of cells on a line. */
export function patchReconstruction(mesh: Mesh | number[], options: ReconstructionOptions): PatchReconstruction {
  const cells = cellsOf(mesh);
  const { dimension } = cells;
  const count = cells.cells.length;
  const places = v.pipe(
    v.array(v.pipe(v.array(finite), v.length(dimension, `${dimension} coordinates`))),
    v.length(count, `a point for each of the ${count} cells`),
  );
  const { degree, patchSize, points } = parse(
    object({ degree: integerFrom(1, 8), patchSize: v.optional(integerFrom(1, 1000)), points: v.optional(places) }),
    options,
    'options',
  );
  const space = reconstructedSpace(
    cells,
    degree,
    patchSize,
    points?.map((point) => padded(point)),
  );
  return {
    points: space.points.map((point) => point.slice(0, dimension)),
    patches: space.unknowns.map((patch) => Array.from(patch)),
    stability: space.stability,
    apply(values) {
      checkArray('values', values, count);
      const field = expand(space, parse(v.array(finite), Array.from(values), 'values'));
      return buildResult(
        'patch-reconstruction',
        dimension,
        fieldSolution({ dimension, pointLoads: [] }, { field, unknowns: count }),
      );
    },
  };
}
