// Collects the points, lines and regions that a plate's mesh must follow, and checks that they lie on the plate.
import { InputError } from '../../core/errors';
import type { Point } from '../../core/schema';
import { formatPoint, suggestName } from '../../core/text';
import type { Segment } from '../../geometry/meshing/arrangement';
import { type Features, type Layout, type LayoutOptions, layOut } from '../../geometry/meshing/layout';
import { line } from '../../geometry/plane/curve';
import type { PlaneDomain } from '../../geometry/plane/domain';
import { snapDistance } from '../../geometry/plane/frame';
import { outlineEdges } from '../../geometry/plane/outline';
import { distance } from '../../geometry/plane/vector';
import type { Region } from './problem';

/** Each `add` takes the field that names the feature in messages, and returns its index among its kind. */
export class Plan {
  readonly features: Features = { points: [], lines: [], regions: [] };
  readonly warnings: string[] = [];
  private readonly pointFields: { field: string; at: Point }[] = [];
  private readonly lineFields: string[] = [];
  private readonly regionFields: string[] = [];

  constructor(readonly domain: PlaneDomain) {}

  addPoint(at: Point, field: string): number {
    const local = this.domain.frame.toLocal(at);
    if (Math.max(Math.abs(local[0]), Math.abs(local[1])) > 1) this.refusePoint({ field, at });
    this.pointFields.push({ field, at });
    return this.features.points.push(local) - 1;
  }

  addLine(from: Point, to: Point, field: string): number {
    const [start, end] = [this.addPoint(from, `${field}.from`), this.addPoint(to, `${field}.to`)].map(
      (i) => this.features.points[i],
    );
    if (distance(start, end) <= snapDistance)
      throw new InputError(`${field} has no length: it starts and ends at ${formatPoint(from)}.`);
    this.lineFields.push(field);
    return this.features.lines.push(line(start, end)) - 1;
  }

  addRegion(region: Region, field: string): number {
    const { regionNames, frame } = this.domain;
    if (typeof region === 'string' && !regionNames.includes(region)) {
      throw new InputError(
        `${field} names an unknown group of cells, "${region}". ${suggestName(region, regionNames)}`,
      );
    }
    this.regionFields.push(field);
    const curves = typeof region === 'string' ? region : outlineEdges(region, frame, field).map(({ curve }) => curve);
    return this.features.regions.push(curves) - 1;
  }

  private refusePoint({ field, at }: { field: string; at: Point }): never {
    throw new InputError(`${field}, ${formatPoint(at)}, is not on the plate: it lies outside it or in a hole.`);
  }

  layOut(options: LayoutOptions): Layout {
    const layout = layOut(this.domain, this.features, options);
    const used = new Set(layout.triangles.flatMap(({ vertices }) => vertices));
    layout.pointVertices.forEach((vertex, i) => {
      if (!used.has(vertex)) this.refusePoint(this.pointFields[i]);
    });
    const covered = this.lineFields.map(() => 0);
    for (const segment of new Set(layout.triangles.flatMap(({ sides }) => sides.filter(Boolean) as Segment[]))) {
      for (const i of layout.linesAlong(segment))
        covered[i] += distance(layout.points[segment.from], layout.points[segment.to]);
    }
    this.features.lines.forEach((curve, i) => {
      const share = covered[i] / distance(curve.at(0), curve.at(1));
      if (share === 0) throw new InputError(`${this.lineFields[i]} is not on the plate: only its ends touch it.`);
      if (share > 0.999) return;
      this.warnings.push(
        `${Math.round(100 * (1 - share))}% of ${this.lineFields[i]} lies off the plate, and has no effect.`,
      );
    });
    this.regionFields.forEach((field, i) => {
      if (layout.triangles.some((triangle) => layout.isInRegion(triangle, i))) return;
      throw new InputError(`${field} is not on the plate: it lies outside it or in a hole, or encloses no area.`);
    });
    return layout;
  }
}
