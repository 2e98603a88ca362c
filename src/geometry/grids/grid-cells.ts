// An aligned domain cut into boxes, or into their simplices.

import { range } from '../../core/arrays';
import { checkLimit, limits } from '../../core/limits';
import { along, mean, type Vector } from '../../numerics/polynomials/vector';
import { type Cell, cellOf, Placer } from '../mapped/cell';
import { MappedMesh } from '../mapped/mapped-mesh';
import { referenceOf } from '../mapped/reference';
import { type AlignedDomain, gridPoint, multiIndices } from './lines';

/** Kuhn's simplices of a cube: the paths along its edges from corner 0 to the opposite one. */
export function kuhnSimplices(dimension: number): number[][] {
  return range(dimension).reduce(
    (paths) =>
      paths.flatMap((path) =>
        range(dimension).flatMap((axis) => {
          const last = path[path.length - 1];
          return last & (1 << axis) ? [] : [[...path, last | (1 << axis)]];
        }),
      ),
    [[0]],
  );
}

export function gridCells(domain: AlignedDomain, lines: number[][], family: 'simplex' | 'cube'): MappedMesh {
  const dimension = lines.length;
  const [cube, reference] = [referenceOf('cube', dimension), referenceOf(family, dimension)];
  const counts = lines.map((line) => line.length - 1);
  const shapes = family === 'cube' ? [range(cube.corners.length)] : kuhnSimplices(dimension);
  checkLimit(
    counts.reduce((a, b) => a * b, shapes.length),
    limits.cells,
    'cells',
    'Choose a larger meshSize.',
  );
  // For each side of each shape, the side of the cube that holds it, or −1.
  const holders = shapes.map((shape) =>
    reference.sides.map((side) =>
      cube.sides.findIndex((whole) => side.every((corner) => whole.includes(shape[corner]))),
    ),
  );
  const vertexOf = ([i, j, k]: Vector): number => i + lines[0].length * (j + (lines[1]?.length ?? 0) * k);
  const boxes = multiIndices(counts).filter((index) =>
    domain.contains(mean([gridPoint(lines, index), gridPoint(lines, along(index, [1, 1, 1]))])),
  );
  const isKept = new Set(boxes.map(vertexOf));
  const placer = new Placer();
  const cells = boxes.flatMap((index): Cell[] => {
    const nodes = cube.corners.map((corner) => along(index, corner));
    const points = nodes.map((node) => gridPoint(lines, node));
    const parts = cube.sides.map((corners, side) => {
      const beyond: Vector = [...index];
      beyond[side >> 1] += side % 2 === 0 ? -1 : 1;
      return beyond[side >> 1] >= 0 && isKept.has(vertexOf(beyond))
        ? -1
        : domain.partAt(mean(corners.map((corner) => points[corner])), side);
    });
    return shapes.map((shape, i) =>
      cellOf(
        placer.between(
          reference,
          shape.map((corner) => points[corner]),
        ),
        shape.map((corner) => vertexOf(nodes[corner])),
        holders[i].map((side) => parts[side] ?? -1),
      ),
    );
  });
  return new MappedMesh(
    cells,
    lines.reduce((product, line) => product * line.length, 1),
    domain.naming,
  );
}
