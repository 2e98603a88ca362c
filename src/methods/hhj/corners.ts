// The vertices at which the solution is not smooth: corners, changes of support, ends of lines, and point forces.
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import type { Segment } from '../../geometry/meshing/arrangement';
import { leaving } from '../../geometry/meshing/segments';
import { curvatureAt, pointAt } from '../../geometry/plane/curve';
import { cross, distance, dot, radians, rightOf, times, turn } from '../../geometry/plane/vector';
import { type Model, type Restraint, valueAlong } from './model';

/** A boundary edge, support or other line as it leaves a corner. */
export interface Ray {
  segment: Segment;
  direction: Point;
  /** Signed as if the segment ran away from the corner. */
  curvature: number;
  restraint: Restraint | undefined;
  hasPlateOnLeft: boolean;
  hasPlateOnRight: boolean;
}

export interface Corner {
  vertex: number;
  rays: Ray[];
  /** The deflection is prescribed here, which lets the cells be far smaller before rounding matters. */
  isHeld: boolean;
  /** Plate theory gives unbounded moments here. */
  isSingular: boolean;
  /** The prescribed slopes of its edges disagree, so the energy is unbounded too. */
  hasSlopeJump: boolean;
  /** Its singularity can be too strong for layers of cells alone: see corner-closure.ts. */
  needsClosure: boolean;
}

/**
 * The angle between two edges above which moments are unbounded: where the wedge's first solution r^λ f(θ) has λ = 2,
 * for ν = 0.3. The letters are clamped, free, guided and simple. A guided edge is a mirror, so it halves the angle of
 * the other edge with itself.
 */
const criticalDegrees: Record<string, number> = {
  CC: 180,
  CF: 95.3,
  CG: 90,
  CS: 128.7,
  FF: 180,
  FG: 90,
  FS: 90,
  GG: 90,
  GS: 45,
  SS: 90,
};
/** Above their critical angle, these pairs have one more angle at which the singular term is a polynomial. */
const regularDegrees: Record<string, number> = { GG: 180, GS: 90, SS: 180 };
/** An outline that turns by less than this is smooth. */
const leastTurn = 1e-5;
const sharpestDegrees = 15;

function letterOf({ holdsValue, holdsSlope }: Restraint): string {
  return holdsValue ? (holdsSlope ? 'C' : 'S') : holdsSlope ? 'G' : 'F';
}

/** The parts of the plate between neighbouring restraints, with angles as an isotropic plate would have them. */
function sectorsOf(rays: Ray[], [d11, d22]: Model['rigidity']): { pair: string; degrees: number }[] {
  const bounds = rays
    .flatMap(({ restraint, direction: [x, y], hasPlateOnLeft }) =>
      restraint ? { letter: letterOf(restraint), angle: Math.atan2(y * (d11 / d22) ** 0.25, x), hasPlateOnLeft } : [],
    )
    .sort((a, b) => a.angle - b.angle);
  return bounds.flatMap(({ letter, angle, hasPlateOnLeft }, i) => {
    const next = bounds[(i + 1) % bounds.length];
    const degrees = (next.angle - angle) / radians(1) + (i === bounds.length - 1 ? 360 : 0);
    return hasPlateOnLeft ? { pair: [letter, next.letter].sort().join(''), degrees } : [];
  });
}

function isSmooth(rays: Ray[], model: Model): boolean {
  if (rays.length !== 2) return rays.length === 0;
  const [a, b] = rays;
  // The mesher cut one curve here. It may have straightened a part in a cusp, which makes no true corner.
  if (a.segment.sources === b.segment.sources) return true;
  if (a.restraint !== b.restraint || model.featuresAlong(a.segment) !== model.featuresAlong(b.segment)) return false;
  const bend = Math.abs(turn(a.direction, times(b.direction, -1)));
  if (rays.some(({ segment }) => model.layout.edgeAlong(segment)?.isApproximate)) return bend < radians(10);
  return bend < leastTurn && Math.abs(a.curvature + b.curvature) <= 0.05 * Math.abs(a.curvature) + 1e-3;
}

const outwardOf = ({ direction, hasPlateOnLeft }: Ray): Point => times(rightOf(direction), hasPlateOnLeft ? 1 : -1);

/** The directions in which a ray fixes the plate's rotation. */
function heldDirections(ray: Ray, isThick: boolean): Point[] {
  const { holdsValue, holdsSlope, holdsTwist } = ray.restraint ?? {};
  return [...((isThick ? holdsTwist : holdsValue) ? [ray.direction] : []), ...(holdsSlope ? [outwardOf(ray)] : [])];
}

/** Prescribed deflections jump at a corner, which continuous elements cannot follow. */
export class ValueJumpError extends InputError {}

