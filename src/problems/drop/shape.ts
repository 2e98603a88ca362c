// A drop's shape as a deformation of the plane that takes the unit circle to its meridian. The numbers of a shape are
// the logarithm of its size, a flattening, a bending, and then the modes cos 4θ, cos 5θ, … of the logarithm of its
// radius. So an ellipsoid takes two numbers, and a dimpled cap need not be star-shaped.
import type { Point } from '../../core/schema';
import { type Quad, QuadMesh, tensorQuads } from '../../methods/quads/quad-mesh';
import { type ExteriorCondition, exteriorQuads, onAxis, rays, sine, wakeOf } from '../body-flow/exterior';
import type { DropParameters } from './balance';

/** Moves the points of the sphere's mesh. Outside, the deformation fades out at the radius `reach`. */
export class Deformation {
  private readonly shares: Float64Array;
  private readonly cosines: Float64Array;

  constructor(
    private readonly x: Float64Array,
    private readonly y: Float64Array,
    reach: number,
  ) {
    this.shares = x.map((_, q) => Math.max(0, Math.min(1, 1 - Math.log(Math.hypot(x[q], y[q])) / Math.log(reach))));
    this.cosines = x.map((_, q) => x[q] / Math.hypot(x[q], y[q]) || 0);
  }

  apply(shape: ArrayLike<number>): [x: Float64Array, y: Float64Array] {
    const [x, y] = [this.x.slice(), this.y.slice()];
    for (let q = 0; q < x.length; q++) {
      const share = this.shares[q];
      if (share < 1e-12) continue;
      const c = this.cosines[q];
      let log = shape[0];
      for (let k = 3, before = 2 * c * c - 1, mode = c * (2 * before - 1); k < shape.length; k++) {
        const next = 2 * c * mode - before;
        before = mode;
        mode = next;
        log += shape[k] * mode;
      }
      const size = Math.exp(share * log);
      const widening = Math.exp(share * shape[1]);
      const height = size * y[q];
      x[q] = (size * x[q]) / (widening * widening) + (share * shape[2] * height * height) / (1 + (height * height) / 4);
      y[q] = widening * height;
    }
    return [x, y];
  }
}

export interface SphereMesh {
  mesh: QuadMesh<ExteriorCondition>;
  reach: number;
}

export function sphereMesh({ reynolds, viscosityRatio, densityRatio }: DropParameters, tolerance: number): SphereMesh {
  const { rings, angleAt } = wakeOf(reynolds, true, tolerance);
  const angles = rays();
  const polar = (radius: number, angle: number): Point => [radius * Math.cos(angle), radius * sine(angle)];
  const quads = exteriorQuads(
    (u, v) => polar(Math.exp(u), angleAt(u, v)),
    [rings, angles],
    { style: 'surface', isSlip: true },
    true,
  );
  const reach = Math.exp(rings.find((u) => u > 2.2) as number);
  if (viscosityRatio === 0) return { mesh: new QuadMesh(quads), reach };
  const layer = 2 / Math.sqrt((reynolds * densityRatio) / (viscosityRatio + viscosityRatio ** 2));
  const radii = layer > 0.3 ? [0, 0.6, 1] : [0, 0.5, 1 - Math.max(0.06, Math.min(0.2, layer)), 1];
  const surface: ExteriorCondition = { part: 'inside', style: 'surface', isSlip: true, stream: () => 0 };
  const inner = tensorQuads(polar, [radii, angles], (side) => (side === 1 ? surface : onAxis('inside'))).map(
    (quad): Quad<ExteriorCondition> => ({
      ...quad,
      region: 1,
      // The two meshes share the surface's vertices, and so are cut together.
      vertices: quad.vertices.map((vertex) =>
        vertex % radii.length === radii.length - 1
          ? Math.floor(vertex / radii.length) * rings.length
          : rings.length * angles.length + vertex,
      ),
    }),
  );
  return { mesh: new QuadMesh([...quads, ...inner]), reach };
}
