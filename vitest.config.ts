import { defineConfig } from 'vitest/config';

// Files named *.full.test.ts are slow or need more than Node: `npm run test:full` adds them.
const slow = 'test/**/*.full.test.ts';
const packed = 'test/package/*.full.test.ts';
const setupFiles = ['test/setup.ts'];
const patient = { setupFiles, testTimeout: 600_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    // The default leaves one core idle, which halves the speed on two.
    maxWorkers: '100%',
    projects: [
      { test: { name: 'quick', include: ['test/**/*.test.ts'], exclude: [slow], setupFiles, testTimeout: 120_000 } },
      { test: { name: 'full', include: [slow], exclude: [packed], ...patient } },
      { test: { name: 'package', include: [packed], globalSetup: 'test/package/pack.ts', ...patient } },
    ],
  },
});
