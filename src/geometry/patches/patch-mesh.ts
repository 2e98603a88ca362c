// The knot spans of spline patches as mapped cells. Only where the map is not smooth do they have faces.

import { range } from '../../core/arrays';
import { InputError } from '../../core/errors';
import { checkLimit, limits } from '../../core/limits';
import { remember } from '../../core/memo';
import { along, armsOf, axes, cross, diameter, minus, norm, padded, times } from '../../numerics/polynomials/vector';
import { tensorSpline } from '../../numerics/splines/spline';
import { multiIndices } from '../grids/lines';
import { type Cell, cellOf, type Node, type Placement, Placer } from '../mapped/cell';
import { type Face, facetOf, joinSides, type Side } from '../mapped/faces';
import { positionsAt } from '../mapped/frames';
import { latticeOf } from '../mapped/lattice';
import { findFold, MappedMesh, type Part } from '../mapped/mapped-mesh';
import { type Facet, referenceOf } from '../mapped/reference';
import { placeInside } from '../mapped/refine';
import { listEdgeNames, loopNames } from '../plane/domain';
import type { Patch } from './patches';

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

/** The patch's map, from parameters given in turn. */
export function splineOf({ degrees, knots, points, weights }: Patch): (parameters: number[]) => Node[] {
  const origin = padded(points[0]);
  const coefficients = points.flatMap((point, i) =>
    [...minus(padded(point), origin), 1].map((x) => x * (weights?.[i] ?? 1)),
  );
  const spline = tensorSpline({ degrees, knots, coefficients, dimension: 4 });
  return (parameters) => {
    const values = spline.evaluate(parameters);
    return range(values.length / 4).map((i) => [
      ...along(origin, padded(values, 4 * i, 3), 1 / values[4 * i + 3]),
      values[4 * i + 3],
    ]);
  };
}

/** The map on each of a patch's own knot spans. */
export function placeSpans(patch: Patch, placer = new Placer()): Placement[] {
  const [reference, degree, lines, map] = [
    referenceOf('cube', patch.degrees.length),
    Math.max(...patch.degrees),
    ownAxes(patch),
    splineOf(patch),
  ];
  const { nodes } = latticeOf(reference, degree);
  return multiIndices(lines.map(({ breaks }) => breaks.length - 1)).map((span) =>
    placer.through(
      reference,
      degree,
      map(
        nodes.flatMap((node) =>
          lines.map(({ breaks }, a) => (1 - node[a]) * breaks[span[a]] + node[a] * breaks[span[a] + 1]),
        ),
      ),
    ),
  );
}

/** Where the patch's map is flat or changes its orientation, if anywhere. */
export function findFolds(patch: Patch): string | undefined {
  const spans = placeSpans(patch);
  const { sign } = findFold(spans[0]);
  return spans.map((span) => findFold(span, sign).at).find(Boolean);
}

export function checkFolds(patch: Patch, index: number): void {
  const fold = findFolds(patch);
  if (fold)
    throw new InputError(
      `Patch ${index} is folded or flat at ${fold}. Move its control points so that its map keeps one orientation.`,
    );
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

/** `cutsOf(patch, axis)` gives the ascending fractions, from 0 to 1, at which each knot span is cut. Each side's first name is its own. */
export function meshPatches(patches: Patch[], cutsOf: (patch: number, axis: number) => number[]): PatchMesh {
  const placer = new Placer();
  const cells: Cell[] = [];
  const open: Side[] = [];
  const owners: number[] = [];
  const patchAxes = patches.map((patch, p) => {
    const own = ownAxes(patch);
    const steps = own.map(({ breaks }, axis) => {
      const cuts = cutsOf(p, axis);
      return range(breaks.length - 1).flatMap((span) =>
        cuts.slice(1).map((to, i) => ({ span, from: cuts[i], length: to - cuts[i] })),
      );
    });
    checkLimit(
      cells.length + steps.reduce((product, { length }) => product * length, 1),
      limits.cells,
      'cells',
      'Choose fewer refinements.',
    );
    const lines = own.map(
      ({ breaks, smoothness }, a): Axis => ({
        breaks: [
          ...steps[a].map(({ span, from }) => breaks[span] + from * (breaks[span + 1] - breaks[span])),
          breaks[breaks.length - 1],
        ],
        smoothness: [...steps[a].map(({ span, from }) => (from === 0 ? smoothness[span] : Infinity)), 0],
      }),
    );
    const spans = placeSpans(patch, placer);
    for (const index of multiIndices(steps.map(({ length }) => length))) {
      const at = steps.map((list, a) => list[index[a]]);
      const span = spans[at.reduceRight((sum, step, a) => sum * (own[a].breaks.length - 1) + step.span, 0)];
      for (let side = 0; side < 2 * at.length; side++)
        if (lines[side >> 1].smoothness[index[side >> 1] + (side % 2)] === 0) open.push({ cell: cells.length, side });
      const placement = placeInside(
        placer,
        span,
        span.reference,
        padded(at.map(({ from }) => from)),
        at.map(({ length }, a) => times(axes[a], length)),
      );
      cells.push(cellOf(placement, [], []));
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
    const [name = 'default', ...given] = namesOf(owners[cell], side);
    const part = remember(
      indices,
      name,
      () => parts.push({ names: [name, ...given, ...loopNames('outer', userNames)], label: given[0] ?? name }) - 1,
    );
    return { cell, facet, other: -1, part };
  });
  const naming = { parts, known: listEdgeNames([...userNames]) };
  return { mesh: new MappedMesh(cells, 0, naming, [...faces, ...boundary]), patchAxes };
}
