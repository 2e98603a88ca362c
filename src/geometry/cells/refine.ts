// Ways to refine a cell mesh: toward vertices, toward edges, and in chosen cells.
import type { Segment } from '../meshing/arrangement';
import { norm, radians, turn } from '../plane/vector';
import { type Cell, type CellMesh, sideCorners } from './cell-mesh';

/** Each layer of cells round a vertex is this fraction of the one outside it. From 0.25 to 0.4 all do about as well. */
export const layerRatio = 0.3;
const widestTip = radians(65);

/** Splits each edge where `fraction` says, given its ends and its first cell. */
function splitBy(mesh: CellMesh, fraction: (low: number, high: number, cell: Cell, side: number) => number): CellMesh {
  return mesh.split(
    mesh.edges.firstSides.map((k) => {
      const cell = mesh.cells[Math.floor(k / 3)];
      return fraction(cell.vertices[sideCorners[k % 3][0]], cell.vertices[sideCorners[k % 3][1]], cell, k % 3);
    }),
  );
}

/** Makes ready for layers: no edge joins two of the vertices, and no cell has a wide angle at one. */
export function isolateVertices(start: CellMesh, vertices: ReadonlySet<number>): CellMesh {
  let mesh = splitBy(start, (low, high) => (vertices.has(low) && vertices.has(high) ? 0.5 : 0));
  for (let pass = 0, before: CellMesh | undefined; pass < 3 && mesh !== before; pass++) {
    const fractions = new Float64Array(mesh.edges.firstSides.length);
    mesh.cells.forEach(({ vertices: own, corners, triangle }, i) => {
      const k = own.findIndex((vertex) => vertices.has(vertex));
      if (k < 0) return;
      const [toLow, toHigh] = sideCorners[2 - k].map((end) => mesh.chord(triangle, corners[k], corners[end]));
      if (Math.abs(turn(toLow, toHigh)) <= widestTip) return;
      // The bisector divides the opposite side in the ratio of the other two.
      const fraction = Math.min(0.7, Math.max(0.3, norm(toLow) / (norm(toLow) + norm(toHigh))));
      fractions[mesh.edges.ofCells[3 * i + 2 - k]] = fraction;
    });
    [before, mesh] = [mesh, mesh.split(fractions)];
  }
  return mesh;
}

/** Adds the given number of geometric layers round each isolated vertex. */
export function addLayers(start: CellMesh, layers: ReadonlyMap<number, number>): CellMesh {
  let mesh = start;
  for (let layer = 1, before: CellMesh | undefined; mesh !== before; layer++) {
    const wants = (vertex: number): boolean => (layers.get(vertex) ?? 0) >= layer;
    [before, mesh] = [mesh, splitBy(mesh, (low, high) => (wants(low) ? layerRatio : wants(high) ? 1 - layerRatio : 0))];
  }
  return mesh;
}

/** Lines the chosen segments with long, thin cells of about the given width, wherever the cells are much wider. */
export function addStrips(start: CellMesh, isLined: (segment: Segment) => boolean, width: number): CellMesh {
  const onLining = new Set<number>();
  const isLining = (mesh: CellMesh, cell: Cell, side: number): boolean => {
    const segment = mesh.segmentAlong(cell, side);
    return segment !== undefined && isLined(segment);
  };
  for (const cell of start.cells) {
    sideCorners.forEach((ends, side) => {
      if (isLining(start, cell, side)) for (const end of ends) onLining.add(cell.vertices[end]);
    });
  }
  const leavesLining = (mesh: CellMesh, cell: Cell, side: number): boolean =>
    !isLining(mesh, cell, side) && mesh.sideLength(cell, side) > 2.5 * width;
  const parted = splitBy(start, (low, high, cell, side) =>
    onLining.has(low) && onLining.has(high) && leavesLining(start, cell, side) ? 0.5 : 0,
  );
  return splitBy(parted, (low, high, cell, side) => {
    if (onLining.has(low) === onLining.has(high) || !leavesLining(parted, cell, side)) return 0;
    const fraction = width / parted.sideLength(cell, side);
    return onLining.has(low) ? fraction : 1 - fraction;
  });
}

/** Quarters the chosen cells. A neighbour is cut along its longest side too, which keeps the angles good. */
export function refineCells(mesh: CellMesh, chosen: Iterable<number>): CellMesh {
  const { ofCells, firstSides } = mesh.edges;
  const fractions = new Float64Array(firstSides.length);
  for (const cell of chosen) for (let side = 0; side < 3; side++) fractions[ofCells[3 * cell + side]] = 0.5;
  for (let isChanged = true; isChanged; ) {
    isChanged = false;
    mesh.cells.forEach((cell, i) => {
      if (fractions[ofCells[3 * i]] + fractions[ofCells[3 * i + 1]] + fractions[ofCells[3 * i + 2]] === 0) return;
      const lengths = [0, 1, 2].map((side) => mesh.sideLength(cell, side));
      const longest = ofCells[3 * i + lengths.indexOf(Math.max(...lengths))];
      isChanged ||= fractions[longest] === 0;
      fractions[longest] = 0.5;
    });
  }
  return mesh.split(fractions);
}
