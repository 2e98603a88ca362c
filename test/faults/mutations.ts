// Careless and hostile changes to a problem file, and what must hold after each.
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { Nabla4Error } from '../../src/core/errors';
import { runProblem } from '../../src/study';

const numbers = [0, -1, 0.5, 1e-9, 1e9, 1e-300, 1e300, -1e300, 5e-324, Number.MAX_VALUE];
const counts = [1, 2, 1e5, 2 ** 31, 2 ** 53 - 1];
const expressions = ['1/0', 'sqrt(-1)', '1e300 * x', '1e-300 * x', '1 / x', 'sin(1e9 * x)', 'x +'];
const strangers = [null, true, '', 'constructor', '0.3', [], [[]], {}, { type: 'file', path: 'x' }];
const keys = ['extra', '__proto__', 'constructor', ''];

function* placesIn(value, path = []) {
  yield [path, value];
  if (typeof value !== 'object' || value === null) return;
  for (const [key, item] of Object.entries(value))
    yield* placesIn(item, [...path, Array.isArray(value) ? Number(key) : key]);
}

function replacementsFor(value, path) {
  if (typeof value === 'number') return [...numbers, ...(path[0] === 'options' ? counts : [])];
  if (typeof value === 'string')
    return /^[a-z][a-z\d-]+$/.test(value) ? [value.toUpperCase()] : [0, -1, 1e300, 1e-300, ...expressions];
  if (Array.isArray(value)) return [[...value, ...value.slice(-1)], value.toReversed(), value.map(() => value[0])];
  return keys.map((key) => Object.fromEntries([...Object.entries(value ?? {}), [key, 1]]));
}

/** Every single change, as a path and what to put there. Undefined removes. */
export function mutationsOf(file) {
  return [...placesIn(file)].flatMap(([path, value]) =>
    [...replacementsFor(value, path), ...(path.length > 0 ? [undefined, ...strangers] : [])]
      .filter((other) => JSON.stringify(other) !== JSON.stringify(value))
      .map((other) => ({ path, value: other })),
  );
}

export function mutate(holder, { path: [key, ...path], value }) {
  if (key === undefined) return value;
  if (typeof holder !== 'object' || holder === null) return holder;
  const item = mutate(holder[key], { path, value });
  if (!Array.isArray(holder)) return { ...holder, [key]: item };
  return typeof key === 'number' ? holder.toSpliced(key, 1, ...(item === undefined ? [] : [item])) : holder;
}

/** A cavity that never closes has no length, and says so. */
const mayBeInfinite = /^(halfLength|maxHalfWidth)$/;

/**
 * What is wrong with the way that the file is treated, if anything. A hard problem is given little time, since giving up
 * is a fair answer; `patienceMs` only keeps a solver that never looks at the clock from stalling the tests.
 */
export function faultOf(file, patienceMs = 60_000, timeLimitMs = 300) {
  const { options = {} } = file;
  const hurried = options?.constructor === Object ? { ...file, options: { timeLimitMs, ...options } } : file;
  const solve = () => runProblem(JSON.stringify(hurried)).toJSON();
  try {
    for (const [path, value] of placesIn(
      runInNewContext('solve()', { solve }, { timeout: patienceMs, displayErrors: false }),
    )) {
      if (typeof value !== 'number' || Number.isFinite(value)) continue;
      if (Number.isNaN(value) || !mayBeInfinite.test(path.at(-1))) return `${path.join('.')} is ${value}`;
    }
  } catch (error) {
    // The bare base class stands for a trap or another bug.
    if (!(error instanceof Nabla4Error) || error.name === 'Nabla4Error') return error.stack;
  }
}

/** Tries a seeded sample of single changes, and of pairs. */
export function findFaults(file, { count, timeLimitMs }) {
  const change = fc.noBias(fc.constantFrom(...mutationsOf(file)));
  const samples = fc.sample(fc.oneof(fc.tuple(change), fc.tuple(change), fc.tuple(change, change)), count);
  return samples.flatMap((changes) => {
    const fault = faultOf(changes.reduce(mutate, file), undefined, timeLimitMs);
    return fault ? [{ changes, fault }] : [];
  });
}
