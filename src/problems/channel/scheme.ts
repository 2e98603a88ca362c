// A channel as a scheme in von Mises coordinates, and such a scheme's solution as the channel's flow.

import { evenly } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { checkLimit } from '../../core/limits';
import type { EndRule, Scheme, WallRule } from '../../methods/von-mises/equations';
import type { Tables } from '../../methods/von-mises/fields';
import {
  type Axis,
  chordAxis,
  mappedAxis,
  plainAxis,
  stretchedStations,
  wallWeights,
} from '../../methods/von-mises/grid';
import { negativeStretches } from '../../numerics/bisection';
import { cubicAt } from '../../numerics/differences';
import type { Probe } from '../viscous/fields';
import type { VonMisesMethod } from './problem';
import type { Solved } from './result';
import type { Channel, End } from './setup';

const mostNodes = 60_000;

function linesOf(
  { inlet }: Channel,
  { grid = 'inlet-height', streamStretching: rate }: VonMisesMethod,
  count: number,
): Axis {
  if (rate && grid !== 'uniform') throw new InputError("options.method.streamStretching needs the grid 'uniform'.");
  if (
    evenly(0, 1, 200)
      .slice(1, -1)
      .some((y) => !(inlet.u(y) > 0))
  ) {
    throw new InputError(
      'inflow must be positive between the walls for streamlines to be coordinates. Use the default method.',
    );
  }
  if (grid === 'inlet-height') return mappedAxis(count, (y) => [inlet.stream(y), inlet.u(y), inlet.slope(y)]);
  if (!rate) return chordAxis(evenly(0, 1, count - 1).map((t) => (grid === 'uniform' ? t : inlet.stream(t))));
  const growth = (eta: number): number => Math.exp(rate * eta) / Math.expm1(rate);
  return mappedAxis(count, (eta) => [
    Math.expm1(rate * eta) / Math.expm1(rate),
    rate * growth(eta),
    rate ** 2 * growth(eta),
  ]);
}

function wallRule({ walls, inlet }: Channel, method: VonMisesMethod, lines: Axis, side: number): WallRule {
  const { condition, name } = walls[side];
  const { grid = 'inlet-height', wallFormula = grid === 'inlet-height' ? 'limit' : [0, 1, 2, 3] } = method;
  const isAtRest = Math.abs(inlet.u(side)) < 2e-3;
  if (condition === 'symmetry') return { type: 'value', value: 0 };
  if (condition === 'far-field') return { type: 'value', value: inlet.vorticity?.(side) ?? -inlet.slope(side) };
  if (condition === 'slip' ? isAtRest : wallFormula === 'limit' && !isAtRest) {
    throw new InputError(
      `In streamline coordinates, inflow must ${isAtRest ? 'not ' : ''}be zero at the ${name} wall, which is '${condition}'. Use the default method.`,
    );
  }
  if (condition === 'slip') return { type: 'shear-free' };
  if (wallFormula !== 'limit')
    return {
      type: 'weights',
      weights: wallWeights(wallFormula, (side ? lines.nodes.toReversed() : lines.nodes).slice(0, 5)),
    };
  if (grid !== 'inlet-height')
    throw new InputError("options.method.wallFormula 'limit' needs the grid 'inlet-height'.");
  return { type: 'limit', change: inlet.slope(side) };
}

export function schemeOf(channel: Channel, method: VonMisesMethod, [stationCount, lineCount]: number[]): Scheme {
  checkLimit(stationCount * lineCount, mostNodes, 'nodes');
  const { length, units, walls, inlet, outlet, viscosity } = channel;
  const {
    grid = 'inlet-height',
    stretching,
    convection = 'central',
    inlet: treatment = grid === 'inlet-height' ? 'velocity' : 'vorticity',
  } = method;
  const x = stretching
    ? stretchedStations(stationCount, length, units.toLocal([stretching.at, 0])[0], stretching.strength)
    : evenly(0, length, stationCount - 1);
  const lines = linesOf(channel, method, lineCount);
  const ruleOf = (end: End): EndRule => {
    const heights =
      end === inlet && grid !== 'uniform'
        ? evenly(0, 1, lineCount - 1)
        : lines.nodes.map((stream) => end.heightOf(stream));
    const inside = (y: number): number => y + 1e-6 * ((end.low + end.high) / 2 - y);
    const usesVelocity = treatment === 'velocity' && !end.vorticity && viscosity > 0;
    return {
      heights,
      vorticities: heights.map((y) => end.vorticity?.(y) ?? -end.slope(y)),
      slopes: usesVelocity ? heights.map(inside).map((y) => end.v(y) / end.u(y)) : undefined,
      addsSlope: treatment === 'added-slope' && end === inlet,
    };
  };
  const entering = ruleOf(inlet);
  if (typeof treatment === 'object') entering.vorticities[0] += treatment.jump / units.of('vorticity');
  return {
    stations: plainAxis(x),
    lines,
    upperHeights: x.map(walls[1].y),
    walls: [wallRule(channel, method, lines, 0), wallRule(channel, method, lines, 1)],
    inlet: entering,
    outlet: outlet && ruleOf(outlet),
    upwind: convection === 'central' ? undefined : Number(convection.slice(-1)),
    isInviscid: viscosity === 0,
  };
}

/** `floor` is the lower wall, or a streamline that takes its place. */
export function solvedOf(
  channel: Channel,
  { stations, lines }: Scheme,
  tables: Tables,
  floor = channel.walls[0].y,
): Solved {
  const { units, length, walls } = channel;
  const [x, top] = [stations.nodes, lines.nodes.length - 1];
  const shares = tables.y.map((column) => column.map((y) => (y - column[0]) / (column[top] - column[0])));
  const columnAt = (table: number[][], at: number): number[] => {
    const mix = cubicAt(x, at);
    return lines.nodes.map((_, j) => mix((i) => table[i][j]));
  };
  const probe: Probe = ([at, y]) => {
    const share = (y - floor(at)) / (walls[1].y(at) - floor(at));
    if (!(Math.min(at, length - at, share, 1 - share) > -2e-6)) return undefined;
    const [along, across] = [cubicAt(x, at), cubicAt(columnAt(shares, at), share)];
    return (field) => across((j) => along((i) => tables[field][i][j]));
  };
  const wallVorticity = (side: number, at: number): number => cubicAt(x, at)((i) => tables.vorticity[i][side * top]);
  const styles = walls.map(({ condition }) =>
    condition === 'no-slip' ? 'wall' : condition === 'symmetry' ? 'axis' : 'slip',
  );
  return {
    probe,
    wallVorticity,
    streamline(stream, at) {
      const column = columnAt(shares, at);
      const { inlet } = channel;
      const share = cubicAt(shares[0], inlet.heightOf(stream))((j) => column[j]);
      return floor(at) + share * (walls[1].y(at) - floor(at));
    },
    separations: walls.flatMap(({ name, condition }, side) =>
      (condition === 'no-slip' ? negativeStretches((at) => (2 * side - 1) * wallVorticity(side, at), x, 1e-6) : []).map(
        ([from, to]) => ({ wall: name, from, to }),
      ),
    ),
    grid: () => ({ x, streamFunction: lines.nodes, y: tables.y }),
    picture: () => ({
      patches: [
        {
          counts: [x.length, top + 1],
          pointAt: (i, j) => units.toUser([x[i], tables.y[i][j]]),
          readAt: (i, j) => (field) => units.of(field) * tables[field][i][j],
          sides: [styles[0], 'open', styles[1], 'open'],
        },
      ],
    }),
  };
}
