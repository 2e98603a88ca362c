// Views of fields that are known on structured grids, straight or mapped.

import { range } from '../core/arrays';
import { lazily } from '../core/memo';
import type { Point, Point3 } from '../core/schema';
import { kuhnSimplices } from '../geometry/grids/grid-cells';
import { indexBoxes } from '../geometry/plane/box-index';
import { type Box, cross, minus } from '../geometry/plane/vector';
import type { EdgeStyle, Mark, SurfaceView, Tessellation, VolumeView } from './view';

/** A mapped grid. It is drawn by linear interpolation, so about 100 nodes each way suit a picture. */
export interface GridBlock {
  counts: [number, number];
  pointAt(i: number, j: number): Point;
  valueAt(field: string, i: number, j: number): number;
  /** The styles of the sides j = 0, i = last, j = last and i = 0. Null is a side inside the domain. Default 'plain'. */
  sides?: (EdgeStyle | null)[];
}

type SurfaceSettings = Pick<SurfaceView, 'title' | 'fields'> & Partial<Omit<SurfaceView, 'type' | 'tessellate'>>;

function atNodes<Value>({ counts: [across, up] }: GridBlock, read: (i: number, j: number) => Value): Value[] {
  return range(across * up).map((node) => read(node % across, Math.floor(node / across)));
}

/** Samples a tessellation by linear interpolation. */
function linearSampler({ points, triangles, values }: Tessellation): SurfaceView['sample'] {
  const cornersOf = (triangle: number): Point[] =>
    Array.from(triangles.subarray(3 * triangle, 3 * triangle + 3), (p): Point => [points[2 * p], points[2 * p + 1]]);
  const find = indexBoxes(
    range(triangles.length / 3).map((triangle): Box => {
      const [xs, ys] = [0, 1].map((axis) => cornersOf(triangle).map((corner) => corner[axis]));
      const slack = 1e-9 * (Math.max(...xs) - Math.min(...xs) + Math.max(...ys) - Math.min(...ys));
      return [Math.min(...xs) - slack, Math.min(...ys) - slack, Math.max(...xs) + slack, Math.max(...ys) + slack];
    }),
  );
  return (field, at) => {
    const all = values(field);
    return Float64Array.from(range(at.length / 2), (i) => {
      const [x, y] = [at[2 * i], at[2 * i + 1]];
      for (const triangle of find([x, y, x, y])) {
        const arms = cornersOf(triangle).map((corner) => minus(corner, [x, y]));
        const areas = arms.map((_, k) => cross(arms[(k + 1) % 3], arms[(k + 2) % 3]));
        const total = areas[0] + areas[1] + areas[2];
        if (areas.every((area) => area > -1e-9 * total)) {
          return areas.reduce((sum, area, k) => sum + (area / total) * all[triangles[3 * triangle + k]], 0);
        }
      }
      return NaN;
    });
  };
}

function tessellateBlocks(blocks: GridBlock[]): Tessellation {
  const points = blocks.flatMap((block) => atNodes(block, block.pointAt));
  const triangles: number[] = [];
  const add = (a: number, b: number, c: number): void => {
    const area = cross(minus(points[b], points[a]), minus(points[c], points[a]));
    if (area !== 0) triangles.push(a, area > 0 ? b : c, area > 0 ? c : b);
  };
  let first = 0;
  for (const { counts } of blocks) {
    const [across, up] = counts;
    for (let node = first; node < first + across * (up - 1); node++) {
      if ((node - first + 1) % across === 0) continue;
      add(node, node + 1, node + across + 1);
      add(node, node + across + 1, node + across);
    }
    first += across * up;
  }
  const known = new Map<string, Float64Array>();
  return {
    points: Float64Array.from(points.flat()),
    triangles: Int32Array.from(triangles),
    values(field) {
      const values =
        known.get(field) ??
        Float64Array.from(blocks.flatMap((block) => atNodes(block, (i, j) => block.valueAt(field, i, j))));
      known.set(field, values);
      return values;
    },
  };
}

const rowOf = (block: GridBlock, j: number): Point[] => range(block.counts[0]).map((i) => block.pointAt(i, j));
const columnOf = (block: GridBlock, i: number): Point[] => range(block.counts[1]).map((j) => block.pointAt(i, j));

function sideMarks(block: GridBlock): Mark[] {
  const [across, up] = block.counts;
  const paths = [
    rowOf(block, 0),
    columnOf(block, across - 1),
    rowOf(block, up - 1).reverse(),
    columnOf(block, 0).reverse(),
  ];
  const loop = paths.flat().map((point) => minus(point, paths[0][0]));
  const isClockwise = loop.reduce((sum, point, i) => sum + cross(point, loop[(i + 1) % loop.length]), 0) < 0;
  return paths.flatMap((path, side): Mark[] => {
    const style = block.sides ? block.sides[side] : 'plain';
    return style ? [{ type: 'edge', style, path: isClockwise ? path.reverse() : path }] : [];
  });
}

/** A view of blocks that tile a domain. Give `sample` where the solver has a better one than linear interpolation. */
export function gridView(blocks: GridBlock[], settings: SurfaceSettings): SurfaceView {
  // A probe needs neither, if the solver has its own `sample`.
  const tessellate = lazily(() => tessellateBlocks(blocks));
  const sampler = lazily(() => linearSampler(tessellate()));
  return {
    type: 'surface',
    tessellate,
    sample: (field, points) => sampler()(field, points),
    meshLines: () =>
      blocks.flatMap((block) => [
        ...range(block.counts[1]).map((j) => rowOf(block, j)),
        ...range(block.counts[0]).map((i) => columnOf(block, i)),
      ]),
    marks: () => blocks.flatMap(sideMarks),
    singularPoints: [],
    ...settings,
  };
}

/** A mapped grid in space. About 30 nodes each way suit a picture and a file. */
export interface VolumeBlock {
  counts: [number, number, number];
  pointAt(i: number, j: number, k: number): Point3;
  valueAt(field: string, i: number, j: number, k: number): number;
}

export function volumeGridView(
  { counts: [nx, ny, nz], pointAt, valueAt }: VolumeBlock,
  settings: Omit<VolumeView, 'type' | 'tessellate'>,
): VolumeView {
  const tessellate: VolumeView['tessellate'] = () => {
    const nodes = range(nx * ny * nz).map((n): Point3 => [n % nx, Math.floor(n / nx) % ny, Math.floor(n / (nx * ny))]);
    const offsets = kuhnSimplices(3)
      .flat()
      .map((corner) => (corner & 1) + nx * ((corner >> 1) & 1) + nx * ny * (corner >> 2));
    const cells = nodes.flatMap(([i, j, k], n) =>
      i + 1 < nx && j + 1 < ny && k + 1 < nz ? offsets.map((step) => n + step) : [],
    );
    return {
      points: Float64Array.from(nodes.flatMap((node) => pointAt(...node))),
      cells: Int32Array.from(cells),
      values: (field) => Float64Array.from(nodes, (node) => valueAt(field, ...node)),
    };
  };
  return { type: 'volume', tessellate, ...settings };
}
