// Stokes flow by fitting the rational basis to the edges.
import type { Monitor } from '../../core/options';
import type { Point } from '../../core/schema';
import { type Attempt, adapt, type Outcome } from '../../methods/trefftz/adapt';
import { apply, cartesian, conjugateLaplacian, laplacian, scaled } from '../../methods/trefftz/functionals';
import type { Plan } from '../../methods/trefftz/rational-basis';
import type { Region } from '../../methods/trefftz/region';
import { readJet } from '../biharmonic/result';
import type { FlowBoundary } from '../flow-edges';
import { Interior } from '../interior';
import { flowOf, isJump, streamOrigin } from './conditions';
import { integrateBoundary, jumpClearance } from './forces';
import type { Solved } from './problem';
import { type FlowField, flowLength, stokesView } from './stokes-view';

function fieldOf(
  { solution }: Attempt,
  region: Region,
  interior: Interior,
  viscosity: number,
  meanPressure: number,
): FlowField {
  const { extent } = interior.domain.frame;
  const [[value], [byX, byY]] = [cartesian(0), cartesian(1)];
  const readers = [
    scaled(value, extent),
    byY,
    scaled(byX, -1),
    scaled(laplacian(), -1 / extent),
    scaled(conjugateLaplacian(), -viscosity / extent),
  ];
  const origin = interior.domain.frame.toUser(streamOrigin(region));
  const offsets = [
    apply(readers[0], interior.evaluate(solution, region.corners, origin, true)),
    0,
    0,
    0,
    (meanPressure * viscosity) / extent,
  ];
  return (points, areInside) => {
    const parts = interior.evaluate(solution, region.corners, points, areInside);
    return new Float64Array((flowLength * points.length) / 2).map(
      (_, i) => apply(readers[i % flowLength], parts, Math.floor(i / flowLength)) - offsets[i % flowLength],
    );
  };
}

export class RationalFlow {
  private readonly interior: Interior;

  constructor(
    private readonly boundary: FlowBoundary,
    private readonly region: Region,
    private readonly viscosity: number,
  ) {
    this.interior = new Interior(boundary.domain);
  }

  fit(tolerance: number, aim: number, monitor: Monitor): Outcome {
    const { region, interior } = this;
    const gauges = cartesian(1).map((gauge) => scaled(gauge, region.thickness));
    return adapt({ region, probes: interior.probes(), gauges }, { tolerance, aim, isFlow: true, monitor });
  }

  solved(plan: Plan, best: Attempt): Solved {
    const { boundary, region, interior } = this;
    const jumps = new Set(region.corners.filter(isJump));
    const isLevelFree = region.sides.every((side) => flowOf(side).type !== 'open');
    const { loads, meanPressure } = integrateBoundary(region, plan, best, jumps, isLevelFree);
    const field = fieldOf(best, region, interior, this.viscosity, meanPressure);
    const read = (x: number, y: number): number[] => readJet([x, y], (point) => field(point));
    const singular = region.corners.filter((corner) => corner.isSingular || isJump(corner));
    const points = singular.map(({ at }) => boundary.domain.frame.toUser(at));
    return {
      fields: {
        streamFunction: (x, y) => read(x, y)[0],
        velocity: (x, y) => read(x, y).slice(1, 3) as Point,
        vorticity: (x, y) => read(x, y)[3],
        pressure: (x, y) => read(x, y)[4],
      },
      loads,
      cutoff: `They are summed to within ${jumpClearance} of the domain's size.`,
      hasSource: best.logColumns.some(
        (column) => Math.abs(best.coefficients[column + 3]) > (1e-9 + 10 * best.errorEstimate) * best.size,
      ),
      view: () => stokesView(field, interior, boundary, points, best.errorEstimate),
    };
  }
}
