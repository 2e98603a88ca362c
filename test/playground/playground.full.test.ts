// The built playground in real Chromium.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { chromiumPath, hasTools, launchChromium, serveFolder } from '../../scripts/tools/launch.mjs';
import { problemKinds } from '../../src/study';
import { describeNeeding } from '../resources';

describeNeeding('Chromium and `npm run install:tools`', hasTools && Boolean(chromiumPath), 'the playground', () => {
  let [browser, server, folder] = [null, null, ''];
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'nabla4-'));
    execFileSync(process.execPath, ['examples/playground/serve.mjs', '--build', '--out', folder]);
    [browser, server] = await Promise.all([launchChromium(), serveFolder(folder)]);
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), server?.close()]);
    rmSync(folder, { recursive: true });
  });

  async function open(hash = '', width = 1280) {
    const page = await browser.newPage({ viewport: { width, height: 860 } });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.setDefaultTimeout(120_000);
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(server.url + hash);
    const settled = () =>
      page
        .locator('#status')
        .filter({ hasText: /estimate|Not solved|Done/ })
        .textContent();
    const read = async (name) => {
      await settled();
      return Number(await page.getByRole('row', { name }).locator('td').first().textContent());
    };
    return { page, settled, read };
  }

  test('edges, columns and loads change the answer, and a link holds them', async () => {
    const { page, read } = await open();
    const first = await read('Largest deflection');
    expect((await read('Total reaction')) / (8000 * (51.5 - 0.49 * Math.PI) + 40000)).toBeCloseTo(1, 3);
    const edge = await page.getByRole('button', { name: 'Edge edge0: simple' }).boundingBox();
    await page.mouse.click(edge.x + edge.width / 2, edge.y + edge.height / 2);
    const clamped = await read('Largest deflection');
    expect(clamped).toBeLessThan(first);
    await page.getByRole('button', { name: /^column 1 at/ }).hover();
    await page.mouse.down();
    await page.mouse.move(edge.x + 0.6 * edge.width, edge.y - 0.35 * edge.width, { steps: 5 });
    await page.mouse.up();
    const moved = await read('Largest deflection');
    expect(moved).not.toBe(clamped);
    await page.getByRole('button', { name: 'Share a link' }).click();
    await page.waitForURL(/#plate\/./);
    expect(await (await open(new URL(page.url()).hash)).read('Largest deflection')).toBe(moved);
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name: /as JSON/ }).click(),
    ]);
    expect(JSON.parse(readFileSync(await download.path(), 'utf8')).maxDeflection.value / moved).toBeCloseTo(1, 3);
  });

  test('a square is drawn and clamped by keyboard, at the width of a phone', async () => {
    const { page, read } = await open('', 360);
    await page.getByRole('button', { name: 'Draw an outline' }).press('Enter');
    for (const key of [
      'Enter',
      'Shift+ArrowRight',
      'Enter',
      'Shift+ArrowUp',
      'Enter',
      'Shift+ArrowLeft',
      'Enter',
      'Enter',
    ])
      await page.keyboard.press(key);
    for (let edge = 0; edge < 4; edge++) for (const key of ['Tab', 'Enter']) await page.keyboard.press(key);
    expect(((await read('Largest deflection')) * 30e9 * 0.22 ** 3) / (12 * 0.96 * 8000)).toBeCloseTo(0.0012653, 6);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test('an error stands beside its input, as text', async () => {
    const { page, settled } = await open();
    await page.getByLabel('ν', { exact: true }).fill('<b>');
    expect(await settled()).toBe('Not solved.');
    expect(await page.locator('#error-material').textContent()).toContain('material.nu is "<b>"');
    expect(await page.locator('[aria-invalid=true]').count()).toBe(1);
    expect(await (await open('#plate/broken')).page.getByRole('alert').textContent()).toMatch(/damaged/);
  });

  test('a dropped mesh is solved, and its groups are edges', async () => {
    const { page, read } = await open();
    const dataTransfer = await page.evaluateHandle(
      (text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], 'slab.msh'));
        return transfer;
      },
      readFileSync('examples/slab/slab.msh', 'utf8'),
    );
    await page.locator('.stage').dispatchEvent('drop', { dataTransfer });
    await page.getByRole('button', { name: 'Edge core wall: simple' }).press('Enter');
    expect((await read('Total reaction')) / (8000 * (18 * 11 - 23.5 + 4 * Math.PI))).toBeCloseTo(1, 3);
    expect(await read('Reaction of core wall')).toBeGreaterThan(0);
  });

  test('a newer edit cancels a long solve', async () => {
    const { page, read } = await open('#kind/beam');
    await read('reactions.total');
    const slow = { kind: 'biharmonic', domain: { type: 'box', size: [10, 4, 0.3] }, load: 1, boundary: 'clamped' };
    const closed = new Promise((resolve) => page.workers()[0].on('close', resolve));
    await page.getByLabel('The problem file').fill(JSON.stringify(slow));
    await page.getByLabel('The problem file').fill(
      JSON.stringify({
        kind: 'beam',
        length: 2,
        stiffness: 1,
        ends: 'simple',
        loads: [{ type: 'distributed', value: 3 }],
      }),
    );
    await closed;
    expect(await read('reactions.total')).toBe(6);
  });

  test('the gallery draws every kind', async () => {
    const { page } = await open('#gallery');
    await page.waitForFunction(
      (count) =>
        document.querySelector('.error') ||
        [...document.images].filter((image) => image.naturalWidth > 0).length === count,
      problemKinds().length,
      { timeout: 400_000 },
    );
    expect(await page.locator('.error').allTextContents()).toEqual([]);
  });

  test('the benchmark times the kernels', async () => {
    const { page, read } = await open('#benchmark');
    await page.getByRole('button', { name: 'Run the benchmark' }).click();
    expect(await read(/^FFT/)).toBeGreaterThan(0);
  });
});
