// A mesh as plain data.
import * as v from 'valibot';
import { object } from '../core/schema';

/** The most corners of each kind of element, and its dimension. */
export const elementKinds = {
  point: { corners: 1, dimension: 0 },
  line: { corners: 2, dimension: 1 },
  triangle: { corners: 3, dimension: 2 },
  quadrilateral: { corners: 4, dimension: 2 },
  tetrahedron: { corners: 4, dimension: 3 },
  hexahedron: { corners: 8, dimension: 3 },
  polygon: { corners: Infinity, dimension: 2 },
  polyhedron: { corners: Infinity, dimension: 3 },
};

export type ElementKind = keyof typeof elementKinds;

/** Elements of one kind and order. */
export interface ElementBlock {
  kind: ElementKind;
  /** More than the kind's corners in a second-order mesh. */
  nodesPerElement: number;
  /** Node indices from 0, element after element, in Gmsh's order: the corners, then the middles of the edges. */
  nodes: ArrayLike<number>;
  /** Of each polyhedron in the block: the corners round each face, counted from 0 within the element. */
  faces?: number[][];
}

export interface MeshGroup {
  /** 0 for points, 1 for lines, 2 for surfaces, 3 for volumes. */
  dimension: number;
  /** Element numbers, counted from 0 through the blocks in order. */
  elements: ArrayLike<number>;
}

/** Cells may run either way round. An element may belong to several groups, or to none. */
export interface Mesh {
  type: 'mesh';
  dimension: 2 | 3;
  /** x, y and, in three dimensions, z of each node in turn. */
  coordinates: ArrayLike<number>;
  blocks: ElementBlock[];
  groups: Record<string, MeshGroup>;
}

const nodeCounts: Partial<Record<ElementKind, number[]>> = {
  point: [1],
  line: [2, 3],
  triangle: [3, 6],
  quadrilateral: [4, 8, 9],
  tetrahedron: [4, 10],
  hexahedron: [8, 20, 27],
};

const mostCorners = 256;

function allPass(values: ArrayLike<number>, test: (value: number) => boolean): boolean {
  for (let i = 0; i < values.length; i++) if (!test(values[i])) return false;
  return true;
}

const allBelow = (values: ArrayLike<number>, count: number): boolean =>
  allPass(values, (value) => Number.isInteger(value) && value >= 0 && value < count);

export function elementCount(block: ElementBlock): number {
  return block.nodes.length / block.nodesPerElement;
}

export const cornerCount = (block: ElementBlock): number =>
  Math.min(elementKinds[block.kind].corners, block.nodesPerElement);

function findBlockFault(block: ElementBlock): string | undefined {
  const { kind, nodesPerElement, faces } = block;
  const counts = nodeCounts[kind];
  const least = elementKinds[kind].dimension + 1;
  const isCountKnown =
    counts?.includes(nodesPerElement) ??
    (Number.isInteger(nodesPerElement) && nodesPerElement >= least && nodesPerElement <= mostCorners);
  if (!isCountKnown || !Number.isInteger(elementCount(block))) {
    return `whose elements do not have ${counts?.join(' or ') ?? `${least} to ${mostCorners}`} nodes each.`;
  }
  if (kind !== 'polyhedron') return faces && 'with faces, which only polyhedra take.';
  const isValid =
    faces && faces.length > 3 && faces.every((face) => face.length > 2 && allBelow(face, nodesPerElement));
  return isValid ? undefined : `that needs faces: lists of three or more corners from 0 to ${nodesPerElement - 1}.`;
}

function findFault({ dimension, coordinates, blocks, groups }: Mesh): string | undefined {
  const nodes = coordinates.length / dimension;
  if (!Number.isInteger(nodes)) return `has ${coordinates.length} coordinates; expected ${dimension} per node.`;
  if (!allPass(coordinates, Number.isFinite)) return 'has a coordinate that is not a finite number.';
  let elements = 0;
  for (const block of blocks) {
    const { kind } = block;
    const fault = findBlockFault(block);
    if (fault) return `has a ${kind} block ${fault}`;
    if (!allBelow(block.nodes, nodes)) return `has a ${kind} with a node outside 0 to ${nodes - 1}.`;
    elements += elementCount(block);
  }
  const broken = Object.keys(groups).find((name) => !allBelow(groups[name].elements, elements));
  return broken === undefined ? undefined : `has a group "${broken}" with an element outside 0 to ${elements - 1}.`;
}

const numbers = v.custom<ArrayLike<number>>(
  (input) => Array.isArray(input) || (ArrayBuffer.isView(input) && 'length' in input),
  'an array of numbers',
);

export const meshSchema = v.pipe(
  object({
    type: v.literal('mesh'),
    dimension: v.picklist([2, 3]),
    coordinates: numbers,
    blocks: v.array(
      object({
        kind: v.picklist(Object.keys(elementKinds) as ElementKind[]),
        nodesPerElement: v.number(),
        nodes: numbers,
        faces: v.optional(v.array(v.array(v.number()))),
      }),
    ),
    groups: v.record(
      v.string(),
      object({ dimension: v.picklist([0, 1, 2, 3]) as v.GenericSchema<number>, elements: numbers }),
    ),
  }),
  v.check(
    (mesh) => findFault(mesh) === undefined,
    ({ input }) => `!${findFault(input as Mesh)}`,
  ),
);
