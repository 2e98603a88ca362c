// Packs the built package once, for all the tests in this folder.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'nabla4-package-'));
  execFileSync('npm', ['pack', '--ignore-scripts', '--no-update-notifier', '--pack-destination', folder], {
    stdio: 'pipe',
  });
  provide('tarball', join(folder, readdirSync(folder)[0]));
  return () => rmSync(folder, { recursive: true });
}
