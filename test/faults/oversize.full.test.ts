import { spawnSync } from 'node:child_process';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { oversize } from './oversize';

test('input past each limit is refused within a heap of 256 MiB', () => {
  const contents = `
    import { oversize, refusalOf } from './oversize';
    for (const [, , attempt] of oversize) console.log(JSON.stringify(refusalOf(attempt)));`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: 'test/faults' },
    bundle: true,
    platform: 'node',
    write: false,
  });
  const { stdout, stderr } = spawnSync(process.execPath, ['--max-old-space-size=256', '-'], {
    input: outputFiles[0].text,
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(
    oversize.map(([, words]) => ({
      name: 'LimitError',
      message: expect.stringMatching(`\\d+ (\\w+ )?${words}.* more than the limit of`),
    })),
  );
});
