// A direct solver for a chain of nine-point equations, such as Δv = f and Δu = v. Level 0 is u, and each stage finds a
// level from the one above, the last from the load. Where a wall is clamped, the edge values of some levels are unknown
// and slopes are given in their place; a capacitance system finds the values that yield those slopes.
import type { Pointer } from '../../wasm/workspace';
import {
  axisAlong,
  bendAt,
  type Edges,
  type Grid,
  nodeCount,
  readEdges,
  stepOf,
  walls,
  writeEdges,
  zeroEdges,
} from './grid';
import type { Modes } from './modes';
import type { Operator, Stage } from './schemes';

/** A level's outward slope: (own·edge + Σ inner·row)/h + ghost·h·(the next level's edge − δ² of its own edge). */
export interface SlopeRule {
  own: number;
  inner: number[];
  ghost: number;
}

/** The central difference, with the ghost value that the five-point Laplacian at the wall implies. */
export const centralSlope: SlopeRule = { own: 1, inner: [-1], ghost: 0.5 };
/** Of fourth order. */
export const oneSidedSlope: SlopeRule = { own: 25 / 12, inner: [-4, 3, -4 / 3, 1 / 4], ghost: 0 };

export interface Clamping {
  isClamped: boolean[];
  /** The levels whose edge values are unknown there. As many levels, from 0 up, have a given slope. */
  unknown: number[];
  rule: SlopeRule;
  plan(modes: Modes, stages: Stage[], clamping: Clamping): Capacitance;
}

/** From the modes of the slopes that are missing, by level and wall, to those of the unknown edge values. */
export type Capacitance = (missing: Float64Array[][]) => Float64Array[][];

/**
 * Takes the load at every node, each level's edge values and the given slopes, and returns the lowest levels at every
 * node. Edge values that are unknown must be zero, but for the corners. They are filled in.
 */
export type ChainSolver = (load: Float64Array, edges: Edges[], slopes?: Edges[]) => Float64Array[];

/** What an operator makes of a wall's values at the node beside its node i. Corners count with the side walls. */
function reachOf(grid: Grid, operator: Operator, wall: number, edge: Float64Array): (i: number) => number {
  const own = wall < 2 ? edge : edge.map((value, i) => (i % (edge.length - 1) ? value : 0));
  const area = stepOf(grid, wall >> 1) ** 2;
  return (i) => (operator[1 + (wall >> 1)] * own[i] + operator[3] * bendAt(grid, wall, own, i)) / area;
}

/** Plans for as long as the workspace lasts. `kept` is the number of levels to return. */
export function planChain(modes: Modes, stages: Stage[], clamping?: Clamping, kept = stages.length): ChainSolver {
  const { workspace, grid, size, gain } = modes;
  const [mx, my] = modes.counts;
  const isClamped = clamping?.isClamped.includes(true);
  const capacitance = isClamped && clamping?.plan(modes, stages, clamping);
  const own = Array.from({ length: kept }, () => workspace.floats(size));
  const levels = stages.map((_, level) => own[Math.min(level, kept - 1)]);
  const top = isClamped ? workspace.floats(size) : own[kept - 1];

  function descend(edges: Edges[]): void {
    for (let level = stages.length - 1; level >= 0; level--) {
      const { left, right } = stages[level];
      const sources = walls.map((wall) => {
        const above = reachOf(grid, right, wall, edges[level + 1][wall]);
        const here = reachOf(grid, left, wall, edges[level][wall]);
        return modes.transformWall(wall, (i) => above(i + 1) - here(i + 1));
      });
      // The load's modes are too large by the transform's gain.
      const scaled = level + 1 < stages.length ? right : right.map((coefficient) => coefficient / gain);
      modes.solve({ left, right: scaled }, sources, levels[level + 1] ?? top, levels[level]);
    }
  }

  function missingSlope(
    rule: SlopeRule,
    edges: Edges[],
    slope: Float64Array,
    level: number,
    wall: number,
  ): Float64Array {
    const step = stepOf(grid, wall >> 1);
    const [edge, above] = [edges[level][wall], edges[level + 1][wall]];
    const inner = modes.besideWall(wall, rule.inner, levels[level]);
    const rest = (i: number): number =>
      slope[i] - (rule.own * edge[i]) / step - rule.ghost * step * (above[i] - bendAt(grid, wall, edge, i));
    return modes.transformWall(wall, (i) => rest(i + 1)).map((value, k) => value - inner[k] / step);
  }

  function toNodes(level: Pointer, edges: Edges): Float64Array {
    workspace.kernels.scale(size, 1 / gain, level);
    modes.transform(level);
    const [inner, values] = [workspace.floatView(level, size), new Float64Array(nodeCount(grid))];
    for (let j = 0; j < my; j++) values.set(inner.subarray(j * mx, (j + 1) * mx), (j + 1) * (mx + 2) + 1);
    writeEdges(grid, edges, values);
    return values;
  }

  return (load, given, slopes) => {
    const inner = workspace.floatView(top, size);
    for (let j = 1; j <= my; j++) inner.set(load.subarray(j * (mx + 2) + 1, (j + 1) * (mx + 2) - 1), (j - 1) * mx);
    modes.transform(top);
    const edges = [...given, readEdges(grid, load)];
    descend(edges);
    if (clamping && capacitance) {
      const missing = clamping.unknown.map((_, level) =>
        (slopes?.[level] ?? zeroEdges(grid)).map((slope, wall) =>
          clamping.isClamped[wall]
            ? missingSlope(clamping.rule, edges, slope, level, wall)
            : new Float64Array(modes.counts[axisAlong(wall)]),
        ),
      );
      capacitance(missing).forEach((found, i) => {
        for (const wall of walls.filter((each) => clamping.isClamped[each])) {
          const values = modes.transformWall(wall, (k) => found[wall][k]);
          edges[clamping.unknown[i]][wall].set(values, 1);
        }
      });
      descend(edges);
    }
    return own.map((level, i) => toNodes(level, edges[i]));
  };
}
