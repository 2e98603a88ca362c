// The knot spans of spline patches as mapped cells. Only where the map is not smooth do they have faces.
import { InputError } from '../../core/errors';
import { checkLimit, limits } from '../../core/limits';
import { remember } from '../../core/memo';
import { armsOf, axes, cross, diameter, norm, padded, range, times } from '../../numerics/polynomials/vector';
import { tensorSpline } from '../../numerics/splines/spline';
import { multiIndices } from '../grids/lines';
import { type Cell, type Placement, Placer } from '../mapped/cell';
import { type Face, facetOf, joinSides, type Side } from '../mapped/faces';
import { positionsAt } from '../mapped/frames';
import { latticeOf } from '../mapped/lattice';
import { findFold, MappedMesh, type Part } from '../mapped/mapped-mesh';
import { type Facet, referenceOf } from '../mapped/reference';
import { placeInside } from '../mapped/refine';
import { listEdgeNames, loopNames } from '../plane/domain';
import { type Patch, type Patches, sideNames } from './patches';

/** The cells along one axis of a patch. */
export interface Axis {
  breaks: number[];
  /** How often the map is differentiable at each break. It is 0 at the ends. */
  smoothness: number[];
}

/** The cells of each patch come in turn, with axis 0 fastest. */
export interface PatchMesh {
  mesh: MappedMesh;
  patchAxes: Axis[][];
}

function ownAxes({ degrees, knots }: Patch): Axis[] {
  return knots.map((list, axis) => {
    const breaks = [...new Set(list.slice(degrees[axis], list.length - degrees[axis]))];
    const smoothness = breaks.map((knot, i) =>
      i === 0 || i === breaks.length - 1 ? 0 : degrees[axis] - list.filter((each) => each === knot).length,
    );
    return { breaks, smoothness };
  });
}

/** The map on each of a patch's own knot spans. */
export function placeSpans(patch: Patch, index: number, placer = new Placer()): Placement[] {
  const { degrees, knots, points, weights } = patch;
  const dimension = degrees.length;
  const [reference, degree, lines] = [referenceOf('cube', dimension), Math.max(...degrees), ownAxes(patch)];
  const { nodes } = latticeOf(reference, degree);
  const origin = padded(points[0]);
  const coefficients = points.flatMap((point, i) =>
    [...padded(point).map((x, a) => x - origin[a]), 1].map((x) => x * (weights?.[i] ?? 1)),
  );
  const spline = tensorSpline({ degrees, knots, coefficients, dimension: 4 });
  const spans = multiIndices(lines.map(({ breaks }) => breaks.length - 1)).map((span) => {
    const values = spline.evaluate(
      nodes.flatMap((node) =>
        lines.map(({ breaks }, a) => (1 - node[a]) * breaks[span[a]] + node[a] * breaks[span[a] + 1]),
      ),
    );
    return placer.through(
      reference,
      degree,
      nodes.map((_, i) => [...origin.map((x, a) => x + values[4 * i + a] / values[4 * i + 3]), values[4 * i + 3]]),
    );
  });
  const { sign } = findFold(spans[0]);
  const fold = spans.map((span) => findFold(span, sign).at).find(Boolean);
  if (fold)
    throw new InputError(
      `Patch ${index} is folded or flat at ${fold}. Move its control points so that its map keeps one orientation.`,
    );
  return spans;
}

function isCollapsed(cell: Placement, facet: Facet): boolean {
  const corners = positionsAt(
    cell,
    [...facet.shape.corners, facet.shape.center].map((place) => facet.at(place)),
  );
  const size = diameter(positionsAt(cell, cell.reference.corners));
  const arms = armsOf(corners);
  const spread =
    facet.shape.dimension === 1 ? arms.map(norm) : arms.flatMap((a) => arms.map((b) => norm(cross(a, b)) / size));
  return Math.max(...spread) < 1e-10 * size;
}

/** `splits(patch, axis)` is the number of cells into which each knot span is cut. */
export function meshPatches({ patches }: Patches, splits: (patch: number, axis: number) => number): PatchMesh {
  const own = patches.map(ownAxes);
  const countsOf = (patch: number): number[] =>
    own[patch].map(({ breaks }, axis) => (breaks.length - 1) * splits(patch, axis));
  checkLimit(
    own.reduce((sum, _, patch) => sum + countsOf(patch).reduce((a, b) => a * b), 0),
    limits.cells,
    'cells',
    'Choose fewer refinements.',
  );
  const placer = new Placer();
  const cells: Cell[] = [];
  const open: Side[] = [];
  const owners: number[] = [];
  const patchAxes = patches.map((patch, p) => {
    const spans = placeSpans(patch, p, placer);
    const cuts = own[p].map((_, axis) => splits(p, axis));
    const lines = own[p].map(({ breaks, smoothness }, a): Axis => {
      const steps = range(countsOf(p)[a] + 1).map((k) => [Math.floor(k / cuts[a]), (k % cuts[a]) / cuts[a]]);
      return {
        breaks: steps.map(([i, t]) => (t === 0 ? breaks[i] : breaks[i] + t * (breaks[i + 1] - breaks[i]))),
        smoothness: steps.map(([i, t]) => (t === 0 ? smoothness[i] : Infinity)),
      };
    });
    const arms = cuts.map((count, a) => times(axes[a], 1 / count));
    for (const index of multiIndices(countsOf(p))) {
      const span =
        spans[
          cuts.reduceRight((sum, count, a) => sum * (own[p][a].breaks.length - 1) + Math.floor(index[a] / count), 0)
        ];
      const corner = padded(cuts.map((count, a) => (index[a] % count) / count));
      for (let side = 0; side < 2 * cuts.length; side++)
        if (lines[side >> 1].smoothness[index[side >> 1] + (side % 2)] === 0) open.push({ cell: cells.length, side });
      cells.push({ ...placeInside(placer, span, span.reference, corner, arms), vertices: [], parts: [] });
      owners.push(p);
    }
    return lines;
  });
  // A side that shrinks to a point or a line, as at the tip of a sector, carries nothing.
  const { faces, bare } = joinSides(
    cells,
    open.filter(({ cell, side }) => !isCollapsed(cells[cell], facetOf(cells[cell], side))),
    false,
  );
  const namesOf = (patch: number, side: number): string[] =>
    [patches[patch].names?.[side] ?? []].flat().filter(Boolean);
  const userNames = new Set(bare.flatMap(({ cell, side }) => namesOf(owners[cell], side)));
  const parts: Part[] = [];
  const indices = new Map<string, number>();
  const boundary = bare.map(({ cell, side, facet }): Face => {
    const [name, given] = [`patch${owners[cell]}.${sideNames[side]}`, namesOf(owners[cell], side)];
    const part = remember(
      indices,
      name,
      () => parts.push({ names: [name, ...given, ...loopNames('outer', userNames)], label: given[0] ?? name }) - 1,
    );
    return { cell, facet, other: -1, part };
  });
  const naming = { parts, known: listEdgeNames([...userNames, ...indices.keys()]) };
  return { mesh: new MappedMesh(cells, 0, naming, [...faces, ...boundary]), patchAxes };
}
