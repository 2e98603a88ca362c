// The mesh round a body in a stream: rings and rays, of which the rear rays close in on the parabolic wake. A point is
// named by u, the logarithm of its ring's radius, and by v, its ray's angle from the rear where that leaves the body.
import type { Point } from '../../core/schema';
import { radians } from '../../geometry/plane/vector';
import { type Quad, tensorQuads } from '../../methods/quads/quad-mesh';
import { intervalOf } from '../../numerics/differences';
import type { StyledCondition } from '../viscous/spectral';

export interface ExteriorCondition extends StyledCondition {
  part: 'surface' | 'rear' | 'front' | 'far' | 'inside';
}

const raysDeg = [0, 16, 34, 54, 72, 90, 120, 150, 180];
/** How fully each of those rays follows the wake. */
const pulls = [1, 1, 1, 1, 0.45, 0, 0, 0, 0];

export const rays = (): number[] => raysDeg.map((angle) => (angle === 180 ? Math.PI : radians(angle)));

/** Exactly 0 on both halves of the axis. */
export const sine = (angle: number): number => Math.sin(Math.min(angle, Math.PI - angle));

export interface Wake {
  /** The values of u between cells. */
  rings: number[];
  angleAt(u: number, v: number): number;
}

/**
 * `reynolds` uses the diameter of the ring u = 0. The last ring is so far out that it costs a tenth of the tolerance.
 * `delay` multiplies the distance over which the rays turn toward the wake.
 */
export function wakeOf(reynolds: number, isAxisymmetric: boolean, tolerance: number, delay = 1): Wake {
  const radius =
    Math.max(1, 20 / reynolds) * (isAxisymmetric ? 10 / Math.sqrt(tolerance) : 10 / Math.max(tolerance, 1e-6));
  const eddy = Math.log(2 + (isAxisymmetric ? 0.015 : 0.14) * Math.min(reynolds, 600));
  const rings = [0];
  for (let step = Math.min(0.6, 2 / Math.sqrt(reynolds)); rings[rings.length - 1] < Math.log(radius); ) {
    const u = rings[rings.length - 1] + step;
    rings.push(u);
    step = u < eddy ? Math.min(0.55, 1.8 * step) : Math.min(1.5, 1.5 * step);
  }
  const [angles, spread] = [rays(), delay * (1 + 90 / reynolds)];
  const angleAt = (u: number, v: number): number => {
    const k = intervalOf(angles, v);
    const pull = pulls[k] + ((pulls[k + 1] - pulls[k]) * (v - angles[k])) / (angles[k + 1] - angles[k]);
    return pull === 0 ? v : v * (1 + Math.expm1(u) / spread) ** (-pull / 2);
  };
  return { rings, angleAt };
}

export const onAxis = (part: ExteriorCondition['part']): ExteriorCondition => ({
  part,
  style: 'axis',
  stream: () => 0,
  vorticity: () => 0,
});

/** φ of the stream. */
export const streamAt = (y: number, isAxisymmetric: boolean): number => (isAxisymmetric ? y / 2 : y);

export function exteriorQuads(
  map: Quad<ExteriorCondition>['map'],
  [rings, angles]: number[][],
  surface: Pick<ExteriorCondition, 'style' | 'isSlip'>,
  isAxisymmetric: boolean,
): Quad<ExteriorCondition>[] {
  const far = { part: 'far', style: 'open' } as const;
  const inflow = { ...far, stream: (_: number, [, y]: Point) => streamAt(y, isAxisymmetric), vorticity: () => 0 };
  const outflow = { ...far, velocity: (): Point => [1, 0] };
  const sides: ExteriorCondition[] = [
    { ...surface, part: 'surface', stream: () => 0 },
    inflow,
    onAxis('rear'),
    onAxis('front'),
  ];
  return tensorQuads(map, [rings, angles], (side, _, j) =>
    side === 1 && angles[j] < Math.PI / 2 - 1e-9 ? outflow : sides[side],
  );
}

/** How much an error counts at a point, for the flow near the body. */
export const nearness = (reach: number) => (x: number, y: number) => 1 / (1 + ((x * x + y * y) / reach ** 2) ** 1.5);
