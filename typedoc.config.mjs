import { entries } from './scripts/entries.mjs';

export default {
  entryPoints: Object.keys(entries).map((name) => `src/${name}.ts`),
  out: 'build/api',
  readme: 'none',
  disableSources: true,
  // `npm run typecheck` does that.
  skipErrorChecking: true,
  // Helper types, such as Rectangle, are left out of the exports on purpose, but a reader must be able to look them up.
  plugin: ['typedoc-plugin-missing-exports', './scripts/name-modules.mjs'],
  internalModule: 'helper types',
  excludeExternals: true,
  groupOrder: ['Functions', 'Classes', 'Interfaces', 'Type Aliases', '*'],
};
