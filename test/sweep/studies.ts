import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Its center deflects by 0.00126532 · value / D. */
export const base = {
  kind: 'plate',
  shape: { type: 'rectangle', width: 1, height: 1 },
  material: { D: 1, nu: 0.3 },
  edges: { default: 'clamped' },
  loads: [{ type: 'pressure', value: 1 }],
};

/** A function from a name to its path in a folder that goes when the test ends. */
export function scratchPaths() {
  const folder = mkdtempSync(join(tmpdir(), 'nabla4-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return (name = '') => join(folder, name);
}

export const readRows = (path) =>
  readFileSync(path, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
