// The inside of a plane domain, for solvers that work on its boundary alone. A coarse mesh checks the geometry, tells
// which points belong to it, and gives points to integrate and draw on.
import { InputError } from '../core/errors';
import type { Point } from '../core/schema';
import { CellGeometry, Sites } from '../geometry/cells/cell-geometry';
import { CellMesh } from '../geometry/cells/cell-mesh';
import { tessellate } from '../geometry/cells/tessellate';
import { layOut } from '../geometry/meshing/layout';
import type { PlaneDomain } from '../geometry/plane/domain';
import type { Loop } from '../geometry/plane/loops';
import { along, distance, minus, turn } from '../geometry/plane/vector';
import { type Parts, partsLength } from '../methods/trefftz/basis';
import { polar, product } from '../methods/trefftz/complex';
import type { Corner } from '../methods/trefftz/region';
import { triangleRule } from '../numerics/quadrature/simplex';

/** The outline first, and then its holes. `field` names the domain in messages. */
export function outlineFirst<Each extends Loop>(loops: Each[], field: string): Each[] {
  const outlines = loops.filter(({ isHole }) => !isHole);
  if (outlines.length > 1)
    throw new InputError(`${field} has ${outlines.length} separate parts; solve each by itself.`);
  return [...outlines, ...loops.filter(({ isHole }) => isHole)];
}

/** A point at a corner, or by rounding just outside it, moves to where the corner's functions are defined. */
function clearOf(corners: Corner[], point: Point): Point {
  const corner = corners.find(({ at }) => distance(at, point) < 2e-6);
  if (!corner) return point;
  const { at, direction, angle } = corner;
  const gap = distance(at, point);
  const fromMiddle = gap < 1e-13 ? 0 : turn(product(direction, polar(1, angle / 2)), minus(point, at));
  if (gap >= 1e-13 && Math.abs(fromMiddle) <= angle / 2) return point;
  return along(at, product(direction, polar(Math.max(gap, 1e-13), ((1 + Math.sign(fromMiddle)) * angle) / 2)));
}

export class Interior {
  private readonly geometry: CellGeometry;

  constructor(readonly domain: PlaneDomain) {
    this.geometry = this.cellsOf(0.5);
  }

  private cellsOf(size: number): CellGeometry {
    return new CellGeometry(CellMesh.of(layOut(this.domain, { points: [], lines: [], regions: [] }, { size })), 8);
  }

  /** In the domain's frame. */
  contains(point: Point): boolean {
    return this.geometry.locate(new Sites(), point);
  }

  /** A rule in the domain's frame, on cells no larger than `size` if that is given. */
  rule(degree: number, size?: number): { points: Point[]; weights: number[] } {
    const geometry = size === undefined ? this.geometry : this.cellsOf(size);
    const rule = triangleRule(degree);
    const [points, weights]: [Point[], number[]] = [[], []];
    for (const cell of geometry.mesh.cells) {
      const mapper = geometry.mapper(cell);
      rule.weights.forEach((weight, q) => {
        const [x, y, a, b, c, d] = mapper(rule.points[2 * q], rule.points[2 * q + 1]);
        points.push([x, y]);
        weights.push(weight * Math.abs(a * d - b * c));
      });
    }
    return { points, weights };
  }

  /** At least `count` points, spread over the domain, and fewer than about three times as many if it is simple. */
  sample(count: number): Point[] {
    const perSide = Math.ceil(Math.sqrt(count / this.geometry.mesh.cells.length));
    return this.rule(2 * perSide - 1).points;
  }

  /** Points at which to judge a solution, as x and y in turn. */
  probes(): number[] {
    const points = this.sample(30);
    const step = Math.ceil(points.length / 150);
    return points.filter((_, i) => i % step === 0).flat();
  }

  /** In the user's coordinates. */
  tessellate(): { points: Float64Array; triangles: Int32Array } {
    const { points, triangles } = tessellate(this.cellsOf(0.25));
    return { points, triangles };
  }

  /** A solution's parts at points in the user's coordinates. Unless all are known to be inside, those outside get NaN. */
  evaluate(solution: Parts, corners: Corner[], points: ArrayLike<number>, areInside = false): Float64Array {
    const local = Array.from({ length: points.length / 2 }, (_, i) =>
      this.domain.frame.toLocal([points[2 * i], points[2 * i + 1]]),
    );
    const parts = solution(local.flatMap((point) => clearOf(corners, point)));
    local.forEach((point, i) => {
      if (!areInside && !this.contains(point)) parts.fill(Number.NaN, partsLength * i, partsLength * (i + 1));
    });
    return parts;
  }
}
