// Writes the entry points of entries.mjs into package.json.
import { readFileSync, writeFileSync } from 'node:fs';
import { manifestFields } from './entries.mjs';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
writeFileSync('package.json', `${JSON.stringify({ ...manifest, ...manifestFields() }, null, 2)}\n`);
