// The mesh of a sphere in both fluids, and where its nodes go as the drop deforms.

import { plus } from '../../core/arrays';
import type { Point } from '../../core/schema';
import { radians } from '../../geometry/plane/vector';
import { QuadMesh, within } from '../../methods/quads/quad-mesh';
import type { QuadSpace } from '../../methods/quads/space';
import { meshRelaxer, strainOf } from '../../methods/stream-vorticity/relax-mesh';
import { type ExteriorCondition, exteriorQuads, rays, sine, wakeOf } from '../body-flow/exterior';
import { interiorQuads } from '../body-flow/interior';
import type { DropParameters } from './balance';
import { outlineOf } from './outline';

/** Nodes that fit a shape: their x by cells, and then their y. */
export interface Placement {
  shape: Float64Array;
  nodes: Float64Array;
  /** Whether they have had to be relaxed. */
  isRelaxed: boolean;
}

/** Up to this, a mesh that has moved along its rays is good enough. */
const mostDistortion = 2;

/** Each node follows the end of its ray: inside by its radius, and outside by a share that fades out at `reach`. */
export class Deformation {
  readonly sphere: Placement;
  private readonly crowding: number;
  private readonly angles: number[];
  private readonly rays: Int32Array;
  private readonly shares: Float64Array;
  private readonly outlines = new WeakMap<Float64Array, Point[]>();
  private relax: ReturnType<typeof meshRelaxer> | undefined;

  constructor(
    private readonly space: QuadSpace<ExteriorCondition>,
    { reach, crowding }: SphereMesh,
  ) {
    this.crowding = crowding;
    const { mesh, rule, metrics } = space;
    const { n, points } = rule;
    const places = metrics.x.length;
    const numbers = new Map<number, number>();
    [this.rays, this.shares] = [new Int32Array(places), new Float64Array(places)];
    mesh.quads.forEach(({ box, region }, cell) => {
      const shares = points.map((t) => (region ? within(box[0], t) : 1 - within(box[0], t) / Math.log(reach)));
      points.forEach((t, j) => {
        const [angle, first] = [within(box[1], t), (cell * n + j) * n];
        if (!numbers.has(angle)) numbers.set(angle, numbers.size);
        this.rays.fill(numbers.get(angle) as number, first, first + n);
        for (let i = 0; i < n; i++) this.shares[first + i] = shares[i] > 1e-12 ? shares[i] : 0;
      });
    });
    this.angles = [...numbers.keys()];
    this.sphere = { shape: new Float64Array(1), nodes: new Float64Array(2 * places), isRelaxed: false };
    this.sphere.nodes.set(metrics.x);
    this.sphere.nodes.set(metrics.y, places);
  }

  private outlineAt(shape: Float64Array): Point[] {
    if (!this.outlines.has(shape)) this.outlines.set(shape, this.angles.map(outlineOf(shape, this.crowding)));
    return this.outlines.get(shape) as Point[];
  }

  move(from: Placement, shape: Float64Array): Placement {
    const { rays, shares } = this;
    const [before, after, nodes] = [this.outlineAt(from.shape), this.outlineAt(shape), from.nodes.slice()];
    for (const part of [0, 1]) {
      const moves = Float64Array.from(after, (point, ray) => point[part] - before[ray][part]);
      for (let q = 0, k = part * rays.length; q < rays.length; q++, k++) nodes[k] += shares[q] * moves[rays[q]];
    }
    return { ...from, shape, nodes };
  }

  /** Moves the nodes, and relaxes them if they need it. A move that would fold a cell is halved. */
  follow(from: Placement, shape: Float64Array, halvings = 2): Placement | undefined {
    const { space, shares } = this;
    const moved = this.move(from, shape);
    if (!from.isRelaxed && strainOf(space, moved.nodes).distortion < mostDistortion) return moved;
    this.relax ??= meshRelaxer(space, (q) => shares[q] % 1 === 0);
    const nodes = this.relax(moved.nodes);
    if (nodes || halvings === 0) return nodes && { shape, nodes, isRelaxed: true };
    const middle = shape.map((value, k) => (value + (from.shape[k] ?? 0)) / 2);
    const halfway = this.follow(from, middle, halvings - 1);
    return halfway && this.follow(halfway, shape, halvings - 1);
  }

  /** A placement on a coarser space, on this one. */
  adopt(coarse: QuadSpace<ExteriorCondition>, { shape, nodes, isRelaxed }: Placement): Placement {
    if (!isRelaxed) return this.move(this.sphere, shape);
    const { space, sphere, rays, shares } = this;
    const [outline, placed] = [this.outlineAt(shape), sphere.nodes.slice()];
    [coarse.metrics.x, coarse.metrics.y].forEach((old, part) => {
      const own = placed.subarray(part * rays.length, (part + 1) * rays.length);
      own.set(
        plus(own, 1, space.resample(coarse, plus(nodes.subarray(part * old.length).slice(0, old.length), -1, old))),
      );
      // The coarser polynomials miss the surface a little.
      const misses = new Float64Array(outline.length);
      for (let q = 0; q < rays.length; q++) if (shares[q] === 1) misses[rays[q]] = outline[rays[q]][part] - own[q];
      for (let q = 0; q < rays.length; q++) own[q] += shares[q] * misses[rays[q]];
    });
    return { shape, nodes: placed, isRelaxed };
  }
}

export interface SphereMesh {
  mesh: QuadMesh<ExteriorCondition>;
  reach: number;
  /** How much denser the shape's modes are at the rear. */
  crowding: number;
}

/** Where viscous stress outweighs surface tension, the rear has a dimple or a sharp rim, with a small flow of its own. */
export const hasSharpRear = ({ reynolds, weber }: DropParameters): boolean => weber > reynolds && weber > 1;

export function sphereMesh(
  parameters: DropParameters,
  tolerance: number,
  isSharp = hasSharpRear(parameters),
): SphereMesh {
  const { rings, angleAt } = wakeOf(parameters.reynolds, true, tolerance);
  if (isSharp && rings[1] > 0.3) rings.splice(1, 0, 0.15);
  const angles = [...rays(), ...(isSharp ? [8, 25, 44].map(radians) : [])].sort((a, b) => a - b);
  const polar = (radius: number, angle: number): Point => [radius * Math.cos(angle), radius * sine(angle)];
  const outside = (u: number, v: number): Point => polar(Math.exp(u), angleAt(u, v));
  const quads = [
    ...exteriorQuads(outside, [rings, angles], { style: 'surface', isSlip: true }, true),
    ...interiorQuads((v) => polar(1, v), [rings, angles], parameters, isSharp ? 0.15 : undefined),
  ];
  const reach = Math.exp(rings.find((u) => u > 2.2) as number);
  return { mesh: new QuadMesh(quads), reach, crowding: isSharp ? 2.2 : 1 };
}
