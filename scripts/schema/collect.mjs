// Finds each kind's valibot schemas by watching what its solver checks a file against, so they cannot drift apart.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const entry = `
  export { watch } from 'valibot';
  export { point } from './src/core/schema';
  export { referenceSchema } from './src/study/geometry-files';
  export { findKind, problemKinds } from './src/study/kinds/registry';
  export { envelopeSchema } from './src/study/run';`;

const watchedValibot = `
  import * as valibot from 'valibot';
  export * from 'valibot';
  export const watch = { onParse() {} };
  export function safeParse(schema, input, config) {
    return watch.onParse(schema, input) ?? valibot.safeParse(schema, input, config);
  }`;

const watching = {
  name: 'watching',
  setup(builder) {
    builder.onResolve({ filter: /^valibot$/ }, ({ namespace, path }) =>
      namespace === 'watched' ? undefined : { path, namespace: 'watched' },
    );
    builder.onLoad({ filter: /^/, namespace: 'watched' }, () => ({ contents: watchedValibot, resolveDir: '.' }));
  },
};

/** Changes to the starter, for the solvers that choose a schema by looking at the problem. */
const forms = {
  bvp: [{}, { left: { u: [0] } }],
  biharmonic: [{ domain: { type: 'box', size: [1, 1] } }],
};

function schemasOf({ solve, starter: { options, probes, ...starter } }, changes, watch) {
  const [given, found, done] = [{ problem: { ...starter, ...changes }, options: {} }, {}, new Error('Both are found.')];
  watch.onParse = (schema, input) => {
    const name = Object.keys(given).find((key) => given[key] === input);
    if (!name) return undefined;
    found[name] = schema;
    if (found.problem && found.options) throw done;
    return { success: true, output: input };
  };
  try {
    solve(given.problem, given.options);
  } catch (error) {
    if (error === done) return found;
    throw error;
  }
  throw new Error(`${solve.name} must pass its problem and its options to parse as they are.`);
}

/** The schemas that all files share, and for each kind its title, its forms of problem and its options. */
export async function collectSchemas() {
  const outfile = resolve('build/schemas.mjs');
  const stdin = { contents: entry, resolveDir: '.' };
  await build({ stdin, outfile, bundle: true, format: 'esm', platform: 'node', plugins: [watching] });
  const { watch, findKind, problemKinds, ...shared } = await import(pathToFileURL(outfile));
  const kinds = problemKinds().map((name) => {
    const kind = findKind(name);
    const found = (forms[name] ?? [{}]).map((changes) => schemasOf(kind, changes, watch));
    return { name, title: kind.title, problems: found.map(({ problem }) => problem), options: found[0].options };
  });
  return { ...shared, kinds };
}
