import { entries } from './scripts/entries.mjs';

export default {
  entryPoints: Object.keys(entries).map((name) => `src/${name}.ts`),
  out: 'build/api',
  readme: 'none',
  disableSources: true,
  // `npm run typecheck` does that.
  skipErrorChecking: true,
  // Helper types are left out of the exports on purpose.
  validation: { notExported: false },
};
