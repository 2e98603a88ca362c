// The methods of solveDuctFlow, in units of the depth and the speed, and for z ≥ 0.
import { ConvergenceError, InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import type { Monitor } from '../../core/options';
import type { Point, Point3 } from '../../core/schema';
import { formatNumber } from '../../core/text';
import { type Layout, planDuct } from '../../methods/duct/plan';
import { type DuctSolution, solveOn, strutDrag, topSpeed, velocityGap } from '../../methods/duct/solve';
import { columnAt, type Duct, sizeOf, stationAt } from '../../methods/duct/space';
import { solveDuctBox } from '../../methods/stream-box/cycles';
import { describeShortfall, judgeGrid } from '../../methods/vortex-sheet/shape-solver';
import { type FittedGridSettings, mostBoxNodes, type PlaneByPlaneSettings } from './problem';

export interface DuctTask {
  duct: Duct;
  layout: Pick<Layout, 'varying' | 'strut'>;
  /** In the user's units. */
  depth: number;
  tolerance?: number;
  monitor: Monitor;
  topSpeed?(x: number, z: number): number;
}

/** Stream surfaces and equipotentials, as the points at which they meet. */
export interface SpaceNet {
  potentials: number[];
  /** By potential, then up, then across from the middle. */
  points: Point3[][][];
}

export interface DuctAnswer {
  /** The flow along a vertical line, at a share of the way from the middle or the strut to the wall. */
  columnAt(x: number, share: number): { top: number; velocity(share: number): Point3 };
  /** Where the flow is known. An infinite end means that it is uniform beyond `shown`. */
  range: Point;
  shown: Point;
  maxSpeed: number;
  drag: number;
  wavelength?: number;
  residual?: number;
  net(): SpaceNet;
  unknowns: number;
  errorEstimate?: number;
  warnings: string[];
  failure?: string;
}

const mostUnknowns = 250_000;

/** Follows streamlines from a regular pattern on the inlet, by midpoint steps in the potential. */
function traceNet({ space, unknowns }: DuctSolution, [from, to]: Point): SpaceNet {
  const rate = ([x, y, z]: Point3): Point3 => {
    const station = stationAt(space, x);
    const { inner, outer, bed } = station.section;
    const { top, velocity } = columnAt(
      space,
      unknowns,
      station,
      Math.max(0, Math.min(1, (z - inner) / (outer - inner))),
    );
    const flow = velocity(Math.max(0, Math.min(1, (y - bed) / (top - bed))));
    return flow.map((part) => part / Math.max(0.1, Math.hypot(...flow) ** 2)) as Point3;
  };
  const [planes, substeps, step] = [41, 6, (to - from) / 240];
  const moved = (point: Point3, by: Point3, share: number): Point3 =>
    point.map((part, axis) => part + share * step * by[axis]) as Point3;
  const advance = (point: Point3): Point3 => {
    let here = point;
    for (let k = 0; k < substeps; k++) here = moved(here, rate(moved(here, rate(here), 0.5)), 1);
    const { inner, outer } = stationAt(space, here[0]).section;
    return [here[0], here[1], Math.max(inner, Math.min(outer, here[2]))];
  };
  const shares = [0, 0.25, 0.5, 0.75, 1];
  const points = [shares.map((up) => shares.map((across): Point3 => [from, up, across * space.sections[0].outer]))];
  while (points.length < planes) points.push(points[points.length - 1].map((row) => row.map(advance)));
  return { potentials: points.map((_, i) => i * substeps * step), points };
}

/** Whether the last wavelength of the surface has waves to speak of. */
function hasWake({ space, unknowns }: DuctSolution, last: number, wavelength: number): boolean {
  const tops = Array.from(
    { length: 24 },
    (_, i) => columnAt(space, unknowns, stationAt(space, last - (wavelength * i) / 24), i % 2).top,
  );
  return (Math.max(...tops) - Math.min(...tops)) * (space.gravity as number) > 1e-3;
}

export function byFittedGrid(task: DuctTask, settings: FittedGridSettings): DuctAnswer {
  const { duct, depth, monitor } = task;
  if (task.topSpeed) throw new InputError("A top with a given speed needs the method 'plane-by-plane'.");
  const wake = settings.wakeLength && settings.wakeLength / depth;
  const dampings =
    duct.gravity === undefined ? [0] : settings.damping === undefined ? [0, 0.1, 0.3, 1] : [settings.damping];
  for (const damping of dampings) {
    const plan = planDuct(duct, { ...task.layout, wake, damping });
    const { start, end, last, hasWaves, wavelength } = plan;
    const tolerance = task.tolerance ?? (hasWaves ? 1e-2 : 2e-3);
    let [best, errorEstimate]: [DuctSolution | undefined, number] = [undefined, 1];
    let [isBroken, speedGap] = [false, 0];
    for (
      let level = 0;
      level < 6 && Math.max(errorEstimate, level < 4 ? speedGap : 0) > tolerance && !(best && monitor.isOutOfTime);
      level++
    ) {
      const space = plan.spaceAt(level);
      if (level > 1 && sizeOf(space) > mostUnknowns) break;
      checkLimit(sizeOf(space), mostUnknowns, 'unknowns', 'Choose a shorter wakeLength, or smoother walls.');
      monitor.report({
        stage: 'solving on the fitted grid',
        unknowns: sizeOf(space),
        ...(level > 1 && { errorEstimate }),
      });
      // Behind a strut, a supercritical stream is reached sooner from a damped one.
      const isFast = task.layout.strut !== undefined && (duct.gravity ?? 1) < 1 && damping < 0.1;
      const damped = isFast ? planDuct(duct, { ...task.layout, wake, damping: 0.1 }).spaceAt(level) : undefined;
      const solution = solveOn(duct, space, monitor, damped && solveOn(duct, damped, monitor)?.unknowns);
      isBroken = !solution;
      if (!solution) break;
      const reach = Math.min(last - end, Math.max(end - start, 2 * (hasWaves ? (wavelength as number) : 0)));
      if (best) {
        errorEstimate = Math.max(1e-6, velocityGap([best, solution], start - 0.3 * (end - start), end + reach));
        speedGap = hasWaves ? 0 : Math.abs(topSpeed(best, last) / topSpeed(solution, last) - 1);
      }
      best = solution;
    }
    if (!best || (isBroken && damping !== dampings.at(-1) && !monitor.isOutOfTime)) {
      if (monitor.isOutOfTime) throw new ConvergenceError('No flow was found: the time ran out. Raise timeLimitMs.');
      continue;
    }
    const solution = best;
    const shown: Point = [
      start - Math.min(start - solution.space.stops[0], Math.max(1, 0.3 * (end - start))),
      hasWaves ? last : Math.min(last, end + Math.max(1, 0.3 * (end - start))),
    ];
    const warnings = [
      damping > (settings.damping ?? 0) &&
        `The waves are too steep to be steady, and would break. They were damped by ${formatNumber(100 * (1 - Math.exp(-2 * Math.PI * damping)), 2)}% in each wavelength, so their heights and the drag are only a guide.`,
      speedGap > tolerance &&
        'maxSpeed still changes with the grid. At a corner that juts into the flow it is infinite.',
      wavelength &&
        !hasWaves &&
        `Waves of length ${formatNumber(wavelength * depth, 3)} are too short for this duct's grid, and are left out.`,
    ].filter((warning) => typeof warning === 'string');
    return {
      columnAt: (x, share) => columnAt(solution.space, solution.unknowns, stationAt(solution.space, x), share),
      range: [-Infinity, hasWaves && hasWake(solution, last, wavelength as number) ? last : Infinity],
      shown,
      maxSpeed: topSpeed(solution, last),
      drag: strutDrag(solution),
      wavelength,
      net: () => traceNet(solution, shown),
      unknowns: sizeOf(solution.space),
      errorEstimate,
      warnings,
      failure: describeShortfall(
        errorEstimate,
        tolerance,
        monitor,
        isBroken
          ? 'on a finer grid the waves break. Raise options.method.damping, or loosen tolerance'
          : 'a finer grid would not fit in the limits. Loosen tolerance',
      ),
    };
  }
  throw new ConvergenceError(
    `No steady flow was found. ${duct.gravity === undefined ? 'The walls may be too abrupt.' : 'The waves may break, or the channel be nearly choked. Raise options.method.damping, or ease the walls.'}`,
  );
}

export function byPlanes(task: DuctTask, given: PlaneByPlaneSettings): DuctAnswer {
  const { duct, layout, depth, monitor, tolerance } = task;
  const { start, end, wavelength } = planDuct(duct, { ...layout, damping: 0 });
  const isOpen = duct.gravity !== undefined || task.topSpeed !== undefined;
  const [along, up, across] = given.counts ?? (isOpen ? [20, 11, 11] : [49, 5, 21]);
  if (across < 7 || across % 2 === 0)
    throw new InputError(
      `options.method.counts has ${across} nodes across; expected an odd number from 7, so that the middle is a plane of nodes.`,
    );
  checkLimit(along * up * across, mostBoxNodes, 'nodes');
  const span = given.span
    ? given.span / depth
    : end - start + 1.26 * Math.max(isOpen ? 1 : 0, 2 * duct.sectionAt(start).outer);
  const { equations = [23, 24, 32], ordering = 'line', omega = 1.4, smoothing = false } = given;
  const { surface = 'averaged', integration = surface === 'pointwise' ? 'speed' : 'continuity' } = given;
  if (integration === 'speed' && (surface === 'averaged' || !isOpen) && given.integration)
    throw new InputError(
      "options.method.integration is 'speed', which needs a free or shaped top, and the surface 'line-newton' or 'pointwise'.",
    );
  const counts: Point3 = [along, up, (across + 1) / 2];
  const box = solveDuctBox(
    duct,
    {
      counts,
      span,
      inlet: (start + end - span) / 2,
      equations,
      ordering,
      omega,
      isSmoothed: smoothing,
      surface,
      integratesSpeed: integration === 'speed',
      topSpeed: task.topSpeed,
    },
    monitor,
  );
  const [x, y, z] = box.coordinates;
  const velocityAt = box.velocities();
  /** The fractional indices of a point, by turns along each direction, since the net is nearly straight. */
  const locate = (at: number, upward: number, share: number): number[] => {
    const place = [0, upward * (up - 1), share * (counts[2] - 1)];
    const between = (values: Float64Array, axis: number, wanted: (low: number, high: number) => number): void => {
      const line = Array.from({ length: counts[axis] }, (_, index) => box.interpolate(values, place.with(axis, index)));
      const target = wanted(line[0], line[line.length - 1]);
      const k = Math.max(
        0,
        Math.min(
          line.length - 2,
          line.findLastIndex((value) => value <= target),
        ),
      );
      place[axis] = k + (target - line[k]) / (line[k + 1] - line[k]);
    };
    for (let round = 0; round < 4; round++) {
      between(x, 0, () => at);
      between(z, 2, (low, high) => low + share * (high - low));
      between(y, 1, (low, high) => low + upward * (high - low));
    }
    return place;
  };
  const nodes = [...x.keys()];
  const speeds = nodes.map((p) => Math.hypot(...velocityAt(box.indexOf(p))));
  const pressure = (p: number): number => (1 - speeds[p] ** 2) / 2 + (duct.gravity ?? 0) * (1 - y[p]);
  const drag = nodes
    .slice(0, along * (up - 1))
    .filter((p) => p % along < along - 1)
    .reduce((sum, p) => {
      const corners = [p, p + 1, p + along, p + along + 1];
      const [rise, height] = [
        z[p + 1] - z[p] + z[p + along + 1] - z[p + along],
        y[p + along] - y[p] + y[p + along + 1] - y[p + 1],
      ];
      return sum + (rise * height * corners.reduce((total, corner) => total + pressure(corner), 0)) / 8;
    }, 0);
  const range: Point = [x[0], x[along - 1]];
  const indices = (axis: number): number[] => Array.from({ length: counts[axis] }, (_, index) => index);
  const answer: DuctAnswer = {
    columnAt: (at, share) => ({
      top: box.interpolate(y, locate(at, 1, share)),
      velocity: (upward) => velocityAt(locate(at, upward, share)),
    }),
    range,
    shown: range,
    maxSpeed: speeds.reduce((a, b) => Math.max(a, b)),
    drag,
    wavelength,
    residual: box.residual(),
    net: () => ({
      potentials: indices(0).map((i) => i * box.steps[0]),
      points: indices(0).map((i) =>
        indices(1).map((j) =>
          indices(2).map((k) => box.coordinates.map((values) => values[i + along * (j + up * k)]) as Point3),
        ),
      ),
    }),
    unknowns: 3 * box.size,
    warnings:
      duct.gravity === undefined
        ? []
        : [
            `The outlet is uniform, so the waves that should trail downstream ${surface === 'averaged' && duct.gravity >= 1 ? 'are smoothed away' : 'are reflected, and stand along the whole duct'}.`,
          ],
  };
  if (given.counts && tolerance === undefined) return answer;
  // A shaped lid has no other method, so the first-order equations are its check.
  const errorEstimate = task.topSpeed
    ? box.residual()
    : Math.max(
        box.residual(),
        Math.abs(answer.maxSpeed - byFittedGrid({ ...task, tolerance: undefined }, { type: 'fitted-grid' }).maxSpeed),
      );
  return { ...answer, ...judgeGrid(errorEstimate, task, 'Raise counts') };
}
