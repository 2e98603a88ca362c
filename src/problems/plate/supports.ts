// Edge conditions and supports as the restraints that the method takes.
import { InputError } from '../../core/errors';
import { memoize } from '../../core/memo';
import { suggestName } from '../../core/text';
import type { Segment } from '../../geometry/meshing/arrangement';
import type { Layout } from '../../geometry/meshing/layout';
import type { DomainEdge, PlaneDomain } from '../../geometry/plane/domain';
import type { Datum, PointSupport, Restraint } from '../../methods/hhj/model';
import { localDatum, scaleDatum } from './data';
import type { Plan } from './plan';
import type { EdgeCondition, EdgeData, Plate } from './problem';
import { isEdgeRecord } from './schema';
import type { Units } from './units';

export interface Supports {
  /** The name under which the user chose the edge's condition, or else the edge's own. */
  nameOf(edge: DomainEdge): string;
  restraintOf(edge: DomainEdge): Restraint | undefined;
  restraintAlong(segment: Segment): Restraint | undefined;
  /** The index among the problem's supports of the line that carries a segment, unless its edge does. */
  lineSupportAlong(segment: Segment): number | undefined;
  points: (PointSupport & { index: number })[];
}

export function checkEdgeName(name: string, { edgeNames }: PlaneDomain, field: string): void {
  if (!edgeNames.includes(name))
    throw new InputError(`${field} names an unknown edge, "${name}". ${suggestName(name, edgeNames)}`);
}

function toRestraint(condition: EdgeCondition, field: string, { frame }: PlaneDomain, units: Units): Restraint {
  const data: EdgeData = typeof condition === 'string' ? { type: condition } : condition;
  const { type, stiffness = 0, rotationalStiffness = 0 } = data;
  const holdsValue = type !== 'free' && type !== 'guided';
  const holdsSlope = type.startsWith('clamped') || type === 'guided';
  const meaningless: (keyof EdgeData)[] = [
    ...(holdsValue ? (['shear', 'stiffness'] as const) : data.stiffness === undefined ? (['deflection'] as const) : []),
    ...(holdsSlope
      ? (['moment', 'rotationalStiffness'] as const)
      : data.rotationalStiffness === undefined
        ? (['slope'] as const)
        : []),
  ];
  const stray = meaningless.find((key) => data[key] !== undefined && data[key] !== 0);
  if (stray) {
    const takes = `${holdsValue ? 'a deflection' : 'a shear or a stiffness'}, and ${holdsSlope ? 'a slope' : 'a moment or a rotationalStiffness'}`;
    throw new InputError(`${field}.${stray} has no meaning on a ${type} edge, which takes ${takes}.`);
  }
  const datum = (key: 'deflection' | 'slope' | 'moment' | 'shear', factor: number): Datum =>
    scaleDatum(localDatum(data[key], frame, `${field}.${key}`), factor);
  return {
    holdsValue,
    holdsSlope,
    holdsTwist: holdsValue && !type.endsWith('soft'),
    value: datum('deflection', 1),
    slope: datum('slope', units.length),
    moment: datum('moment', 1 / units.force),
    shear: datum('shear', 1 / units.lineForce),
    spring: stiffness / units.lineForce,
    rotationalSpring: rotationalStiffness / (units.force * units.length),
  };
}

/** Adds the supports to the plan. The function returned completes them on the finished layout. */
export function planSupports(
  plan: Plan,
  { edges = 'free', supports = [] }: Plate,
): (layout: Layout, units: Units) => Supports {
  const { domain } = plan;
  const named = isEdgeRecord(edges) ? edges : { default: edges };
  for (const name of Object.keys(named)) checkEdgeName(name, domain, 'edges');
  const places = supports.map((support, i) =>
    support.type === 'point'
      ? plan.addPoint(support.at, `supports[${i}].at`)
      : plan.addLine(support.from, support.to, `supports[${i}]`),
  );
  return (layout, units) => {
    const plain = memoize((type: EdgeCondition) => toRestraint(type, 'edges', domain, units));
    const conditions = new Map(
      Object.entries(named).map(([name, condition]) => {
        const field = isEdgeRecord(edges) ? `edges.${name}` : 'edges';
        return [name, typeof condition === 'string' ? plain(condition) : toRestraint(condition, field, domain, units)];
      }),
    );
    const keyOf = (edge: DomainEdge): string | undefined => edge.names.find((name) => conditions.has(name));
    const restraintOf = memoize((edge: DomainEdge): Restraint | undefined => {
      const key = keyOf(edge);
      const condition = key === undefined ? undefined : conditions.get(key);
      if (edge.loop !== undefined) return condition ?? plain('free');
      if (condition && (condition.moment !== 0 || condition.slope !== 0)) {
        throw new InputError(
          `edges.${key} runs inside the plate, where an outward slope or an edge moment has no meaning.`,
        );
      }
      return condition;
    });

    const lines = new Map<number, { index: number; restraint: Restraint }>();
    const points: Supports['points'] = [];
    supports.forEach((support, index) => {
      const { stiffness } = support;
      if (support.type === 'point') {
        const vertex = layout.pointVertices[places[index]];
        points.push({ index, vertex, value: support.settlement ?? 0, stiffness: stiffness && stiffness / units.force });
        return;
      }
      const restraint = plain(stiffness === undefined ? 'simple' : 'free');
      const value = localDatum(support.settlement, domain.frame, `supports[${index}].settlement`);
      lines.set(places[index], {
        index,
        restraint: { ...restraint, value, spring: (stiffness ?? 0) / units.lineForce },
      });
    });

    const carries = ({ holdsValue, spring }: Restraint): boolean => holdsValue || spring > 0;
    const joined = memoize((own: Restraint) =>
      memoize(
        ({ holdsValue, holdsTwist, value, spring }: Restraint): Restraint => ({
          ...own,
          holdsValue,
          holdsTwist,
          value,
          spring,
        }),
      ),
    );
    const resolve = memoize((segment: Segment): { restraint?: Restraint; line?: number } => {
      const edge = layout.edgeAlong(segment);
      const own = edge && restraintOf(edge);
      const along = layout.linesAlong(segment).flatMap((line) => lines.get(line) ?? []);
      const carriers = [...(own && carries(own) ? [own] : []), ...along.map(({ restraint }) => restraint)];
      if (carriers.length > 1 && carriers.some(({ holdsValue, value }) => !holdsValue || value !== carriers[0].value)) {
        const at = domain.frame.describe(layout.points[segment.from]);
        throw new InputError(
          `supports[${along[0].index}] lies along another support at ${at}, and they differ in settlement or stiffness.`,
        );
      }
      if (along.length === 0 || carriers[0] === own) return { restraint: own };
      return { restraint: own ? joined(own)(along[0].restraint) : along[0].restraint, line: along[0].index };
    });
    return {
      nameOf: (edge) => (keyOf(edge) === 'default' ? edge.label : (keyOf(edge) ?? edge.label)),
      restraintOf,
      restraintAlong: (segment) => resolve(segment).restraint,
      lineSupportAlong: (segment) => resolve(segment).line,
      points,
    };
  };
}
