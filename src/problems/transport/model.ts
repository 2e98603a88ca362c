// From a checked problem to the model that the schemes solve.
import { InputError } from '../../core/errors';
import { compileExpression } from '../../core/expression';
import { checkLimit } from '../../core/limits';
import { isRecord, type Point } from '../../core/schema';
import { formatNumber, formatPoint, suggestName } from '../../core/text';
import { Lattice, type Window } from '../../methods/transport/lattice';
import type { Datum, Face, Model } from '../../methods/transport/model';
import {
  type BoxSamples,
  type Coefficient,
  type FaceCondition,
  isByFace,
  mostAxes,
  type TransportProblem,
} from './problem';

const sideNames = ['left', 'right', 'bottom', 'top', 'back', 'front'];

/** Every name of a face, the most specific first. */
export function faceNames(face: number): string[] {
  const axis = face >> 1;
  const names = [sideNames[face], `x${axis + 1}${face & 1 ? 'Max' : 'Min'}`, 'xyz'[axis], `x${axis + 1}`, 'default'];
  return names.filter(Boolean);
}

export function forEachAxis<Item>(given: Item | Item[], box: Point[], field: string): Item[] {
  if (!Array.isArray(given)) return box.map(() => given);
  if (given.length === box.length) return given;
  throw new InputError(`${field} has ${given.length} entries; expected one for each of the box's ${box.length} axes.`);
}

function fromSamples({ shape, values }: BoxSamples, box: Point[], field: string): Datum['at'] {
  const cells = forEachAxis(shape, box, `${field}.shape`).map((count) => count - 1);
  const lattice = new Lattice(
    box,
    cells,
    box.map(() => false),
  );
  if (values.length !== lattice.size) {
    throw new InputError(`${field}.values has ${values.length} entries; its shape needs ${lattice.size}.`);
  }
  return (point) => lattice.interpolate(values, lattice.locate(point, 4) as Window[]);
}

function fromExpression(text: string, { length }: Point[], field: string): Datum['at'] {
  const letters = ['x', 'y', 'z'].slice(0, length);
  const variables = ['t', ...Array.from({ length }, (_, k) => `x${k + 1}`), ...letters];
  const [evaluate, values] = [compileExpression(text, variables, field), new Float64Array(1 + 2 * length)];
  return (point, t) => {
    values[0] = t;
    for (let k = 0; k < length; k++) values[1 + k] = values[1 + length + k] = point[k];
    return evaluate(values);
  };
}

/** A parameter with a default is not counted in a function's length, so a few samples must bear it out. */
function ignoresTime(at: Datum['at'], box: Point[], end: number): boolean {
  return Array.from({ length: 64 }, (_, j) => j + 1).every((j) => {
    const point = box.map(([low, high], k) => low + (high - low) * ((j * Math.sqrt(2 + k + Math.SQRT1_2)) % 1));
    return Object.is(at(point, 0), at(point, (end * j) / 64));
  });
}

function toDatum(given: Coefficient, { box, time }: TransportProblem, field: string): Datum {
  if (typeof given === 'number') return { at: () => given, constant: given, isSteady: true };
  if (typeof given === 'object') return { at: fromSamples(given, box, field), isSteady: true };
  const evaluate = typeof given === 'string' ? fromExpression(given, box, field) : given;
  const at: Datum['at'] = (point, t) => {
    const value = evaluate(point, t);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `${field} gave ${String(value)} at ${formatPoint(point)} and t = ${formatNumber(t)}; expected a finite number.`,
    );
  };
  return {
    at,
    isSteady: typeof given === 'string' ? !/\bt\b/.test(given) : given.length === 1 && ignoresTime(evaluate, box, time),
  };
}

function toFaces(problem: TransportProblem): Face[] {
  const { boundary = 0, box } = problem;
  const named: Record<string, FaceCondition> = isByFace(boundary) ? boundary : { default: boundary };
  const names = Array.from({ length: 2 * box.length }, (_, face) => faceNames(face));
  const known = [...new Set(names.flat())];
  const unknown = Object.keys(named).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(
      `boundary has an unknown key "${unknown}". ${suggestName(unknown, [...known, 'value', 'normalDerivative'])}`,
    );
  }
  const faces = names.map((own): Face => {
    const name = own.find((each) => named[each] !== undefined);
    const [given, field] = [name ? named[name] : 0, isByFace(boundary) ? `boundary.${name}` : 'boundary'];
    if (given === 'periodic') return { type: 'periodic', datum: toDatum(0, problem, field) };
    if (!isRecord(given) || 'values' in given)
      return { type: 'value', datum: toDatum(given as Coefficient, problem, field) };
    const [key, datum] = Object.entries(given).find(([, entry]) => entry !== undefined) as [string, Coefficient];
    return { type: key === 'value' ? 'value' : 'slope', datum: toDatum(datum, problem, `${field}.${key}`) };
  });
  const lone = faces.findIndex(({ type }, face) => type === 'periodic' && faces[face ^ 1].type !== 'periodic');
  if (lone >= 0)
    throw new InputError(`boundary makes the face ${names[lone][0]} periodic, but not ${names[lone ^ 1][0]}.`);
  return faces;
}

export function toModel(problem: TransportProblem): Model {
  const { box, time, outputTimes = [] } = problem;
  checkLimit(box.length, mostAxes, 'axes');
  const unfit = box.findIndex(([low, high]) => !Number.isFinite(high - low));
  if (unfit >= 0) throw new InputError(`box[${unfit}] is too wide: its length is not a finite number.`);
  const late = outputTimes.findIndex((each) => each > time * (1 + 1e-12));
  if (late >= 0)
    throw new InputError(`outputTimes[${late}] is ${outputTimes[late]}, which is after the time, ${time}.`);
  return {
    box,
    velocity: forEachAxis(problem.velocity, box, 'velocity').map((part, k) => toDatum(part, problem, `velocity[${k}]`)),
    diffusivity: forEachAxis(problem.diffusivity, box, 'diffusivity'),
    initial: toDatum(problem.initial, problem, 'initial'),
    source: toDatum(problem.source ?? 0, problem, 'source'),
    faces: toFaces(problem),
    times: [...new Set([...outputTimes.filter((each) => each < time * (1 - 1e-12)), time])].sort((a, b) => a - b),
  };
}
