// From a problem file to its result.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import { commonOptions, type Options } from '../core/options';
import { callback, isRecord, object, parse } from '../core/schema';
import type { FileData } from '../io/decode';
import { type ReadFile, resolveFiles } from './geometry-files';
import { parseJson, withLines } from './json';
import { withKeywords } from './keywords';
import type { Kind, Result } from './kind';
import { findKind, problemKinds } from './kinds/registry';
import { type Probe, probeSchema, type Reading, readProbes } from './probes';

export interface RunOptions extends Pick<Options, 'onProgress'> {
  /** Gives the contents of a file that the problem names. Without it, no file is read. */
  readFile?: ReadFile;
}

/** A problem file that is ready to solve. */
export interface Job {
  kind: Kind;
  title?: string;
  /** The problem and its options as the file gives them. */
  inputs: Record<string, unknown>;
  /** The problem with its geometry files read. */
  problem: object;
  options: Record<string, unknown>;
  probes: Probe[];
  /** A line about each geometry file. */
  sources: string[];
  /** Where each field is in the file, if the file came as text. */
  lines?: Map<string, number>;
}

export interface Solution {
  job: Job;
  result: Result;
  cases?: Record<string, object>;
  readings: Reading[];
}

export const envelopeSchema = object({
  $schema: v.optional(v.string()),
  kind: v.string(),
  version: v.optional(v.literal(1, '1, the only version that this release of nabla4 reads')),
  title: v.optional(v.string()),
  options: v.optional(v.custom<Record<string, unknown>>(isRecord, 'an object'), {}),
  probes: v.optional(v.array(probeSchema), []),
});

export function loadJob(file: object | FileData, readFile?: ReadFile): Job {
  const isText = typeof file === 'string' || file instanceof ArrayBuffer || ArrayBuffer.isView(file);
  const { value, lines } = isText ? parseJson(file as FileData) : { value: file, lines: undefined };
  if (!isRecord(value)) throw new InputError('Expected a problem file, as an object or as JSON text.');
  if (value.kind === undefined) {
    const hint = isRecord(value.base)
      ? 'It looks like a study, which "nabla4 sweep" solves'
      : `Kinds: ${problemKinds().join(', ')}`;
    throw new InputError(`The problem file has no "kind". ${hint}.`);
  }
  const load = (fields: Record<string, unknown>): Job => {
    const entries = Object.entries(fields);
    const inEnvelope = ([key]: [string, unknown]): boolean => Object.hasOwn(envelopeSchema.entries, key);
    const { kind, title, options, probes } = parse(envelopeSchema, Object.fromEntries(entries.filter(inEnvelope)));
    const given = Object.fromEntries(entries.filter((entry) => !inEnvelope(entry)));
    const inputs = { ...given, options };
    return { kind: findKind(kind), title, inputs, ...resolveFiles(given, readFile), options, probes, lines };
  };
  return withLines(lines, () => withKeywords(value, load));
}

/** The path of the first NaN in a result's summary. */
function findNaN(value: unknown, path: string): string | undefined {
  if (typeof value !== 'object' || value === null) return Number.isNaN(value) ? path : undefined;
  for (const [key, item] of Object.entries(value)) {
    const found = findNaN(item, path ? `${path}.${key}` : key);
    if (found) return found;
  }
  return undefined;
}

/** Valid numbers can still overflow in their products, and JSON would pass the NaN on as null. */
function refuseNaN(summary: object): void {
  const path = findNaN(summary, '');
  if (path === undefined) return;
  throw new InputError(
    `The result's ${path} is not a number. Some input is too large or too small for double precision; check its units.`,
  );
}

export function solveJob(job: Job, onProgress?: Options['onProgress']): Solution {
  const { kind, problem, options, probes, lines } = job;
  return withLines(lines, () => {
    const result = withKeywords({ ...problem, options }, ({ options: settings, ...fields }) =>
      kind.solve(fields as never, (onProgress ? { ...settings, onProgress } : settings) as never),
    );
    refuseNaN(result.toJSON());
    const cases = kind.cases?.(result);
    if (probes.length === 0) return { job, result, cases, readings: [] };
    const readings = readProbes(probes, result, cases);
    refuseNaN({ probes: readings });
    const scalars = result.toJSON.bind(result);
    Object.defineProperty(result, 'toJSON', { value: () => ({ ...scalars(), probes: readings }) });
    return { job, result, cases, readings };
  });
}

/**
 * Solves a problem file, given as an object or as the contents of a JSON file, and returns its solver's result.
 * If the file has `probes`, the result's `toJSON()` has them too, each with the value of every field.
 * `Solved` states which solver's result the caller expects; it is not checked.
 */
export function runProblem<Solved extends Result = Result>(file: object | FileData, options: RunOptions = {}): Solved {
  const schema = object({ readFile: v.optional(callback<ReadFile>()), onProgress: commonOptions.onProgress });
  const { readFile, onProgress } = parse(schema, options, 'options');
  return solveJob(loadJob(file, readFile), onProgress).result as Solved;
}
