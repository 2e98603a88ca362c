// Collects elements into a mesh.
import { remember } from '../../core/memo';
import type { Vector } from '../../numerics/polynomials/vector';
import type { ElementKind, Mesh } from '../mesh';

export interface Element {
  kind: ElementKind;
  nodes: number[];
  faces?: number[][];
  /** The names of its groups. Those that every domain has are left out. */
  names?: readonly string[];
}

/** Only the points that elements use become nodes. */
export function buildMesh(dimension: 2 | 3, pointOf: (node: number) => Vector, elements: Element[]): Mesh {
  const numbers = new Map<number, number>();
  const alike = new Map<string, Element[]>();
  for (const element of elements)
    remember(alike, `${element.kind} ${element.nodes.length} ${element.faces?.join(' ')}`, () => []).push(element);
  const blocks = [...alike.values()].map((list) => {
    const [{ kind, nodes, faces }] = list;
    const renumbered = list.flatMap((element) =>
      element.nodes.map((node) => remember(numbers, node, () => numbers.size)),
    );
    return { kind, nodesPerElement: nodes.length, nodes: renumbered, ...(faces && { faces }) };
  });
  const groups = new Map<string, { dimension: number; elements: number[] }>();
  [...alike.values()].flat().forEach(({ names = [] }, element) => {
    for (const name of names)
      if (name !== 'default' && name !== 'outer')
        remember(groups, name, () => ({ dimension: dimension - 1, elements: [] })).elements.push(element);
  });
  const coordinates = [...numbers.keys()].flatMap((node) => pointOf(node).slice(0, dimension));
  return { type: 'mesh', dimension, coordinates, blocks, groups: Object.fromEntries(groups) };
}
