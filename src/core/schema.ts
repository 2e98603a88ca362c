// The pieces that every problem's schema shares, and the one way to check input against a schema.
import * as v from 'valibot';
import { InputError } from './errors';
import type { Fn1, Fn2 } from './functions';
import { suggestName } from './text';

export type Point = [x: number, y: number];

export type Point3 = [x: number, y: number, z: number];

export const finite = v.pipe(v.number(), v.finite('a finite number'));
export const positive = v.pipe(finite, v.gtValue(0, 'a positive number'));
export const nonNegative = v.pipe(finite, v.minValue(0, 'zero or a positive number'));
export const point: v.GenericSchema<Point> = v.strictTuple([finite, finite], 'a point [x, y]');

export const point3: v.GenericSchema<Point3> = v.strictTuple([finite, finite, finite], 'a point [x, y, z]');

export function integerFrom(least: number, most: number = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> {
  const expected = `a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : ' up'}`;
  return v.pipe(v.number(), v.integer(expected), v.minValue(least, expected), v.maxValue(most, expected));
}

export function callback<Signature>(): v.GenericSchema<Signature> {
  return v.custom<Signature>((input) => typeof input === 'function', 'a function');
}

const datum = v.union([finite, v.string(), v.function()], 'a number, an expression or a function');
export const fn1 = datum as v.GenericSchema<Fn1>;
export const fn2 = datum as v.GenericSchema<Fn2>;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** An object with no other keys. An unknown key is reported before a missing one, since a typo causes both. */
export function object<Entries extends v.ObjectEntries>(entries: Entries): v.StrictObjectSchema<Entries, Describe> {
  const known = Object.keys(entries);
  return v.strictObject(entries, (issue) => {
    const holder = issue.path?.[0].input;
    if (!isRecord(holder)) return 'an object';
    const unknown = Object.keys(holder).find((key) => !known.includes(key));
    return unknown === undefined ? '!is missing.' : `^has an unknown key "${unknown}". ${suggestName(unknown, known)}`;
  });
}

/** Entries under names of the user's choice. valibot's record passes over three names in silence, but its map does not. */
export function byName<Entry extends v.GenericSchema>(
  entry: Entry,
): v.GenericSchema<Record<string, v.InferInput<Entry>>, Record<string, v.InferOutput<Entry>>> {
  const record = v.record(v.string(), entry);
  const throughMap = v.pipe(
    v.unknown(),
    v.transform((input) => new Map(Object.entries(input as object))),
    v.map(v.string(), entry),
    v.transform((entries) => Object.fromEntries(entries)),
  ) as v.GenericSchema as typeof record;
  const isReserved = (input: unknown): boolean =>
    isRecord(input) && ['__proto__', 'prototype', 'constructor'].some((key) => Object.hasOwn(input, key));
  return v.lazy((input) => (isReserved(input) ? throughMap : record));
}

/**
 * A schema's message is the phrase after "expected". One that starts with "!" is a whole sentence about the field,
 * and one that starts with "^" a whole sentence about the object that holds it.
 */
type Describe = (issue: v.BaseIssue<unknown>) => string;

function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 57)}...` : value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === 'function') return 'a function';
  return isRecord(value) ? 'an object' : String(value);
}

function describeIssue(issue: v.BaseIssue<unknown>, root: string): string {
  const keys = (issue.path ?? []).map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  const name = (parts: string[]): string => (root + parts.join('')).replace(/^\./, '') || 'The problem';
  const { message, input, expected } = issue;
  if (message.startsWith('^')) return `${name(keys.slice(0, -1))} ${message.slice(1)}`;
  if (message.startsWith('!')) return `${name(keys)} ${message.slice(1)}`;
  if (issue.type === 'strict_tuple' && expected === 'never') {
    return `${name(keys.slice(0, -1))} has too many entries; expected ${message}.`;
  }
  const choices = [...(expected ?? '').matchAll(/"([^"]*)"/g)].map(([, choice]) => choice);
  if (typeof input === 'string' && choices.length > 0) {
    return `${name(keys)} cannot be ${describeValue(input)}. ${suggestName(input, choices)}`;
  }
  return `${name(keys)} is ${input === undefined ? 'missing' : describeValue(input)}; expected ${message}.`;
}

/** Checks input and returns a copy of it. `root` is the input's name in messages; a problem's is empty. */
export function parse<Schema extends v.GenericSchema>(
  schema: Schema,
  input: unknown,
  root = '',
): v.InferOutput<Schema> {
  const message: Describe = ({ expected }) => (expected ?? 'another value').replace(/^Array$/, 'a list');
  const result = v.safeParse(schema, input, { abortEarly: true, message });
  if (result.success) return result.output;
  throw new InputError(describeIssue(result.issues[0], root));
}
