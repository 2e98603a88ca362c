import * as v from 'valibot';
import { evenly } from '../../core/arrays';
import { checkLimit } from '../../core/limits';
import { commonOptions, Monitor, type Options, type Report } from '../../core/options';
import { fn1, integerFrom, isRecord, object, type Point, parse } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { cross, distance, dot, minus, norm, times } from '../../geometry/plane/vector';
import { fromRadius, fromScaleFactor, type PowerSeries, sumSeries } from '../../methods/orthogonal/conformal';
import { solveMap } from '../../methods/orthogonal/map-equations';
import { bisect } from '../../numerics/bisection';
import { bodySchema } from '../body';
import { withView } from '../view';
import { deliver } from '../viscous/spectral';
import { type GridBoundary, positiveSampler, starOf } from './grid-boundary';
import { clusteringSchema } from './problem';

export interface OrthogonalGridProblem {
  boundary: GridBoundary;
  /** Default 'interior'. */
  side?: 'interior' | 'exterior';
  /** The rings and the rays. Default [21, 48]. */
  nodes?: [number, number];
  /** From 0, the default, to below 1: how much the rays crowd toward +x. */
  clustering?: number;
}

export interface OrthogonalGridOptions extends Options {
  /** 'series', the default, is exact to `tolerance`, by default 1e-6. 'differences' is of second order in the steps. */
  method?: { type: 'series' | 'differences' };
}

export interface OrthogonalGridSummary {
  /** The largest cosine of the angle between the lines through a node, by central differences. */
  skewness: number;
  /** Whether the boundary crosses itself or a cell has turned over. */
  overlaps: boolean;
  report: Report;
}

export interface OrthogonalGridResult extends OrthogonalGridSummary {
  /** points[i][j] is at ξ = (i + 1)/rings and η = j/rays. The boundary is ξ = 1, and ξ = 0 the center or infinity. */
  points: Point[][];
  toJSON(): OrthogonalGridSummary & { points: Point[][] };
}

function inspect(points: Point[][], handedness: number): Omit<OrthogonalGridSummary, 'report'> {
  const [rays, outline] = [points[0].length, points[points.length - 1]];
  let [skewness, overlaps] = [0, false];
  for (let i = 1; i < points.length - 1; i++) {
    for (let j = 0; j < rays; j++) {
      const [along, around] = [
        minus(points[i + 1][j], points[i - 1][j]),
        minus(points[i][(j + 1) % rays], points[i].at(j - 1) as Point),
      ];
      skewness = Math.max(skewness, Math.abs(dot(along, around)) / (norm(along) * norm(around)));
      overlaps ||= handedness * cross(along, around) <= 0;
    }
  }
  const side = (a: number, b: number): number =>
    cross(minus(outline[(a + 1) % rays], outline[a]), minus(outline[b % rays], outline[a]));
  const straddles = (a: number, b: number): boolean => side(a, b) * side(a, b + 1) < 0;
  overlaps ||= outline.some((_, a) => outline.some((__, b) => b > a + 1 && straddles(a, b) && straddles(b, a)));
  return { skewness, overlaps };
}

function schemaOf(): v.GenericSchema<OrthogonalGridProblem> {
  const given = object({ type: v.picklist(['curvature', 'scale-factor']), value: fn1 });
  return object({
    boundary: v.lazy(
      (input): v.GenericSchema => (isRecord(input) && 'value' in input ? given : bodySchema),
    ) as v.GenericSchema<GridBoundary>,
    side: v.optional(v.picklist(['interior', 'exterior'])),
    nodes: v.optional(v.strictTuple([integerFrom(3), integerFrom(8, 4000)], 'two counts')),
    clustering: clusteringSchema,
  });
}

/** Doubles the terms until the boundary stays put. */
function converge(
  build: (count: number, coarser?: PowerSeries) => PowerSeries,
  most: number,
  tolerance: number,
  monitor: Monitor,
) {
  const probes = evenly(0.1, 0.1 + 2 * Math.PI, 97);
  let [series, errorEstimate] = [build(32), Infinity];
  for (let count = 64; count <= most && errorEstimate > tolerance && !monitor.isOutOfTime; count *= 2) {
    monitor.report({ stage: 'Fitting the conformal map', unknowns: count });
    const finer = build(count, series);
    errorEstimate =
      Math.max(...probes.map((angle) => distance(sumSeries(series, 1, angle), sumSeries(finer, 1, angle)))) /
      Math.hypot(finer[0], finer[1]);
    series = finer;
  }
  return { series, errorEstimate };
}

