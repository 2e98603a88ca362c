// The part of a plate's problem file that the editor can change.
import type { Mesh, Point, Shape } from 'nabla4';
import type { Edge } from './edges';

/** What the user typed, if that is not a number. It may be an expression. */
export type Entry = number | string;

export interface Plate {
  kind: 'plate';
  shape: Shape | Mesh;
  material: { E: Entry; nu: Entry; thickness: Entry };
  edges: Record<string, string>;
  supports: { type: 'point'; at: Point }[];
  loads: [{ type: 'pressure'; value: Entry }, ...{ type: 'point'; at: Point; force: Entry }[]];
}

export const conditionOf = ({ edges }: Plate, { names }: Edge): string =>
  edges[names.find((name) => Object.hasOwn(edges, name)) ?? 'default'] ?? 'free';

export const firstPlate = (): Plate => ({
  kind: 'plate',
  shape: {
    type: 'polygon',
    points: [
      [0, 0],
      [9, 0],
      [9, 3.5],
      [7, 6],
      [0, 6],
    ],
    holes: [{ type: 'circle', center: [2.2, 4], radius: 0.7 }],
  },
  material: { E: 30e9, nu: 0.2, thickness: 0.22 },
  edges: { edge4: 'clamped', edge0: 'simple', edge3: 'simple' },
  supports: [{ type: 'point', at: [7.5, 3] }],
  loads: [
    { type: 'pressure', value: 8000 },
    { type: 'point', at: [4.5, 2], force: 40000 },
  ],
});