/** Checks that the prescribed deflections agree at a corner, and tells whether the prescribed slopes do not. */
function checkData(model: Model, vertex: number, rays: Ray[], values: number[]): boolean {
  const slopes: { direction: Point; slope: number }[] = [];
  let scale = 0;
  for (const ray of rays) {
    const { segment, restraint } = ray;
    const at = (fraction: number): Point => pointAt(segment, vertex === segment.from ? fraction : 1 - fraction);
    if (restraint?.holdsValue) {
      const [here, near, far, middle] = [0, 1e-4, 2e-4, 0.5].map((fraction) =>
        valueAlong(restraint.value, segment, at(fraction)),
      );
      values.push(here);
      slopes.push({ direction: ray.direction, slope: (4 * near - far - 3 * here) / distance(at(0), at(2e-4)) });
      scale = Math.max(scale, Math.abs(middle - here) / distance(at(0), at(0.5)), 1e-3 * Math.abs(here));
    }
    if (restraint?.holdsSlope) {
      slopes.push({ direction: outwardOf(ray), slope: valueAlong(restraint.slope, segment, at(0)) });
      scale = Math.max(scale, Math.abs(valueAlong(restraint.slope, segment, at(0.5))));
    }
  }
  const [least, most] = [Math.min(...values), Math.max(...values)];
  if (most - least > 1e-5 * Math.max(scale, most, -least)) {
    const at = model.layout.domain.frame.describe(model.layout.points[vertex]);
    throw new ValueJumpError(
      `The supports that meet at ${at} prescribe different deflections there, ${least} and ${most}.`,
    );
  }
  // Any two parallel directions, and any three, are dependent, and their slopes must be too.
  const misfits = slopes.flatMap((a) =>
    slopes.flatMap((b) => {
      const area = cross(a.direction, b.direction);
      if (Math.abs(area) < leastTurn) return a.slope - b.slope * dot(a.direction, b.direction);
      return slopes.map(
        (c) => c.slope * area + a.slope * cross(b.direction, c.direction) + b.slope * cross(c.direction, a.direction),
      );
    }),
  );
  return misfits.some(
    (misfit) => Math.abs(misfit) > 1e-3 * Math.max(scale, ...slopes.map(({ slope }) => Math.abs(slope))),
  );
}

function gatherRays(model: Model): Map<number, Ray[]> {
  const around = new Map<number, Ray[]>();
  for (const { vertices, sides } of model.layout.triangles) {
    sides.forEach((segment, k) => {
      const restraint = segment && model.restraintAlong(segment);
      if (!segment || (!restraint && model.featuresAlong(segment) === '')) return;
      for (const vertex of [segment.from, segment.to]) {
        const rays = around.get(vertex) ?? (around.set(vertex, []).get(vertex) as Ray[]);
        let ray = rays.find((other) => other.segment === segment);
        if (!ray) {
          const curvature = vertex === segment.from ? curvatureAt(segment, 0) : -curvatureAt(segment, 1);
          ray = {
            segment,
            direction: leaving(segment, vertex),
            curvature,
            restraint,
            hasPlateOnLeft: false,
            hasPlateOnRight: false,
          };
          rays.push(ray);
        }
        ray[vertex === vertices[(k + 1) % 3] ? 'hasPlateOnLeft' : 'hasPlateOnRight'] = true;
      }
    });
  }
  return around;
}

/** The vertices at which the rigidity is given differently in two triangles. */
function rigidityJumps({ layout, rigidityFactor }: Model): Set<number> {
  const seen = new Map<number, unknown>();
  const jumps = new Set<number>();
  layout.triangles.forEach(({ vertices }, triangle) => {
    const factor = rigidityFactor(triangle);
    for (const vertex of vertices) {
      if ((seen.get(vertex) ?? factor) !== factor) jumps.add(vertex);
      seen.set(vertex, factor);
    }
  });
  return jumps;
}

export function findCorners(model: Model): Corner[] {
  const around = gatherRays(model);
  const jumps = rigidityJumps(model);
  const forced = new Set([...model.loadedVertices, ...model.pointSupports.map(({ vertex }) => vertex)]);
  const settlements = new Map<number, number[]>();
  for (const { vertex, value, stiffness } of model.pointSupports) {
    if (stiffness === undefined) settlements.set(vertex, [...(settlements.get(vertex) ?? []), value]);
  }
  return [...new Set([...around.keys(), ...forced])].flatMap((vertex): Corner | [] => {
    const rays = around.get(vertex) ?? [];
    if (!forced.has(vertex) && isSmooth(rays, model)) return [];
    const values = settlements.get(vertex) ?? [];
    const hasSlopeJump = checkData(model, vertex, rays, values);
    const sectors = sectorsOf(rays, model.rigidity);
    // The solution is very smooth in a spike, and layers there would be slivers.
    if (sectors.length === 1 && sectors[0].degrees < sharpestDegrees && !forced.has(vertex) && !hasSlopeJump) return [];
    const slack = leastTurn / radians(1) / 2;
    const hasSingularSector = sectors.some(
      ({ pair, degrees }) =>
        degrees > criticalDegrees[pair] + slack && !(Math.abs(degrees - regularDegrees[pair]) < slack),
    );
    // A supported edge takes a point force directly, and a free right angle takes it as a twisting moment.
    const isAbsorbed =
      rays.some(({ restraint }) => restraint?.holdsValue) || (sectors.length === 1 && sectors[0].degrees < 95);
    const held = rays.map((ray) => heldDirections(ray, model.shear !== undefined));
    const fixesRotation = held.flat().some((a, _, all) => Math.abs(cross(a, all[0])) > leastTurn / 2);
    return {
      vertex,
      rays,
      isHeld: values.length > 0,
      isSingular: hasSingularSector || hasSlopeJump || jumps.has(vertex) || (forced.has(vertex) && !isAbsorbed),
      hasSlopeJump,
      needsClosure: hasSingularSector && fixesRotation && !hasSlopeJump && held.every(({ length }) => length < 2),
    };
  });
}
