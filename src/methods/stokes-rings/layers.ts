// The single and the double layer of Stokes flow on a surface of revolution above a wall, at unit viscosity.
import type { Point } from '../../core/schema';
import { gaussLegendre, type QuadratureRule } from '../../numerics/quadrature/gauss';
import { withWorkspace } from '../../wasm/workspace';
import type { Blend, Meridian, MeridianPoint } from './meridian';

/**
 * Matrices by rows. Rows 2t and 2t + 1 give the radial and the axial velocity at target t. Columns 2k and 2k + 1 take
 * those parts of a density at node k; in `normal`, column k takes the size of a force along the normal.
 */
export interface Layers {
  single: Float64Array;
  double: Float64Array;
  normal: Float64Array;
}

interface Source extends MeridianPoint {
  blend: Blend;
  weight: number;
}

/** A piece nearer to the target than this many of its lengths is halved. */
const clearance = 1.2;
const deepest = 24;

class Rules {
  private readonly regular: QuadratureRule;
  private readonly singular: QuadratureRule;
  private readonly wholes: Source[][];

  constructor(
    private readonly meridian: Meridian,
    order: number,
  ) {
    [this.regular, this.singular] = [order, 3 * order - 2].map((count) => gaussLegendre(count, [0, 1]));
    this.wholes = Array.from({ length: meridian.last }, (_, node) => this.piece(node, 0, 1));
  }

  private source(node: number, t: number, weight: number, isCommon: boolean): Source {
    const blend = this.meridian.blendAt(node, t, isCommon);
    const { r, z, nr, nz, speed } = this.meridian.pointAt(blend);
    return { r, z, nr, nz, speed, blend, weight: weight * r * speed };
  }

  private piece(node: number, from: number, width: number): Source[] {
    const { points, weights } = this.regular;
    return Array.from(points, (t, q) => this.source(node, from + width * t, width * weights[q], width > 1 / 64));
  }

  /** `own` is the node that the target is, if any. */
  sourcesFor([r, z]: Point, own: number): Source[] {
    const sources: Source[] = [];
    const add = (node: number, from: number, width: number, depth: number): void => {
      const piece = depth === 0 ? this.wholes[node] : this.piece(node, from, width);
      const [left, right] = [piece[piece.length / 2 - 1], piece[piece.length / 2]];
      const length = width * left.speed;
      const end = node === own && from === 0 ? 0 : node + 1 === own && from + width === 1 ? 1 : -1;
      // Beside the target, the piece must be short against the distance to the axis and to the image.
      const gap =
        end < 0
          ? Math.sqrt(((left.r + right.r) / 2 - r) ** 2 + ((left.z + right.z) / 2 - z) ** 2)
          : Math.min(r || Infinity, 2 * z) / 1.5;
      if (gap < clearance * length && depth < deepest) {
        for (const half of [0, 0.5]) add(node, from + half * width, width / 2, depth + 1);
      } else if (end < 0) sources.push(...piece);
      else {
        // The fourth power crowds the points toward the logarithm at the target.
        const { points, weights } = this.singular;
        for (let q = 0; q < points.length; q++) {
          sources.push(
            this.source(
              node,
              Math.abs(end - width * points[q] ** 4),
              4 * width * points[q] ** 3 * weights[q],
              depth < 6,
            ),
          );
        }
      }
    };
    for (let node = 0; node < this.meridian.last; node++) add(node, 0, 1, 0);
    return sources;
  }
}

/** The kernels at a target for each source, as `wallRings` writes them. */
export function ringKernels([r, z]: Point, sources: Pick<MeridianPoint, 'r' | 'z' | 'nr' | 'nz'>[]): Float64Array {
  return withWorkspace((workspace) => {
    const [input, out] = [workspace.floats(4 * sources.length), workspace.floats(8 * sources.length)];
    const view = workspace.floatView(input, 4 * sources.length);
    for (let k = 0; k < sources.length; k++) {
      view[4 * k] = sources[k].r;
      view[4 * k + 1] = sources[k].z;
      view[4 * k + 2] = sources[k].nr;
      view[4 * k + 3] = sources[k].nz;
    }
    workspace.kernels.wallRings(r, z, sources.length, input, out);
    return workspace.getFloats(out, 8 * sources.length);
  });
}

/** At points off the surface, or by default at its nodes, where the double layer is the principal value. `order` is the even number of Gauss points on a piece. */
export function layersOf(meridian: Meridian, order: number, points?: Point[]): Layers {
  const [rules, count, targets] = [new Rules(meridian, order), meridian.last + 1, points ?? meridian.points];
  const [single, double, normal] = [2, 2, 1].map((parts) => new Float64Array(2 * targets.length * parts * count));
  targets.forEach((target, t) => {
    if (target[1] <= 0) return;
    const sources = rules.sourcesFor(target, points ? -1 : t);
    const kernels = ringKernels(target, sources);
    for (let s = 0; s < sources.length; s++) {
      const { blend, weight, r, z, nr, nz } = sources[s];
      // This near, the stress kernel is all rounding error, and its true share is negligible.
      if (Math.abs(r - target[0]) + Math.abs(z - target[1]) < 3e-8 * target[1]) kernels.fill(0, 8 * s + 4, 8 * s + 8);
      for (let k = 0; k < 6; k++) {
        const node = meridian.nodeOf(blend.first + k);
        const axial = weight * blend.values[k];
        const radial = node === blend.first + k ? axial : -axial;
        for (let part = 0, at = 8 * s; part < 2; part++, at += 2) {
          const entry = (2 * t + part) * count + node;
          single[2 * entry] += radial * kernels[at];
          single[2 * entry + 1] += axial * kernels[at + 1];
          double[2 * entry] += radial * kernels[at + 4];
          double[2 * entry + 1] += axial * kernels[at + 5];
          normal[entry] += axial * (kernels[at] * nr + kernels[at + 1] * nz);
        }
      }
    }
    if (points) return;
    // A uniform pressure moves nothing, and a closed surface that moves rigidly has half of its velocity as its double
    // layer. Taking the target's own density out of each integral makes both exact.
    for (const row of [2 * t, 2 * t + 1]) {
      let [pressure, rigid] = [0, row % 2 === 0 ? 0 : -0.5];
      for (let node = 0; node < count; node++) {
        pressure += normal[row * count + node];
        rigid += double[2 * (row * count + node) + 1];
      }
      normal[row * count + t] -= pressure;
      if (!meridian.isAttached) double[2 * (row * count + t) + 1] -= rigid;
    }
  });
  return { single, double, normal };
}
