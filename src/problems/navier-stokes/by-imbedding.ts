// The flow in a rectangle or an annulus by variational imbedding.

import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { along, cross, distance, dot, minus, norm, times, unit } from '../../geometry/plane/vector';
import type { StaggeredFlow } from '../../methods/imbedding/equations';
import type { Coordinates } from '../../methods/imbedding/lattice';
import type { ImbeddingSettings } from '../../methods/imbedding/solve';
import type { Attempt } from '../../methods/quads/adapt';
import type { FlowSide } from '../flow-edges';
import {
  conformal,
  forceOnBody,
  type Imbedding,
  type ImbeddingMethod,
  probeOf,
  solveOnGrids,
} from '../viscous/imbedding';
import { rectangleSides } from './cells';
import type { NavierStokesProblem, Solved } from './problem';
import type { Setup } from './setup';

interface Region {
  /** In the order of `StaggeredFlow.velocity`. */
  sides: FlowSide[];
  coordinates(counts: number[]): Coordinates;
}

function regionOf({ shape }: NavierStokesProblem, { boundary, units }: Setup, stretching: number): Region {
  const stretched = (length: number, count: number): number[] =>
    evenly(0, 1, count - 1).map(
      (share) => length * (share - (stretching * Math.sin(2 * Math.PI * share)) / (2 * Math.PI)),
    );
  const edges = rectangleSides(boundary);
  if (edges) {
    // Only t may end on a line of symmetry. Otherwise s runs along x, if a side does.
    const isFit = (k: number): boolean => edges[(k + 1) % 4].type !== 'slip' && edges[(k + 3) % 4].type !== 'slip';
    const first =
      [0, 1, 2, 3].sort((a, b) => edges[b].curve.derivative(0)[0] - edges[a].curve.derivative(0)[0]).find(isFit) ?? 0;
    const [bottom, right, top, left] = [0, 1, 2, 3].map((k) => edges[(first + k) % 4]);
    const [origin, across, up] = [bottom.curve.at(0), bottom.curve.derivative(0), right.curve.derivative(0)];
    const isAlongX = Math.abs(across[0]) >= Math.abs(across[1]);
    return {
      sides: [left, right, bottom, top],
      coordinates: (counts) => ({
        nodes: [stretched(norm(across), counts[isAlongX ? 0 : 1]), stretched(norm(up), counts[isAlongX ? 1 : 0])],
        ends: [bottom, top].map(({ type }) => (type === 'slip' ? 'symmetry' : 'given')),
        frameAt: (s, t) => ({
          at: along(along(origin, unit(across), s), unit(up), t),
          scale: 1,
          along: unit(across),
          growth: [0, 0],
        }),
        invert: (at) => [dot(unit(across), minus(at, origin)), cross(unit(across), minus(at, origin))],
      }),
    };
  }
  const hole = shape.type === 'circle' && shape.holes?.length === 1 ? shape.holes[0] : undefined;
  if (
    shape.type !== 'circle' ||
    hole?.type !== 'circle' ||
    distance(hole.center ?? [0, 0], shape.center ?? [0, 0]) > 1e-9 * shape.radius
  ) {
    throw new InputError("The method 'imbedding' needs a rectangle, or a circle with one hole at its center.");
  }
  return {
    sides: [1, 0].map((loop) => boundary.loops[loop].edges[0]),
    coordinates: ([rings, rays]) => ({
      ...conformal(hole.radius / units.length, 0),
      nodes: [stretched(Math.log(shape.radius / hole.radius), rings), evenly(0, 2 * Math.PI, rays - 1)],
      ends: 'periodic',
    }),
  };
}

function solvedOf({ flow, fields, report }: Imbedding, { sides }: Region, { units }: Setup): Solved {
  const { coordinates } = flow;
  const {
    nodes: [s, t],
    frameAt,
  } = coordinates;
  const cells = t.slice(1).flatMap((top, j) =>
    s.slice(1).map((right, i) => {
      const middle: Point = [(right + s[i]) / 2, (top + t[j]) / 2];
      const { at, scale } = frameAt(...middle);
      return { at, middle, area: scale ** 2 * (right - s[i]) * (top - t[j]) };
    }),
  );
  const datum =
    cells.reduce((sum, { middle, area }) => sum + area * fields.pressure(...middle), 0) /
    cells.reduce((sum, { area }) => sum + area, 0);
  const probe = probeOf(coordinates, fields, datum);
  const inUserUnits = units.convert(probe);
  const pointAt = (i: number, j: number): Point => units.toUser(frameAt(s[i], t[j]).at);
  const [push, friction] = forceOnBody(flow, fields);
  return {
    probe,
    nodes: {
      x: cells.map(({ at }) => at[0]),
      y: cells.map(({ at }) => at[1]),
      stream: cells.map(({ middle }) => fields.stream(...middle)),
    },
    forces: (): Record<string, Point> =>
      sides.length === 2 ? { hole0: times(along(push, friction), units.length * units.of('pressure')) } : {},
    picture: () => ({
      patches: [
        {
          counts: [s.length, t.length],
          pointAt,
          readAt: (i, j) => inUserUnits(pointAt(i, j)),
          sides: [2, 1, 3, 0].map((side) => sides[side]?.style ?? null),
        },
      ],
    }),
    imbedding: report,
  };
}

export function solveByImbedding(
  problem: NavierStokesProblem,
  setup: Setup,
  method: ImbeddingMethod,
  settings: Pick<ImbeddingSettings, 'monitor' | 'describe' | 'easyStrength'>,
  warnings: string[],
): Attempt<Solved> {
  const { units, reynolds, force } = setup;
  const region = regionOf(problem, setup, method.stretching ?? 0.6);
  const { sides } = region;
  if (sides.some(({ type }, k) => type === 'open' || (k < 2 && type === 'slip'))) {
    throw new InputError(
      "The method 'imbedding' needs a velocity on every edge, but for slip on one or two opposite sides of a rectangle.",
    );
  }
  const flowOn = (counts: number[]): StaggeredFlow => ({
    coordinates: region.coordinates(counts),
    viscosity: 1 / reynolds,
    velocity: (side, at) => times(sides[side].velocity(at), 1 / units.speed),
    force,
  });
  const { solution, ...attempt } = solveOnGrids(
    flowOn,
    method.nodes ?? [65, 65],
    method,
    { ...settings, guess: () => [0, 0] },
    units,
    warnings,
  );
  return { ...attempt, solution: solution && solvedOf(solution, region, setup) };
}
