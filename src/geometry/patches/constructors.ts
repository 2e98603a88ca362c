// Exact patches for common domains.
import * as v from 'valibot';
import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { finite, object, type Point, parse, point, positive } from '../../core/schema';
import { along, mean } from '../../numerics/polynomials/vector';
import { type Box, boxSideNames } from '../box';
import { anyDomainSchema } from '../domain';
import { type AlignedDomain, alignedBox, alignedPlane, gridPoint, multiIndices } from '../grids/lines';
import { referenceOf } from '../mapped/reference';
import { shapeDomain } from '../plane/shape-domain';
import { radians } from '../plane/vector';
import type { Circle, Ellipse, Shape } from '../shape';
import { type Patch, type Patches, patchesSchema } from './patches';

const bezierKnots = (degree: number): number[] => range(2 * degree + 2).map((i) => (i > degree ? 1 : 0));

const bezierPatch = (degrees: number[], rest: Omit<Patch, 'degrees' | 'knots'>): Patch => ({
  degrees,
  knots: degrees.map(bezierKnots),
  ...rest,
});

/** A patch for each box between the breaks. */
function alignedPatches(domain: AlignedDomain): Patch[] {
  const { breaks, naming } = domain;
  const { corners, sides } = referenceOf('cube', breaks.length);
  return multiIndices(breaks.map((list) => list.length - 1)).flatMap((index) => {
    const points = corners.map((corner) => gridPoint(breaks, along(index, corner)));
    const names = sides.map(
      (side, i) => naming.parts[domain.partAt(mean(side.map((corner) => points[corner])), i)]?.names ?? [],
    );
    return domain.contains(mean(points))
      ? [
          bezierPatch(
            breaks.map(() => 1),
            { points: points.map((each) => each.slice(0, breaks.length)), names },
          ),
        ]
      : [];
  });
}

/** The three control points of an arc about the origin. The middle one's weight is the cosine of half its angle. */
const arcControls = (radius: number, from: number, angle: number): Point[] =>
  [0, 0.5, 1].map((t) => {
    const reach = t === 0.5 ? radius / Math.cos(angle / 2) : radius;
    return [reach * Math.cos(from + t * angle), reach * Math.sin(from + t * angle)];
  });

const arcWeights = (angle: number): number[] => [1, Math.cos(angle / 2), 1];

/** A square and four patches round it. One patch would be singular at four points of the rim. */
function discPatches({ center = [0, 0], name, ...shape }: (Circle | Ellipse) & { rotationDeg?: number }): Patch[] {
  const [a, b] = 'radius' in shape ? [shape.radius, shape.radius] : shape.radii;
  const [cos, sin] = [Math.cos(radians(shape.rotationDeg ?? 0)), Math.sin(radians(shape.rotationDeg ?? 0))];
  const place = ([x, y]: number[]): Point => [
    center[0] + a * x * cos - b * y * sin,
    center[1] + a * x * sin + b * y * cos,
  ];
  const quarter = Math.PI / 2;
  const ring = range(4).map((k) => {
    const [first, , last] = arcControls(0.5, k * quarter, quarter);
    const inner = [first, [(first[0] + last[0]) / 2, (first[1] + last[1]) / 2], last];
    return bezierPatch([2, 1], {
      points: [...inner, ...arcControls(1, k * quarter, quarter)].map(place),
      weights: [1, 1, 1, ...arcWeights(quarter)],
      names: ['', '', '', name ?? ''],
    });
  });
  return [
    bezierPatch([1, 1], {
      points: [
        [0.5, 0],
        [0, 0.5],
        [0, -0.5],
        [-0.5, 0],
      ].map(place),
    }),
    ...ring,
  ];
}

export interface AnnulusOptions {
  /** Ascending. There is a ring of patches between each two. */
  radii: number[];
  /** Default [0, 0]. */
  center?: Point;
  /** The sector, anticlockwise from the x axis. Default: the whole ring. */
  anglesDeg?: [from: number, to: number];
}

