// From the contents of a Gmsh file to a mesh: merges duplicates, names the groups and finds the dimension.
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import { formatNumber } from '../../core/text';
import { type ElementBlock, elementKinds, type Mesh, type MeshGroup } from '../../geometry/mesh';
import { type Contents, IntegerList, keyOf, type RawBlock } from './contents';

const mostMemberships = 50_000_000;

/** The physical tags of an element, from its dimension and its owner. */
export type PhysicalTags = (dimension: number, owner: number) => readonly number[];

function mixBits(value: number): number {
  const mixed = Math.imul(value ^ (value >>> 15), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 3;
}

/** Keeps the first of the elements that share all their nodes. `numbers` gives each old element's new number. */
function mergeDuplicates({ kind, nodesPerElement, nodes: list, owners }: RawBlock): {
  block: ElementBlock;
  numbers: Int32Array;
} {
  const nodes = list.values;
  const hasNodesOf = (holder: number, other: number): boolean => {
    const held = nodes.subarray(holder, holder + nodesPerElement);
    return nodes.subarray(other, other + nodesPerElement).every((node) => held.includes(node));
  };
  const numbers = new Int32Array(owners.length);
  const hashes = new Int32Array(owners.length);
  // An open-addressed table of one more than each kept element's number, on a hash that ignores the nodes' order.
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * owners.length)));
  let kept = 0;
  for (let element = 0; element < owners.length; element++) {
    const start = element * nodesPerElement;
    let hash = 0;
    for (let i = 0; i < nodesPerElement; i++) hash = (hash + mixBits(nodes[start + i] + 1)) | 0;
    let slot = hash & (table.length - 1);
    for (; table[slot] > 0; slot = (slot + 1) & (table.length - 1)) {
      const other = (table[slot] - 1) * nodesPerElement;
      if (hashes[table[slot] - 1] === hash && hasNodesOf(start, other) && hasNodesOf(other, start)) break;
    }
    if (table[slot] === 0) {
      if (kept < element) nodes.copyWithin(kept * nodesPerElement, start, start + nodesPerElement);
      hashes[kept] = hash;
      table[slot] = ++kept;
    }
    numbers[element] = table[slot] - 1;
  }
  return { block: { kind, nodesPerElement, nodes: nodes.slice(0, kept * nodesPerElement) }, numbers };
}

function sortedSet({ values, length }: IntegerList): Int32Array {
  const sorted = values.subarray(0, length).sort();
  let kept = 0;
  for (let i = 0; i < length; i++) if (i === 0 || sorted[i] !== sorted[i - 1]) sorted[kept++] = sorted[i];
  return sorted.slice(0, kept);
}

/** A name that several dimensions use stays with the boundary's group, since conditions refer to that one. */
function nameGroups(members: Map<string, IntegerList>[], meshDimension: number): Record<string, MeshGroup> {
  const groups = new Map<string, MeshGroup>();
  for (const dimension of new Set([meshDimension - 1, 3, 2, 1, 0])) {
    for (const [name, elements] of members[dimension]) {
      let unique = name;
      while (groups.has(unique)) unique += ` (${['points', 'lines', 'surfaces', 'volumes'][dimension]})`;
      groups.set(unique, { dimension, elements: sortedSet(elements) });
    }
  }
  return Object.fromEntries(groups);
}

function planeCoordinates(coordinates: number[], cells: ElementBlock[]): Float64Array {
  const origin = 3 * cells[0].nodes[0];
  const reach = [0, 0, 0];
  for (const { nodes } of cells) {
    for (let i = 0; i < nodes.length; i++) {
      for (let axis = 0; axis < 3; axis++) {
        reach[axis] = Math.max(reach[axis], Math.abs(coordinates[3 * nodes[i] + axis] - coordinates[origin + axis]));
      }
    }
  }
  if (reach[2] > 1e-8 * Math.max(reach[0], reach[1]) + 1e-14 * Math.abs(coordinates[origin + 2])) {
    throw new InputError(
      `The Gmsh file has no volume elements, and its surface is not parallel to the xy plane: z varies by ${formatNumber(reach[2])}. ` +
        'Rotate a flat surface into that plane, or mesh the volume with "gmsh -3".',
    );
  }
  const plane = new Float64Array((2 * coordinates.length) / 3);
  for (let i = 0; i < plane.length; i++) plane[i] = coordinates[3 * (i >> 1) + (i & 1)];
  return plane;
}

export function assembleMesh(contents: Contents, physicalTags: PhysicalTags): Mesh {
  const blocks: ElementBlock[] = [];
  const members = [0, 1, 2, 3].map(() => new Map<string, IntegerList>());
  const listOf = (dimension: number, tag: number): IntegerList => {
    const name = contents.names.get(keyOf(dimension, tag)) || String(tag);
    const list = members[dimension].get(name) ?? new IntegerList();
    members[dimension].set(name, list);
    return list;
  };
  let first = 0;
  let memberships = 0;
  for (const raw of contents.blocks.values()) {
    if (raw.owners.length === 0) continue;
    const { dimension } = elementKinds[raw.kind];
    const { block, numbers } = mergeDuplicates(raw);
    const owners = raw.owners.values;
    let lists: IntegerList[] = [];
    for (let i = 0; i < numbers.length; i++) {
      if (i === 0 || owners[i] !== owners[i - 1]) {
        lists = physicalTags(dimension, owners[i]).map((tag) => listOf(dimension, tag));
      }
      memberships += lists.length;
      checkLimit(memberships, mostMemberships, 'members of groups');
      for (const list of lists) list.push(first + numbers[i]);
    }
    blocks.push(block);
    first += block.nodes.length / block.nodesPerElement;
  }

  const blocksOf = (dimension: number): ElementBlock[] =>
    blocks.filter(({ kind }) => elementKinds[kind].dimension === dimension);
  const dimension = blocksOf(3).length > 0 ? 3 : 2;
  if (blocksOf(dimension).length === 0) {
    throw new InputError(
      'The Gmsh file has no surface or volume elements. Mesh it with "gmsh -2". ' +
        'Once a model has any physical group, Gmsh saves only those, so add a Physical Surface too.',
    );
  }
  const coordinates =
    dimension === 3 ? new Float64Array(contents.coordinates) : planeCoordinates(contents.coordinates, blocksOf(2));
  return { type: 'mesh', dimension, coordinates, blocks, groups: nameGroups(members, dimension) };
}
