import * as v from 'valibot';
import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { checkLimit, limits } from '../../core/limits';
import { integerFrom, object, parse, positive } from '../../core/schema';
import type { Vector } from '../../numerics/polynomials/vector';
import type { Box } from '../box';
import { anyDomainSchema } from '../domain';
import { affinePoint } from '../mapped/cell';
import { gmshCorners } from '../mapped/from-mesh';
import type { ElementKind, Mesh } from '../mesh';
import { shapeDomain } from '../plane/shape-domain';
import type { Shape } from '../shape';
import { gridCells } from './grid-cells';
import { type AlignedDomain, alignedBox, alignedPlane, gridLines } from './lines';
import { buildMesh, type Element } from './mesh-builder';

export interface BoxMeshOptions {
  /** The longest step along an axis. */
  meshSize?: number;
  /** In place of meshSize, for a rectangle or a box: the steps along each axis. */
  counts?: number[];
  /** Default 'quadrilateral' or 'hexahedron'. Simplices all share their box's rising diagonal. */
  cells?: 'triangle' | 'quadrilateral' | 'tetrahedron' | 'hexahedron';
}

const kinds: Record<string, ElementKind[]> = {
  simplex: ['point', 'line', 'triangle', 'tetrahedron'],
  cube: ['point', 'line', 'quadrilateral', 'hexahedron'],
};

/** The family of a kind of cell, which must suit the dimension. */
export function familyOf(kind: string, dimension: number, field: string): 'simplex' | 'cube' {
  const family = (['simplex', 'cube'] as const).find((each) => kinds[each][dimension] === kind);
  if (family) return family;
  throw new InputError(
    `${field} cannot be '${kind}' in ${dimension} dimensions. Choose '${kinds.simplex[dimension]}' or '${kinds.cube[dimension]}'.`,
  );
}

function linesOf(domain: AlignedDomain, { meshSize, counts }: BoxMeshOptions): number[][] {
  if ((meshSize === undefined) === (counts === undefined))
    throw new InputError('options needs either meshSize or counts.');
  if (!counts) return gridLines(domain, meshSize as number);
  if (counts.length !== domain.breaks.length || domain.breaks.some((list) => list.length > 2)) {
    throw new InputError('options.counts is for a plain rectangle or box, and has a number for each axis.');
  }
  checkLimit(
    counts.reduce((a, b) => a * b),
    limits.cells,
    'cells',
  );
  return domain.breaks.map(([from, to], axis) =>
    range(counts[axis] + 1).map((k) => from + ((to - from) * k) / counts[axis]),
  );
}

/** A structured mesh of a box, or of a shape whose edges all lie along the axes. Its groups are the sides' names. */
export function boxMesh(domain: Box | Shape, options: BoxMeshOptions): Mesh {
  const checked = parse(anyDomainSchema, domain, 'domain');
  const schema = object({
    meshSize: v.optional(positive),
    counts: v.optional(v.array(integerFrom(1))),
    cells: v.optional(v.string()),
  });
  const { cells, ...steps } = parse(schema, options, 'options');
  const isShape = checked.type !== 'box' && checked.type !== 'mesh' && checked.type !== 'patches';
  const aligned =
    checked.type === 'box' ? alignedBox(checked) : isShape && alignedPlane(shapeDomain(checked, 'domain', {}));
  if (!aligned || aligned.breaks.length < 2)
    throw new InputError('domain must be a box, or a shape whose edges all lie along the axes.');
  const dimension = aligned.breaks.length as 2 | 3;
  const family = cells === undefined ? 'cube' : familyOf(cells, dimension, 'options.cells');
  const points = new Map<number, Vector>();
  const inOrder = (nodes: readonly number[]): number[] =>
    nodes.map((_, i) => nodes[family === 'cube' ? gmshCorners[i] : i]);
  const elements = gridCells(aligned, linesOf(aligned, steps), family).cells.flatMap((cell): Element[] => {
    const { reference, vertices, parts, linear } = cell;
    for (const [corner, vertex] of vertices.entries()) points.set(vertex, affinePoint(cell, reference.corners[corner]));
    const sides = reference.sides.flatMap((side, i) =>
      parts[i] < 0
        ? []
        : [
            {
              kind: kinds[family][dimension - 1],
              nodes: inOrder(side.map((corner) => vertices[corner])),
              names: aligned.naming.parts[parts[i]].names,
            },
          ],
    );
    const [first, second, ...rest] = inOrder(vertices);
    return [
      {
        kind: kinds[family][dimension],
        nodes: linear.determinant > 0 ? [first, second, ...rest] : [second, first, ...rest],
      },
      ...sides,
    ];
  });
  return buildMesh(dimension, (node) => points.get(node) as Vector, elements);
}
