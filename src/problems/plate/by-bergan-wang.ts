// The Bergan-Wang equation D(Δ²w + cΔ³w) = q, an approximation to Mindlin theory in the deflection alone.

import { largest, largestGap } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import type { Point } from '../../core/schema';
import { CellGeometry, Sites } from '../../geometry/cells/cell-geometry';
import { CellMesh } from '../../geometry/cells/cell-mesh';
import { times } from '../../geometry/plane/vector';
import { valueAt } from '../../methods/hhj/model';
import { solveBerganWang } from '../../methods/rectangle/bergan-wang';
import { axisAlong, type Grid, halve, nodeOnWall, stepOf, unknownCount } from '../../methods/rectangle/grid';
import { findGridPeak, interpolate, locate, type Window } from '../../methods/rectangle/grid-field';
import { extrapolate } from '../../methods/rectangle/refine';
import { averageJumps, sampleNodes } from '../../methods/rectangle/sampling';
import { wallNames } from '../rectangle/box';
import type { PlateField } from './fields';
import { type FactoredLoad, toLoad } from './loads';
import type { BerganWangSettings } from './problem';
import { sumReactions } from './reactions';
import { describeFailure } from './run';
import type { Setup } from './setup';
import type { Statics } from './solve-plate';

const mostIntervals = 1024;
const remedy = "Use theory: 'mindlin' and no method.";

/** From w and v = Δw. The rotation is ∇(w + cv), and the shear force is −∇v. */
function toField(geometry: CellGeometry, grid: Grid, [w, v]: Float64Array[], c: number, nu: number): PlateField {
  const evaluateGradients = (sites: Sites): Float64Array => {
    const all = new Float64Array(18 * sites.count);
    for (let site = 0; site < sites.count; site++) {
      const windows = locate(grid, geometry.at(sites, site)) as Window[];
      const read = (level: Float64Array, byX: number, byY: number): number =>
        interpolate(grid, level, windows, byX, byY);
      const [xx, xy, yy] = [0, 1, 2].map((k) => -read(w, 2 - k, k) - c * read(v, 2 - k, k));
      const [qx, qy] = [-read(v, 1, 0), -read(v, 0, 1)];
      const moments = [xx + nu * yy, qx, 0, yy + nu * xx, 0, qy, (1 - nu) * xy, 0, 0];
      all.set([read(w, 0, 0), read(w, 1, 0), read(w, 0, 1), ...moments, c * qx, 0, 0, c * qy], 18 * site);
    }
    return all;
  };
  return { geometry, components: 6, evaluate: evaluateGradients, evaluateGradients };
}

/** The moments balance the load, since Δ(v + cz) = q. This is the flux of v + cz, with the load on the wall's cells. */
function wallForce(grid: Grid, sum: Float64Array, load: Float64Array, wall: number, isCompact: boolean): number {
  const [across, along, n] = [stepOf(grid, wall >> 1), stepOf(grid, axisAlong(wall)), grid.intervals[axisAlong(wall)]];
  const flux = (i: number): number => (sum[nodeOnWall(grid, wall, i)] - sum[nodeOnWall(grid, wall, i, 1)]) / across;
  // The nine-point stencil's mixed term sums to a term at each corner.
  let force = isCompact ? ((1 + (across / along) ** 2) / 24) * (flux(0) - flux(1) + flux(n) - flux(n - 1)) : 0;
  for (let i = 0; i <= n; i++) {
    const own = across * load[nodeOnWall(grid, wall, i)];
    force += i % n ? flux(i) + own / 2 : own / 8;
  }
  return force * along;
}

/** Takes w on grids that halve, and gives its error from the third on. */
function estimator(): (grid: Grid, fine: Float64Array) => number | undefined {
  let coarse: Float64Array | undefined;
  let change = Number.NaN;
  return (grid, fine) => {
    const [row, before] = [grid.intervals[0] / 2 + 1, change];
    const gaps = coarse?.map((value, i) => value - fine[2 * (i + (row - 1) * Math.floor(i / row))]);
    [coarse, change] = [fine, gaps ? largest(gaps) / (largest(fine) || 1) : Number.NaN];
    // Half the change is more than a second-order error, and a change that fell sixteenfold and more is luck.
    return before >= 0 ? Math.max(change, before / 16) / 2 : undefined;
  };
}