/** Its edges are named inner (also hole0 and holes, for a whole ring), outer, start and end. */
export function annulusPatches(options: AnnulusOptions): Patches {
  const schema = object({
    radii: v.array(positive),
    center: v.optional(point),
    anglesDeg: v.optional(v.strictTuple([finite, finite], 'two angles')),
  });
  const { radii, center = [0, 0], anglesDeg: [from, to] = [0, 360] } = parse(schema, options, 'options');
  if (radii.length < 2 || radii.some((radius, i) => radius <= radii[i - 1]))
    throw new InputError('options.radii needs two or more radii, in ascending order.');
  if (!(from < to && to - from <= 360)) throw new InputError('options.anglesDeg must ascend, by 360 at most.');
  const count = Math.ceil((to - from) / 90 - 1e-9);
  const angle = radians(to - from) / count;
  const patches = multiIndices([count, radii.length - 1]).map(([k, ring]) =>
    bezierPatch([2, 1], {
      points: [ring, ring + 1]
        .flatMap((i) => arcControls(radii[i], radians(from) + k * angle, angle))
        .map(([x, y]) => [center[0] + x, center[1] + y]),
      weights: [...arcWeights(angle), ...arcWeights(angle)],
      names: ['start', 'end', to - from === 360 ? ['inner', 'hole0', 'holes'] : 'inner', 'outer'],
    }),
  );
  return { type: 'patches', patches };
}

function shapePatches(shape: Shape): Patch[] | undefined {
  const [hole, ...others] = shape.holes ?? [];
  if ((shape.type === 'circle' || shape.type === 'ellipse') && !hole) return discPatches(shape);
  if (
    shape.type === 'circle' &&
    hole.type === 'circle' &&
    others.length === 0 &&
    `${shape.center ?? [0, 0]}` === `${hole.center ?? [0, 0]}` &&
    hole.radius < shape.radius
  ) {
    const names = ['', '', [hole.name ?? '', 'hole0', 'holes'], [shape.name ?? '', 'outer']];
    return annulusPatches({ radii: [hole.radius, shape.radius], center: shape.center }).patches.map((patch) => ({
      ...patch,
      names,
    }));
  }
  const aligned = alignedPlane(shapeDomain(shape, 'domain', {}));
  return aligned && alignedPatches(aligned);
}

/** Exact patches for a box, a disc, an ellipse, a concentric annulus, or a shape whose edges all lie along the axes. */
export function toPatches(domain: Shape | Box | Patches): Patches {
  const checked = parse(anyDomainSchema, domain, 'domain');
  if (checked.type === 'patches') return checked;
  const patches =
    checked.type === 'box'
      ? checked.size.length > 1 && alignedPatches(alignedBox(checked))
      : checked.type !== 'mesh' && shapePatches(checked);
  if (patches) return { type: 'patches', patches };
  throw new InputError(
    "Splines need patches, a box, a disc, an ellipse, a concentric annulus, or a shape whose edges all lie along the axes. The method 'dg' takes any shape or mesh.",
  );
}

/** Plane patches drawn out from z = 0 to `height`. The two new sides are named back and front. */
export function extrudePatches(base: Shape | Patches, height: number): Patches {
  const { patches } = parse(patchesSchema, toPatches(base), 'base');
  parse(positive, height, 'height');
  if (patches[0].degrees.length !== 2) throw new InputError('base must be plane.');
  return {
    type: 'patches',
    patches: patches.map(({ degrees, knots, points, weights, names = [] }) => ({
      degrees: [...degrees, 1],
      knots: [...knots, bezierKnots(1)],
      points: [0, height].flatMap((z) => points.map(([x, y]) => [x, y, z])),
      ...(weights && { weights: [...weights, ...weights] }),
      names: [...range(4).map((side) => names[side] ?? ''), ...boxSideNames.slice(4)],
    })),
  };
}