/** A grid whose lines meet at right angles, inside or outside a closed curve. */
export function orthogonalGrid(
  problem: OrthogonalGridProblem,
  options: OrthogonalGridOptions = {},
): OrthogonalGridResult {
  const methods = v.optional(object({ type: v.picklist(['series', 'differences']) }));
  const monitor = new Monitor(parse(object({ ...commonOptions, method: methods }), options, 'options'));
  const { boundary, side, nodes: [rings, rays] = [21, 48], clustering = 0 } = parse(schemaOf(), problem);
  const { tolerance = 1e-6, method: { type } = { type: 'series' } } = options;
  checkLimit(rings * rays, type === 'series' ? 1e6 : 1e5, 'nodes');
  const angleAt = (eta: number): number => 2 * Math.PI * eta - clustering * Math.sin(2 * Math.PI * eta);
  const etas = evenly(0, 1, rays).slice(0, -1);
  const star = boundary.type === 'scale-factor' ? undefined : starOf(boundary, side === 'exterior');
  const scaleAt = boundary.type === 'scale-factor' ? positiveSampler(boundary.value, 'eta') : () => 1;
  const sizeAt = (angle: number): number =>
    scaleAt(clustering ? bisect((eta) => eta === 0 || angleAt(eta) < angle, 0, 1, 53) : angle / (2 * Math.PI));
  const fit = (): ReturnType<typeof converge> =>
    star
      ? converge((count, coarser) => fromRadius(star.logRadiusAt, count, coarser), 1024, tolerance, monitor)
      : converge((count) => fromScaleFactor(sizeAt, count), 16_384, tolerance, monitor);
  const { series, errorEstimate } =
    star && type === 'differences' ? { series: undefined, errorEstimate: undefined } : fit();
  const radii = evenly(0, 1, rings);
  let grid = etas.map((eta) =>
    radii.map((xi) =>
      series ? sumSeries(series, xi, angleAt(eta)) : times(star?.at(angleAt(eta) / (2 * Math.PI)) as Point, xi),
    ),
  );
  if (type === 'differences') {
    const turns = etas.map((eta) => (angleAt(eta + 1 / rays) - angleAt(eta - 1 / rays)) / 2);
    grid = solveMap({ start: grid, turns, scales: star ? undefined : etas.map(scaleAt) }, monitor);
  }
  const { center = 0, size = 1 } = star ?? {};
  const points = radii.slice(1).map((_, i) =>
    grid.map((ray): Point => {
      const [x, y] = times(ray[i + 1], side === 'exterior' ? size / dot(ray[i + 1], ray[i + 1]) : size);
      return [center + x, y];
    }),
  );
  const quality = inspect(points, side === 'exterior' ? -1 : 1);
  const isShort = type === 'series' && !((errorEstimate ?? 1) <= tolerance);
  const obstacle = isShort
    ? `The series has an estimated error of ${formatNumber(errorEstimate ?? 1, 2)}. ${monitor.isOutOfTime ? 'The time ran out. Raise timeLimitMs.' : "Loosen the tolerance, or use the method 'differences'."}`
    : undefined;
  const attempt = {
    solution: points,
    unknowns: type === 'series' ? (series?.length ?? 0) : 2 * rings * rays,
    errorEstimate: type === 'series' ? errorEstimate : undefined,
    obstacle,
  };
  return deliver(attempt, type, quality.overlaps ? ['The grid overlaps itself.'] : [], (_, report) =>
    withView({ ...quality, points, report, toJSON: () => ({ ...quality, points, report }) }, () => {
      const shown = points.slice(side === 'exterior' ? rings >> 2 : 0);
      const lines = [...shown.map((ring) => [...ring, ring[0]]), ...etas.map((__, j) => shown.map((ring) => ring[j]))];
      const [x, y] = [0, 1].map((axis) => lines.flatMap((line) => [...line.map((point) => point[axis]), NaN]));
      const chart = {
        name: 'grid',
        title: 'Grid',
        series: [{ label: 'Grid', x, y }],
        xAxis: { label: 'x' },
        yAxis: { label: 'y' },
        isToScale: true,
      };
      return { type: 'chart', title: 'Orthogonal grid', charts: () => [chart] };
    }),
  );
}
