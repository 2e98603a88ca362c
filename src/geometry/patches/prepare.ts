// Patches as the solver wants them: with every side named, and with no singular corners.

import { range } from '../../core/arrays';
import { along, distance, mean, minus, padded, type Vector } from '../../numerics/polynomials/vector';
import { withFrames } from '../mapped/frames';
import { sitesOf } from '../mapped/reference';
import { checkFolds, findFolds, placeSpans, splineOf } from './patch-mesh';
import { type Patch, sideNames } from './patches';

/** A user's patch or a piece of one. `axes` gives the user's axis that each of its own takes its settings from. */
export interface Piece extends Patch {
  source: number;
  axes: number[];
}

/** A corner where the two sides run on in one line, as on a disc that is one patch. The map's derivative is singular there. */
function hasFlatCorner(patch: Patch): boolean {
  return placeSpans(patch).some((span) =>
    withFrames(span, sitesOf([span.reference.center, ...span.reference.corners]), 1, (frames) =>
      range(4).some((corner) => Math.abs(frames.determinant(corner + 1)) < 1e-4 * Math.abs(frames.determinant(0))),
    ),
  );
}

/** The same region as a quadrilateral in the middle and four ruled patches round it, if the sides allow that. */
function repatch(piece: Piece): Piece[] | undefined {
  const { degrees, knots, points, weights, names = [], source } = piece;
  if (knots.some((list, a) => list[0] !== list[degrees[a]] || list.at(-1) !== list.at(-1 - degrees[a])))
    return undefined;
  const counts = knots.map((list, a) => list.length - degrees[a] - 1);
  const share = (a: number, t: number): number => knots[a][0] + t * (knots[a][counts[a]] - knots[a][0]);
  const inner: Vector[] = splineOf(piece)(
    [0, 1, 2, 3].flatMap((corner) => [share(0, 0.25 + (corner & 1) / 2), share(1, 0.25 + (corner >> 1) / 2)]),
  ).map((node) => padded(node));
  const line = [0, 0, 1, 1];
  const ring = range(4).map((side): Piece => {
    const [across, end] = [side >> 1, side % 2];
    const axis = 1 - across;
    const row = range(counts[axis]).map((i) =>
      axis === 0 ? i + end * (counts[1] - 1) * counts[0] : end * (counts[0] - 1) + i * counts[0],
    );
    const [from, to] = [inner[end << across], inner[(end << across) + (1 << axis)]];
    // Greville's abscissae put a straight line into the side's own basis.
    const straight = row.map((_, i) => {
      const place = mean(knots[axis].slice(i + 1, i + 1 + degrees[axis]).map((knot) => padded([knot])))[0];
      return along(from, minus(to, from), (place - share(axis, 0)) / (share(axis, 1) - share(axis, 0))).slice(0, 2);
    });
    return {
      source,
      axes: [axis, across],
      degrees: [degrees[axis], 1],
      knots: [knots[axis], line],
      points: [...straight, ...row.map((i) => points[i])],
      weights: [...row.map(() => weights?.[row[0]] ?? 1), ...row.map((i) => weights?.[i] ?? 1)],
      names: ['', '', '', names[side]],
    };
  });
  const pieces = [
    { source, axes: [0, 1], degrees: [1, 1], knots: [line, line], points: inner.map(([x, y]) => [x, y]) },
    ...ring,
  ];
  const hasLength = ({ points: all }: Piece): boolean =>
    distance(padded(all[all.length / 2]), padded(all[all.length - 1])) > 0;
  return ring.every(hasLength) && pieces.every((each) => !findFolds(each) && !hasFlatCorner(each)) ? pieces : undefined;
}

export function preparePatches(patches: Patch[]): Piece[] {
  return patches.flatMap((patch, source) => {
    const dimension = patch.degrees.length;
    checkFolds(patch, source);
    const names = range(2 * dimension).map((side) =>
      [`patch${source}.${sideNames[side]}`, patch.names?.[side] ?? []].flat().filter(Boolean),
    );
    const piece = { ...patch, names, source, axes: range(dimension) };
    return (dimension === 2 && hasFlatCorner(patch) && repatch(piece)) || [piece];
  });
}
