// The package's entry points. Each is src/NAME.ts. `npm run format` writes them into package.json.

/** Where each runs: 'anywhere', or 'node' if it uses Node's modules. */
export const entries = {
  index: 'anywhere',
  flow: 'anywhere',
  numerics: 'anywhere',
  io: 'anywhere',
  plot: 'anywhere',
  study: 'anywhere',
  sweep: 'node',
};

export const portableEntries = Object.keys(entries).filter((name) => entries[name] === 'anywhere');

function conditionsOf(name) {
  const [types, module] = [`./dist/${name}.d.ts`, `./dist/${name}.js`];
  return {
    ...(entries[name] === 'anywhere' && { workerd: { types, default: `./dist/workerd/${name}.js` } }),
    import: { types, default: module },
    // Where `require` can load ES modules it gets those, so a program that mixes both forms has one copy of nabla4.
    require: { types: `./dist/${name}.d.cts`, 'module-sync': module, module, default: `./dist/${name}.cjs` },
  };
}

/** The fields of package.json that follow from the list. `typesVersions` serves TypeScript's node10 resolution. */
export function manifestFields() {
  const subpaths = Object.keys(entries).filter((name) => name !== 'index');
  return {
    typesVersions: {
      '*': {
        ...Object.fromEntries(subpaths.map((name) => [name, [`./dist/${name}.d.ts`]])),
        'problem.schema.json': ['./dist/problem.schema.json'],
      },
    },
    exports: {
      '.': conditionsOf('index'),
      ...Object.fromEntries(subpaths.map((name) => [`./${name}`, conditionsOf(name)])),
      './*.wasm': './dist/*.wasm',
      './problem.schema.json': './dist/problem.schema.json',
      './package.json': './package.json',
    },
  };
}
