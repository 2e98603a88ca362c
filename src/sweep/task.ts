// One case, as the data that a worker gets and gives back.
import * as v from 'valibot';
import { InputError } from '../core/errors';
import { isRecord, object, parse } from '../core/schema';
import { runProblem } from '../study/run';

export interface Task {
  version: 1;
  problem: Record<string, unknown>;
  /** The geometry files that the problem names, in base 64. */
  files: Record<string, string>;
}

export type Outcome = { result: Record<string, unknown> } | { error: string; errorType: string };

const record = v.custom<Record<string, unknown>>(isRecord, 'an object');
const taskSchema = object({
  version: v.literal(1, '1. Install one release of nabla4 on every machine'),
  problem: record,
  files: record,
});

export function failureOf(error: unknown): Outcome {
  return error instanceof Error
    ? { error: error.message, errorType: error.name }
    : { error: String(error), errorType: 'Error' };
}

/** A task comes from outside. The only files that it can read are those that it carries. */
export function solveTask(task: unknown): Outcome {
  try {
    const { problem, files } = parse(taskSchema, task, 'job');
    const readFile = (path: string): Uint8Array => {
      if (Object.hasOwn(files, path) && typeof files[path] === 'string') return Buffer.from(files[path], 'base64');
      throw new InputError('The job does not carry this file.');
    };
    return { result: JSON.parse(JSON.stringify(runProblem(problem, { readFile }))) };
  } catch (error) {
    return failureOf(error);
  }
}
