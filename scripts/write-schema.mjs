// Writes the JSON Schema of problem files into the package.
import { writeFileSync } from 'node:fs';
import { problemSchema } from './schema/problem-schema.mjs';

writeFileSync('dist/problem.schema.json', `${JSON.stringify(await problemSchema())}\n`);
