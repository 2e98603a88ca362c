// Loads and boundary conditions as methods take them: samplers, in the user's coordinates and in any dimension.
import { InputError } from '../../core/errors';
import { toSampler } from '../../core/functions';
import { formatList, suggestName } from '../../core/text';
import { type BiharmonicData, type BoundaryCondition, type BoundaryData, type Datum, isByEdge } from './problem';
import { interpolateSamples } from './samples';

/** `constant` is its value if the user gave a number. */
export type PointSampler = ((point: ArrayLike<number>) => number) & { constant?: number };
/** `normal` is the outward unit normal. */
export type EdgeSampler = ((point: ArrayLike<number>, normal: ArrayLike<number>) => number) & { constant?: number };

/** The quantities that each kind of condition gives. */
const pairs = {
  clamped: ['value', 'normalDerivative'],
  navier: ['value', 'laplacian'],
  simple: ['value', 'moment'],
  free: ['moment', 'shear'],
  guided: ['normalDerivative', 'shear'],
  'second-derivative': ['value', 'secondNormalDerivative'],
  symmetry: ['normalDerivative', 'thirdNormalDerivative'],
  neumann: ['normalDerivative', 'laplacianDerivative'],
} as const;

export type ConditionKind = keyof typeof pairs;

/** A kind, with a sampler for each of its two quantities. Edges that share a condition share the object. */
export type Condition<Kind extends ConditionKind = ConditionKind> = {
  [Each in Kind]: Record<(typeof pairs)[Each][number], EdgeSampler> & {
    kind: Each;
    /** Its key in the problem, or 'default'. */
    name: string;
    /** What messages call it, such as 'boundary.left'. */
    field: string;
    /** The components that `normalDerivative` came from, if the user gave them. */
    gradient?: PointSampler[];
  };
}[Kind];

export const describeKind = (kind: ConditionKind): string => `{ ${pairs[kind].join(', ')} }`;

/** `field` names the datum in messages. */
export function pointSampler(datum: Datum, dimension: number, field: string): PointSampler {
  if (typeof datum === 'number') return Object.assign(() => datum, { constant: datum });
  if (typeof datum === 'object') return interpolateSamples(datum, field);
  const given = typeof datum === 'string' ? datum : (x: number, y = 0, z = 0): number => datum(x, y, z);
  const sample = toSampler(given, ['x', 'y', 'z'].slice(0, dimension), field);
  if (dimension === 3) return (point) => sample(point[0], point[1], point[2]);
  return dimension === 2 ? (point) => sample(point[0], point[1]) : (point) => sample(point[0]);
}

/** A sampler for each component of a vector. */
export function vectorSamplers(data: Datum[], dimension: number, field: string): PointSampler[] {
  if (data.length !== dimension) throw new InputError(`${field} has ${data.length} entries; expected ${dimension}.`);
  return data.map((datum, axis) => pointSampler(datum, dimension, `${field}[${axis}]`));
}

function normalPart(gradient: PointSampler[]): EdgeSampler {
  if (gradient.every(({ constant }) => constant === 0)) return Object.assign(() => 0, { constant: 0 });
  return (point, normal) => gradient.reduce((sum, part, axis) => sum + normal[axis] * part(point), 0);
}

function toCondition(given: BoundaryCondition, name: string, field: string, dimension: number): Condition {
  const data: BoundaryData =
    typeof given === 'string' ? Object.fromEntries(pairs[given].map((key) => [key, 0])) : given;
  const entries = Object.entries(data).filter(([, datum]) => datum !== undefined);
  const keys = entries.map(([key]) => (key === 'gradient' ? 'normalDerivative' : key));
  const kinds = Object.keys(pairs) as ConditionKind[];
  const kind = kinds.find((each) => keys.length === 2 && pairs[each].every((key) => keys.includes(key)));
  if (!kind) {
    throw new InputError(
      `${field} gives ${formatList(entries.map(([key]) => key)) || 'nothing'}; expected one of the pairs ` +
        `${formatList(kinds.map(describeKind))}. A gradient may stand for the normalDerivative.`,
    );
  }
  const gradient = data.gradient && vectorSamplers(data.gradient, dimension, `${field}.gradient`);
  const samplers = entries.map(([key, datum], i) => [
    keys[i],
    gradient && key === 'gradient' ? normalPart(gradient) : pointSampler(datum, dimension, `${field}.${key}`),
  ]);
  return { kind, name, field, gradient, ...Object.fromEntries(samplers) };
}

/** Conditions of any type, by edge name. */
export class Boundary<Entry = Condition> {
  constructor(readonly byName: ReadonlyMap<string, Entry>) {}

  /** Refuses a name that is not among the domain's. 'default' is always known. */
  checkNames(known: readonly string[]): void {
    const unknown = [...this.byName.keys()].find((name) => name !== 'default' && !known.includes(name));
    if (unknown === undefined) return;
    throw new InputError(`boundary names an unknown edge, "${unknown}". ${suggestName(unknown, known)}`);
  }

  /** The condition of a part of the boundary that has the given names, the most specific first. */
  conditionFor(names: readonly string[]): Entry {
    const name = names.find((each) => this.byName.has(each)) ?? 'default';
    const condition = this.byName.get(name);
    if (condition) return condition;
    const edge = names.length > 0 ? `"${names[0]}"` : 'the part that has no name';
    throw new InputError(`boundary gives no condition for ${edge}. Add one, or one named "default".`);
  }
}

export function toBoundary(boundary: BiharmonicData['boundary'], dimension: number): Boundary {
  const isNamed = isByEdge(boundary);
  const named = (isNamed ? boundary : { default: boundary }) as Record<string, BoundaryCondition>;
  const conditions = Object.entries(named).map(([name, given]) =>
    toCondition(given, name, isNamed ? `boundary.${name}` : 'boundary', dimension),
  );
  return new Boundary(new Map(conditions.map((condition) => [condition.name, condition])));
}
