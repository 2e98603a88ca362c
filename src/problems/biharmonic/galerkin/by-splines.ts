// The interior-penalty form on spline patches.
import * as v from 'valibot';
import { range } from '../../../core/arrays';
import { InputError } from '../../../core/errors';
import { checkLimit, limits } from '../../../core/limits';
import { integerFrom, positive } from '../../../core/schema';
import { gradedCuts } from '../../../geometry/grids/lines';
import { toPatches } from '../../../geometry/patches/constructors';
import { meshPatches } from '../../../geometry/patches/patch-mesh';
import type { Patch } from '../../../geometry/patches/patches';
import { preparePatches } from '../../../geometry/patches/prepare';
import { splineSpace } from '../../../methods/interior-penalty/spaces/splines';
import { distance, padded } from '../../../numerics/polynomials/vector';
import type { Solution } from '../method';
import { solverFor } from './by-penalty';
import type { GalerkinTask } from './meshes';
import { type PenaltyRule, type PenaltySettings, penaltyEntries, penaltySolution, standardRule } from './penalty-form';
import { solveByLevels } from './refinement';

/** One number, or for each patch a number or one for each of its axes. */
type ByPatch = number | (number | number[])[];

export interface SplineSettings extends PenaltySettings {
  type: 'isogeometric';
  /** From 2 to 10. */
  degree?: ByPatch;
  /** How often each knot span is halved. */
  refinements?: ByPatch;
  /** Knot spans are first cut to about this length. */
  meshSize?: number;
}

const orList = <Item>(item: v.GenericSchema<Item>, single: v.GenericSchema<number>): v.GenericSchema<number | Item[]> =>
  v.lazy((input): v.GenericSchema<number | Item[]> => (Array.isArray(input) ? v.array(item) : single));
const byPatch = (single: v.GenericSchema<number>): v.GenericSchema<ByPatch | undefined> =>
  v.optional(orList(orList(single, single), single));

export const splineEntries = {
  ...penaltyEntries,
  degree: byPatch(integerFrom(2, 10)),
  refinements: byPatch(integerFrom(0, 20)),
  meshSize: v.optional(positive),
};

function spread(given: ByPatch, patches: Patch[], field: string): number[][] {
  const each = <Item>(value: number | Item[], count: number, noun: string): (number | Item)[] => {
    if (typeof value === 'number') return range(count).map(() => value);
    if (value.length === count) return value;
    throw new InputError(`options.method.${field} has a list of ${value.length} for ${count} ${noun}.`);
  };
  return each(given, patches.length, 'patches').map((entry) => each(entry, patches[0].degrees.length, 'axes'));
}

/** The mean length of a knot span, on the longest line of control points along an axis. */
function spanLength({ degrees, knots, points }: Patch, axis: number): number {
  const counts = knots.map((list, a) => list.length - degrees[a] - 1);
  const stride = counts.slice(0, axis).reduce((a, b) => a * b, 1);
  const starts = range(points.length).filter((i) => Math.floor(i / stride) % counts[axis] === 0);
  const lengthFrom = (start: number): number =>
    range(counts[axis] - 1).reduce(
      (sum, k) => sum + distance(padded(points[start + k * stride]), padded(points[start + (k + 1) * stride])),
      0,
    );
  return (
    starts.reduce((most, start) => Math.max(most, lengthFrom(start)), 0) /
    (new Set(knots[axis].slice(degrees[axis], counts[axis] + 1)).size - 1)
  );
}

const evenCuts = (count: number): number[] => range(count + 1).map((i) => i / count);

function halved(cuts: number[], times: number): number[] {
  checkLimit(cuts.length * 2 ** times, limits.cells, 'cells', 'Choose fewer refinements.');
  return [
    ...cuts.slice(1).flatMap((to, i) =>
      evenCuts(2 ** times)
        .slice(0, -1)
        .map((t) => cuts[i] + t * (to - cuts[i])),
    ),
    1,
  ];
}

export function solveBySplines(task: GalerkinTask<SplineSettings>): Solution {
  const { domain, dimension, settings, boundary, monitor } = task;
  const { degree = 5, meshSize, refinements } = settings;
  const { patches } = toPatches(domain as Parameters<typeof toPatches>[0]);
  const pieces = preparePatches(patches);
  const [degrees, halvings] = [
    spread(degree, patches, 'degree'),
    spread(refinements ?? (meshSize || dimension === 3 ? 0 : 1), patches, 'refinements'),
  ].map((lists) => pieces.map(({ source, axes }) => axes.map((axis) => lists[source][axis])));
  const cuts = pieces.map((piece) => {
    const lengths = piece.degrees.map((_, axis) => spanLength(piece, axis));
    if (meshSize) checkLimit(Math.max(...lengths) / meshSize, limits.cells, 'cells', 'Choose a larger meshSize.');
    return lengths.map((length) =>
      meshSize
        ? evenCuts(Math.ceil(length / meshSize - 1e-9) || 1)
        : refinements === undefined
          ? gradedCuts(Math.min(...lengths) / length / 2, 2, [0.5])
          : [0, 1],
    );
  });
  // Moore's penalties suit only his non-symmetric scheme.
  const moore = (p: number): number => ((p + 1) * (p + dimension)) / dimension;
  const rule: PenaltyRule =
    settings.variant === 'non-symmetric'
      ? { constant: 1, growth: (p) => [moore(p), moore(p)], length: 'least' }
      : { ...standardRule, length: 'least' };
  const solver = solverFor(task, rule);
  const refined = solveByLevels(task, (level) => {
    monitor.report({ stage: 'meshing' });
    const spans = meshPatches(pieces, (piece, axis) => halved(cuts[piece][axis], halvings[piece][axis] + level));
    boundary.checkNames(spans.mesh.naming.known);
    return solver(splineSpace(spans, degrees));
  });
  return penaltySolution(task, refined, [], 'extended');
}
