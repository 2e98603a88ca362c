// The default in the plane: the equation as a plate of unit rigidity, on the plate solver's elements.

import { range } from '../../core/arrays';
import { ConvergenceError, InputError } from '../../core/errors';
import { checkRange } from '../../core/limits';
import { formatList, formatPoint } from '../../core/text';
import { Sites } from '../../geometry/cells/cell-geometry';
import { meshLines, tessellate } from '../../geometry/cells/tessellate';
import type { Segment } from '../../geometry/meshing/arrangement';
import { layOut } from '../../geometry/meshing/layout';
import { polyline } from '../../geometry/plane/curve';
import { type Domain, domainSchema } from '../../geometry/shape';
import type { CellField } from '../../methods/cell-field';
import { adapt } from '../../methods/hhj/adapt';
import { type Corner, findCorners } from '../../methods/hhj/corners';
import type { Load, Model } from '../../methods/hhj/model';
import { findLooseParts } from '../../methods/hhj/rigid-motions';
import { staticAnalysis } from '../../methods/hhj/statics';
import { findPeak } from '../../methods/peak';
import { triangleRule } from '../../numerics/quadrature/simplex';
import { describeFailure } from '../plate/run';
import { hhjSettings } from '../plate/schema';
import type { Mark } from '../view';
import { type HhjCondition, hhjConditions, orientSegments, planRestraints } from './hhj-restraints';
import { type Field, jetSize, type Method, type QuadratureBatch, type Solution, type Task } from './method';
import { edgeStyles, planeDomainOf, planeView } from './plane';

/** As for plates. With a degree and no tolerance the problem is solved once, as given. */
export interface HhjSettings {
  type: 'hhj';
  degree?: number;
  meshSize?: number;
  layers?: number;
}

type HhjTask = Task<HhjSettings, Domain, HhjCondition['kind']>;

const defaultTolerance = 1e-6;
/** With no tolerance given, this is enough where the default would cost much, as with a jump in the load. */
const defaultFallback = 1e-4;

function setUp(task: HhjTask): {
  model: Model;
  load: Load;
  conditionAlong(segment: Segment): HhjCondition | undefined;
} {
  const { boundary, pointLoads, nu, load } = task;
  const { degree, meshSize } = task.settings;
  const domain = planeDomainOf(task);
  const { frame } = domain;
  const refuse = (i: number): never => {
    throw new InputError(`pointLoads[${i}].at, ${formatPoint(pointLoads[i].at)}, is outside the domain.`);
  };
  const points = pointLoads.map(({ at }) => frame.toLocal(at));
  for (const [i, [x, y]] of points.entries()) if (Math.hypot(x, y) > 1) refuse(i);
  const keepsVertices = task.domain.type === 'mesh' && degree !== undefined && meshSize === undefined;
  const size = keepsVertices ? Infinity : meshSize === undefined ? 0.5 : meshSize / frame.extent;
  const layout = layOut(domain, { points, lines: [], regions: [] }, { size, keepsVertices });
  const used = new Set(layout.triangles.flatMap(({ vertices }) => vertices));
  for (const [i, vertex] of layout.pointVertices.entries()) if (!used.has(vertex)) refuse(i);

  const conditions = new Map(
    domain.edges.map((edge) => {
      if (edge.loop !== undefined) return [edge, boundary.conditionFor(edge.names)];
      const name = edge.names.find((each) => boundary.byName.has(each));
      if (name === undefined) return [edge, undefined];
      throw new InputError(`boundary.${name} runs inside the domain. solvePlate takes supports there.`);
    }),
  );
  const conditionAlong = (segment: Segment): HhjCondition | undefined => {
    const edge = layout.edgeAlong(segment);
    return edge && conditions.get(edge);
  };
  const restraintOf = planRestraints(layout, nu);
  const model: Model = {
    layout,
    rigidity: [1, 1, nu, (1 - nu) / 2],
    rigidityFactor: () => 1,
    foundation: 0,
    restraintAlong(segment) {
      const condition = conditionAlong(segment);
      return condition && restraintOf(condition);
    },
    pointSupports: [],
    featuresAlong: () => '',
    loadedVertices: layout.pointVertices,
  };
  const factor = frame.extent ** 4;
  const sample = (x: number, y: number): number => factor * load(frame.toUser([x, y]));
  const pressure = load.constant === undefined ? sample : factor * load.constant;
  const pointForces = pointLoads.map(({ force }, i) => ({
    vertex: layout.pointVertices[i],
    force: force * frame.extent ** 2,
  }));
  return { model, conditionAlong, load: { pressure: () => pressure, lineForce: () => 0, pointForces } };
}

/** The Hessian comes from the moments, which are more accurate than the second derivatives of the value. */
function jetsAt(field: CellField, nu: number, sites: Sites, order: number): Float64Array {
  const { extent } = field.geometry.mesh.layout.domain.frame;
  const [count, size] = [order === 2 ? 4 : 1, jetSize(2, order)];
  const all = order === 0 ? field.evaluate(sites, 0, 1) : field.evaluateGradients(sites, 0, count);
  const jets = new Float64Array(size * sites.count);
  const compliance = -1 / ((1 - nu) * extent ** 2);
  for (let from = 0, to = 0; to < jets.length; from += 3 * count, to += size) {
    jets[to] = all[from];
    for (let k = 1; k < 3 && order > 0; k++) jets[to + k] = all[from + k] / extent;
    if (order < 2) continue;
    const lateral = (nu / (1 + nu)) * (all[from + 3] + all[from + 6]);
    for (let k = 1; k < 4; k++) jets[to + 2 + k] = compliance * (all[from + 3 * k] - (k < 3 ? lateral : 0));
  }
  return jets;
}

