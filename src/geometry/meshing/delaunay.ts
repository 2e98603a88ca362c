// A constrained Delaunay triangulation, and the faces into which its constraints cut the plane.
import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { between, boxAround } from '../plane/vector';

/** Half-edge h belongs to triangle ⌊h/3⌋ and runs from corners[h] to corners[nextHalfEdge(h)]. Triangles run clockwise. */
export interface Delaunay {
  corners: Uint32Array;
  /** The same edge in the neighbouring triangle. */
  opposite: Int32Array;
  /** The constraint along each half-edge, or −1. */
  constraints: Int32Array;
  /** Each triangle's face: the loops that surround it. Triangles of one face share the array. */
  faces: (readonly number[])[];
}

export const nextHalfEdge = (h: number): number => (h % 3 === 2 ? h - 2 : h + 1);

/** Spreads from the outside inward. Crossing a constraint enters or leaves each loop that it is part of. */
function findFaces(
  { opposite, constraints }: Omit<Delaunay, 'faces'>,
  loopsAlong: (constraint: number) => readonly number[],
): (readonly number[])[] {
  const faces: (readonly number[])[] = new Array(opposite.length / 3);
  const doors: [triangle: number, face: readonly number[]][] = [[Math.floor(opposite.indexOf(-1) / 3), []]];
  for (const [first, face] of doors) {
    if (faces[first]) continue;
    faces[first] = face;
    const queue = [first];
    for (const triangle of queue) {
      for (let h = 3 * triangle; h < 3 * triangle + 3; h++) {
        const neighbor = Math.floor(opposite[h] / 3);
        if (neighbor < 0 || faces[neighbor]) continue;
        if (constraints[h] < 0) {
          faces[neighbor] = face;
          queue.push(neighbor);
        } else {
          const beyond = new Set(face);
          for (const loop of loopsAlong(constraints[h])) if (!beyond.delete(loop)) beyond.add(loop);
          doors.push([neighbor, [...beyond]]);
        }
      }
    }
  }
  return faces;
}

/** Four far points follow the given ones, so that every constraint has a triangle on each side. */
export function triangulate(
  points: readonly Point[],
  edges: readonly { from: number; to: number }[],
  loopsAlong: (constraint: number) => readonly number[],
  describe: (point: Point) => string,
): Delaunay {
  const [minX, minY, maxX, maxY] = boxAround(points, 2);
  const coordinates = new Float64Array(2 * points.length + 8);
  points.forEach((point, i) => {
    coordinates[2 * i] = point[0];
    coordinates[2 * i + 1] = point[1];
  });
  coordinates.set([minX, minY, maxX, minY, maxX, maxY, minX, maxY], 2 * points.length);
  const delaunator = new Delaunator(coordinates);
  const { triangles: corners, halfedges: opposite } = delaunator;

  const stride = points.length + 4;
  const byEnds = new Map(edges.map(({ from, to }, i) => [Math.min(from, to) * stride + Math.max(from, to), i]));
  const constraints = new Int32Array(corners.length);
  const findConstraints = (): boolean => {
    let found = 0;
    constraints.fill(-1);
    for (let h = 0; h < corners.length; h++) {
      const constraint =
        opposite[h] > h
          ? byEnds.get(Math.min(corners[h], corners[opposite[h]]) * stride + Math.max(corners[h], corners[opposite[h]]))
          : undefined;
      if (constraint === undefined) continue;
      constraints[h] = constraints[opposite[h]] = constraint;
      found++;
    }
    return found === edges.length;
  };
  if (!findConstraints()) {
    const constrainer = new Constrainautor(delaunator);
    for (const { from, to } of edges) {
      try {
        constrainer.constrainOne(from, to);
      } catch (cause) {
        throw new InputError(
          `Two edges, supports or load outlines almost touch at ${describe(between(points[from], points[to], 0.5))}, and cannot be meshed. Move them apart, or make them meet.`,
          { cause },
        );
      }
    }
    findConstraints();
  }
  return { corners, opposite, constraints, faces: findFaces({ corners, opposite, constraints }, loopsAlong) };
}
