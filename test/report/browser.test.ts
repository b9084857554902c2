import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { reportData } from '../../report/data.ts';
import { renderReport } from '../../report/render.ts';
import { scratchFolder } from '../support/cli.ts';
import { generated, solved } from './solved.ts';

const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
const hasChromium = existsSync(executablePath);
if (!hasChromium) console.warn(`${executablePath} is absent: the browser tests of report.html are skipped.`);

const PHONE = { width: 360, height: 720 };
const MARKUP = '</script><img src=x onerror="document.title=1">';

describe.skipIf(!hasChromium)('in Chromium', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser.close());

  /** Opens the input's report. `trouble` gathers every error, and every request but the one for the file. */
  async function open(input, options = {}) {
    const { instance, outcome } = await solved(input);
    const folder = scratchFolder({ 'report.html': renderReport(reportData(instance, outcome, MARKUP)) });
    const url = pathToFileURL(join(folder, 'report.html')).href;
    const page = await browser.newPage({ offline: true, ...options });
    const trouble = [];
    page.on('pageerror', (error) => trouble.push(error.message));
    page.on('console', (message) => trouble.push(message.text()));
    page.on('request', (request) => request.url() === url || trouble.push(request.url()));
    await page.goto(url);
    return { page, trouble };
  }

  test('draws both charts and lays out the graph, with no error and no request', async () => {
    const { page, trouble } = await open(generated('vertex-cover', 60));
    await page.click('summary');
    await page.waitForFunction(() => [...document.querySelectorAll('canvas')].every(({ width }) => width > 0));
    const inked = await page.$$eval('canvas', (canvases) =>
      canvases.map((canvas) =>
        canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean),
      ),
    );
    expect(inked).toEqual([true, true]);
    expect(await page.$$eval('#graph circle', (dots) => dots.some((dot) => dot.getAttribute('cx') === '10%'))).toBe(
      true,
    );
    expect(trouble).toEqual([]);
  });

  test('ids stay text, and long ones fit a phone', async () => {
    const { page, trouble } = await open({ [MARKUP]: ['x'.repeat(300)], '&amp;': [MARKUP] }, { viewport: PHONE });
    expect(await page.locator('td .id').allTextContents()).toEqual(expect.arrayContaining([MARKUP, '&amp;']));
    expect(await page.locator('img').count()).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
    expect(trouble).toEqual([]);
  });

  test("follows the reader's colour scheme", async () => {
    const { page } = await open(generated('tree-cover', 20), { colorScheme: 'dark' });
    const brightness = () =>
      page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]));
    expect(await brightness()).toBeLessThan(50);
    await page.emulateMedia({ colorScheme: 'light' });
    expect(await brightness()).toBe(255);
  });
});