function toField(cells: CellField, nu: number): Field {
  const { frame } = cells.geometry.mesh.layout.domain;
  return (points, order) => {
    const [sites, size] = [new Sites(), jetSize(2, order)];
    const inside = range(points.length / 2).filter((i) =>
      cells.geometry.locate(sites, frame.toLocal([points[2 * i], points[2 * i + 1]])),
    );
    const found = jetsAt(cells, nu, sites, order);
    const jets = new Float64Array((size * points.length) / 2).fill(Number.NaN);
    for (const [site, i] of inside.entries()) jets.set(found.subarray(size * site, size * (site + 1)), size * i);
    return jets;
  };
}

function* quadratureOf(field: CellField, nu: number): Iterable<QuadratureBatch> {
  const { geometry } = field;
  const { frame } = geometry.mesh.layout.domain;
  const rule = triangleRule(2 * field.degree + 4);
  for (const [index, cell] of geometry.mesh.cells.entries()) {
    const [sites, points, mapper] = [new Sites(), new Float64Array(rule.points.length), geometry.mapper(cell)];
    const weights = rule.weights.map((weight, q) => {
      const [x, y, a, b, c, d] = mapper(rule.points[2 * q], rule.points[2 * q + 1]);
      sites.add(index, rule.points[2 * q], rule.points[2 * q + 1]);
      points.set(frame.toUser([x, y]), 2 * q);
      return weight * Math.abs(a * d - b * c) * frame.extent ** 2;
    });
    yield { points, weights, jets: jetsAt(field, nu, sites, 2) };
  }
}

function cornerWarnings({ layout }: Model, corners: Corner[]): string[] {
  const [jumps, singular] = (['hasSlopeJump', 'isSingular'] as const).map((key) =>
    formatList(
      corners.filter((corner) => corner[key]).map(({ vertex }) => layout.domain.frame.describe(layout.points[vertex])),
      6,
    ),
  );
  return [
    jumps && `The boundary data of the edges that meet at the corner ${jumps} disagree there.`,
    singular && `Second derivatives are in general infinite at ${singular}, and are not accurate there.`,
  ].filter(Boolean);
}

function solve(task: HhjTask): Solution {
  const { monitor, nu } = task;
  const { degree, layers } = task.settings;
  monitor.report({ stage: 'meshing' });
  const { model, load, conditionAlong } = setUp(task);
  const { layout } = model;
  const { frame } = layout.domain;
  if (findLooseParts(model).length > 0) {
    throw new InputError('boundary leaves a linear function free to add to the solution. Give a value on more of it.');
  }
  const corners = findCorners(model);
  const tolerance = task.options.tolerance ?? (degree === undefined ? defaultTolerance : undefined);
  const fallback = task.options.tolerance === undefined ? defaultFallback : undefined;
  const outcome = adapt(model, corners, { tolerance, fallback, degree, layers, monitor }, staticAnalysis([load]));
  const failure = describeFailure(outcome, tolerance && (fallback ?? tolerance));
  if (!outcome.solution) throw new ConvergenceError(failure as string);
  const [cells] = outcome.solution.fields;
  const peak = findPeak(cells, 0);
  checkRange('The solution is', peak.value);
  const field = toField(cells, nu);
  const marks = (): Mark[] => [
    ...[...orientSegments(layout)].flatMap(([segment, sign]): Mark | [] => {
      const [condition, path] = [conditionAlong(segment), polyline(segment).map((point) => frame.toUser(point))];
      return condition
        ? { type: 'edge', style: edgeStyles[condition.kind], path: sign > 0 ? path : path.reverse() }
        : [];
    }),
    ...task.pointLoads.map(({ at: [x, y], force }): Mark => ({ type: 'point-load', at: [x, y], force })),
  ];
  return {
    field,
    unknowns: outcome.solution.space.numbering.freeCount,
    errorEstimate: outcome.errorEstimate,
    warnings: [...layout.domain.warnings, ...cornerWarnings(model, corners)],
    failure,
    summary: { peak: { value: peak.value, at: frame.toUser(peak.at) } },
    quadrature: () => quadratureOf(cells, nu),
    view: () =>
      planeView(field, {
        tessellate() {
          const { sites, points, triangles } = tessellate(cells.geometry);
          return { points, triangles, jets: jetsAt(cells, nu, sites, 2) };
        },
        meshLines: () => meshLines(cells.geometry),
        marks,
        singularPoints: corners.flatMap(({ isSingular, vertex }) =>
          isSingular ? [frame.toUser(layout.points[vertex])] : [],
        ),
      }),
  };
}

export const hhjMethod: Method<HhjSettings, Domain, HhjCondition['kind']> = {
  type: 'hhj',
  settings: hhjSettings,
  domain: domainSchema,
  conditions: hhjConditions,
  features: ['pointLoads'],
  solve,
};
