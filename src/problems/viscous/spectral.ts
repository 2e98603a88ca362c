// What the problems that run on spectral elements share: options, the verdict, and the way to read and draw a flow.
import * as v from 'valibot';
import { evenly } from '../../core/arrays';
import { ConvergenceError } from '../../core/errors';
import type { Monitor, Options, Report } from '../../core/options';
import { integerFrom, object, type Point } from '../../core/schema';
import { distance } from '../../geometry/plane/vector';
import type { AdaptiveSettings, Attempt } from '../../methods/quads/adapt';
import { locator, type Site, valueAt } from '../../methods/quads/locate';
import { pointOf, type QuadMesh, singularPoints } from '../../methods/quads/quad-mesh';
import type { FlowField } from '../../methods/stream-vorticity/field';
import type { Condition } from '../../methods/stream-vorticity/model';
import type { EdgeStyle } from '../view';
import type { FlowUnits, Patch, Picture, Probe, Reading } from './fields';

export interface SpectralMethod {
  type: 'spectral-element';
  /** Fixes the grid, so that no error is estimated. An even number from 4 to 16. */
  degree?: number;
  /** The times that each cell of the first mesh is quartered. It fixes the grid too, by default at degree 8. */
  refinements?: number;
}

export const spectralSchema = /* @__PURE__ */ object({
  type: v.literal('spectral-element'),
  degree: v.optional(v.picklist([4, 6, 8, 10, 12, 14, 16], 'an even number from 4 to 16')),
  refinements: v.optional(integerFrom(0, 8)),
});

export const defaultTolerance = 1e-3;

export function settingsOf(
  { tolerance = defaultTolerance }: Options,
  monitor: Monitor,
  method?: SpectralMethod,
): AdaptiveSettings {
  const { degree, refinements } = method ?? {};
  const isFixed = degree !== undefined || refinements !== undefined;
  if (!isFixed) return { tolerance, monitor };
  return {
    tolerance: Math.min(tolerance, 1e-6),
    monitor,
    fixed: { degree: degree ?? 8, refinements: refinements ?? 0 },
  };
}

/** The result, or a ConvergenceError that carries it. */
export function deliver<Solution, Result>(
  { solution, unknowns, errorEstimate, obstacle }: Attempt<Solution>,
  method: string,
  warnings: string[],
  finish: (solution: Solution, report: Report) => Result,
): Result {
  const report = { method, unknowns, ...(errorEstimate !== undefined && { errorEstimate }), warnings };
  const result = solution && finish(solution, report);
  if (obstacle || !result) throw new ConvergenceError(obstacle ?? 'The solver found no solution.', result);
  return result;
}

export interface StyledCondition extends Condition {
  style: EdgeStyle;
}

/** Reads a flow in the solver's units. */
export class FlowReader<Tag extends Condition> {
  private locate: ((point: Point) => Site | undefined) | undefined;
  private readonly datums: number[] = [];

  /** `datum` gives what to subtract from the field's own pressure in a region. `mesh` replaces one that has moved. */
  constructor(
    readonly field: FlowField<Tag>,
    private readonly datum: (region: number) => number,
    readonly mesh: QuadMesh<Tag> = field.space.mesh,
  ) {}

  readAt(site: Site): Reading {
    const { field } = this;
    return (name) => {
      const { rule } = field.space;
      if (name !== 'pressure') return valueAt(rule, field[name === 'streamFunction' ? 'stream' : name], site);
      const { region } = this.mesh.quads[site.cell];
      this.datums[region] ??= this.datum(region);
      return valueAt(rule, field.pressure, site) - this.datums[region];
    };
  }

  siteOf(point: Point): Site | undefined {
    // Six-digit coordinates of a point on the boundary still count as on it.
    this.locate ??= locator(this.mesh.quads, 2e-6);
    return this.locate(point);
  }

  readonly probe: Probe = (point) => {
    const site = this.siteOf(point);
    return site && this.readAt(site);
  };
}

function meshLinesOf(mesh: QuadMesh<unknown>, units: FlowUnits): Point[][] {
  const steps = evenly(0, 1, 8);
  return mesh.quads.flatMap((quad) =>
    [0, 1].flatMap((end) => [
      steps.map((t) => units.toUser(pointOf(quad, t, end))),
      steps.map((t) => units.toUser(pointOf(quad, end, t))),
    ]),
  );
}

/** The parts of a picture that show the whole of a bounded mesh, with about 100 points over `extent`. */
export function wholePicture(
  reader: FlowReader<StyledCondition>,
  units: FlowUnits,
  extent: number,
): Pick<Picture, 'patches' | 'meshLines' | 'singularPoints'> {
  const { mesh } = reader;
  const patches = mesh.quads.map((quad, cell): Patch => {
    const lengths = [
      distance(pointOf(quad, 0, 0.5), pointOf(quad, 1, 0.5)),
      distance(pointOf(quad, 0.5, 0), pointOf(quad, 0.5, 1)),
    ];
    const [across, up] = lengths.map((length) => Math.max(3, Math.min(24, Math.ceil((100 * length) / extent))));
    return {
      counts: [across + 1, up + 1],
      pointAt: (i, j) => units.toUser(pointOf(quad, i / across, j / up)),
      readAt: (i, j) => (field) => units.of(field) * reader.readAt({ cell, xi: i / across, eta: j / up })(field),
      sides: [2, 1, 3, 0].map((side) => quad.sides[side]?.tag.style ?? null),
    };
  });
  return {
    patches,
    meshLines: () => meshLinesOf(mesh, units),
    singularPoints: singularPoints(mesh).map((at) => units.toUser(at)),
  };
}