export function byBerganWang(setup: Setup, loads: FactoredLoad[], { intervals, scheme }: BerganWangSettings): Statics {
  const { plate, layout, material, units, supports, options, monitor } = setup;
  const { frame, edges } = layout.domain;
  const { shape } = plate;
  const sides = wallNames.map((name) => edges.find(({ names }) => names[0] === name) as (typeof edges)[0]);
  const restraints = edges.map(supports.restraintOf);
  const isPlain =
    shape.type === 'rectangle' &&
    edges.length === 4 &&
    'nu' in plate.material &&
    typeof plate.material.thickness === 'number' &&
    !(
      material.regions.length ||
      plate.supports?.length ||
      plate.foundation ||
      loads.some(({ load }) => 'force' in load)
    ) &&
    restraints.every((edge) => edge?.holdsTwist && !(edge.value || edge.slope || edge.moment || edge.rotationalSpring));
  if (!isPlain) {
    throw new InputError(
      `'bergan-wang' takes only pressures on a uniform isotropic rectangle that rests on simple or clamped edges alone. ${remedy}`,
    );
  }

  const c = units.force / (material.shearStiffness as number[])[0];
  const isClamped = sides.map((edge) => supports.restraintOf(edge)?.holdsSlope === true);
  const isCompact = scheme !== 'five-point';
  const geometry = new CellGeometry(CellMesh.of(layout), 8);
  const { pressure } = toLoad(setup, loads);
  const pressureAt = (x: number, y: number): number => {
    const sites = new Sites();
    if (loads.some(({ place }) => place !== undefined)) geometry.locate(sites, [x, y]);
    return valueAt(pressure(sites.cells[0] ?? 0), x, y);
  };
  const tolerance = options.tolerance ?? 1e-4;
  const size = [shape.width / frame.extent, shape.height / frame.extent] as Point;
  const counts = size.map((length, axis) => [intervals, intervals].flat()[axis] ?? 8 * Math.ceil(4 * length));
  let grid: Grid = { origin: times(size, -0.5), size, intervals: counts as Point };
  checkLimit(Math.max(...grid.intervals), mostIntervals, 'intervals');
  let load: Float64Array;
  let levels: Float64Array[] = [];
  let errorEstimate: number | undefined;
  let isDone = intervals !== undefined;
  /** The five-point solutions of the last two grids, combined on the coarser by Richardson's rule, if that is better. */
  let shown: { grid: Grid; levels: Float64Array[] } | undefined;
  const [estimateOwn, estimateCombined] = [estimator(), estimator()];
  for (let coarseGrid = grid; ; [coarseGrid, grid] = [grid, halve(grid)]) {
    monitor.report({ stage: grid.intervals.join(' × '), errorEstimate });
    load = sampleNodes(grid, pressureAt);
    if (!isDone) averageJumps(grid, pressureAt, load, largest(load));
    const coarse = levels;
    levels = solveBerganWang(grid, isCompact, c, isClamped, load);
    [shown, errorEstimate] = [undefined, estimateOwn(grid, levels[0])];
    if (!isCompact && coarse.length > 0) {
      const combined = {
        grid: coarseGrid,
        levels: coarse.map((level, i) => extrapolate(coarseGrid, level.slice(), levels[i])),
      };
      const estimate = estimateCombined(coarseGrid, combined.levels[0]);
      if ((estimate as number) < (errorEstimate as number)) [shown, errorEstimate] = [combined, estimate];
    }
    isDone ||= (errorEstimate as number) <= tolerance;
    if (isDone || monitor.isOutOfTime || 2 * Math.max(...grid.intervals) > mostIntervals) break;
  }

  // A mode of −Δ with eigenvalue λ has the stiffness λ²(1 − cλ), so near a resonance w depends sharply on c.
  const [w, v, z] = levels;
  const [nearby] = solveBerganWang(grid, isCompact, c * 1.0001, isClamped, load);
  const warnings = [];
  if (largestGap(nearby, w) > 1e-4 * largest(w)) {
    warnings.push(`The Bergan-Wang equation is near a resonance, which no real plate has. ${remedy}`);
  }
  if (isClamped.includes(true)) warnings.push(`The Bergan-Wang equation is unsound at clamped edges. ${remedy}`);
  shown ??= { grid, levels };
  const peak = findGridPeak(shown.grid, shown.levels[0]);
  const sum = v.map((value, i) => value + c * z[i]);
  const forces = new Map(sides.map((edge, wall) => [edge, units.force * wallForce(grid, sum, load, wall, isCompact)]));
  return {
    field: toField(geometry, shown.grid, shown.levels, c, material.rigidity[2] / units.rigidity),
    maxDeflection: { value: peak.value, at: frame.toUser(peak.at) },
    reactions: sumReactions(setup, forces, [], 0),
    report: { method: 'bergan-wang', unknowns: unknownCount(grid), errorEstimate, warnings },
    failure: isDone
      ? ''
      : [
          describeFailure({ obstacle: monitor.isOutOfTime ? 'time' : 'size', errorEstimate }, tolerance),
          ...warnings,
        ].join(' '),
  };
}
