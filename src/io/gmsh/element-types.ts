import type { ElementKind } from '../../geometry/mesh';

export interface ElementType {
  kind: ElementKind;
  nodesPerElement: number;
}

/** The first- and second-order elements, by their number in Gmsh's reference manual ("MSH file format"). */
export const elementTypes: Record<number, ElementType | undefined> = {
  1: { kind: 'line', nodesPerElement: 2 },
  2: { kind: 'triangle', nodesPerElement: 3 },
  3: { kind: 'quadrilateral', nodesPerElement: 4 },
  4: { kind: 'tetrahedron', nodesPerElement: 4 },
  5: { kind: 'hexahedron', nodesPerElement: 8 },
  8: { kind: 'line', nodesPerElement: 3 },
  9: { kind: 'triangle', nodesPerElement: 6 },
  10: { kind: 'quadrilateral', nodesPerElement: 9 },
  11: { kind: 'tetrahedron', nodesPerElement: 10 },
  12: { kind: 'hexahedron', nodesPerElement: 27 },
  15: { kind: 'point', nodesPerElement: 1 },
  16: { kind: 'quadrilateral', nodesPerElement: 8 },
  17: { kind: 'hexahedron', nodesPerElement: 20 },
};

export function describeUnreadType(type: number): string {
  if ([6, 7, 13, 14, 18, 19].includes(type)) {
    return `element type ${type} is a prism or a pyramid. Mesh the volume with tetrahedra or hexahedra.`;
  }
  return `element type ${type} is not a first- or second-order element. Mesh with "-order 1" or "-order 2".`;
}
