import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe } from 'vitest';

/** A suite that needs something beside Node. Without it the suite is reported as skipped, and in CI it fails. */
export function describeNeeding(what, isPresent, title, body) {
  if (!isPresent && process.env.CI) throw new Error(`"${title}" needs ${what}.`);
  describe.runIf(isPresent)(title, body);
}

const inputs = process.env.NABLA4_INPUTS;

/** The path of a third-party input file, such as 'gmsh/square.msh'. */
export const inputPath = (name) => join(inputs, name);
export const readInput = (name) => new Uint8Array(readFileSync(inputPath(name)));

export function describeWithInputs(title, body) {
  describeNeeding('the folder named by NABLA4_INPUTS', Boolean(inputs) && existsSync(inputs), title, body);
}
