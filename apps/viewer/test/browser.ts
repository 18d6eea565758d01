import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { chromiumPath, launchChromium } from '../tools/chromium.mjs';

/** Long enough for a loaded machine. Nothing waits this long unless it fails. */
const PATIENCE = { timeout: 45_000 };

export interface Bench {
  readonly folder: string;
  /** A page with storage of its own. Its test fails if it logs an error, opens a dialog or asks another address. */
  visit(url: string): Promise<Page>;
}

/** With no browser the tests are skipped, and say so. In CI that is a failure. */
export function describeInBrowser(title: string, define: (bench: Bench) => void): void {
  if (!chromiumPath && !process.env.CI) {
    process.stderr.write(`Skipped the browser tests of ${title}: Chromium is not installed.\n`);
    return void test.skip(`${title} (Chromium is not installed)`, () => {});
  }
  describe(title, () => {
    const folder = mkdtempSync(join(tmpdir(), 'rtos-viewer-'));
    const surprises: string[] = [];
    let browser: Browser | undefined;
    beforeAll(async () => void (browser = await launchChromium()));
    afterEach(async () => {
      const seen = surprises.splice(0);
      await Promise.all(browser?.contexts().map((context) => context.close()) ?? []);
      surprises.length = 0;
      expect(seen).toEqual([]);
    });
    afterAll(async () => {
      await browser?.close();
      rmSync(folder, { recursive: true });
    });

    async function visit(url: string): Promise<Page> {
      const context = await (browser as Browser).newContext({ viewport: { width: 1280, height: 900 } });
      const page = await context.newPage();
      page.setDefaultTimeout(PATIENCE.timeout);
      page.on('pageerror', (error) => surprises.push(String(error)));
      page.on('console', (message) => message.type() === 'error' && surprises.push(message.text()));
      page.on('dialog', (dialog) => void (surprises.push(dialog.message()), dialog.dismiss()));
      page.on('request', (request) => {
        if (![url, 'blob:', 'data:'].some((start) => request.url().startsWith(start)))
          surprises.push(request.url());
      });
      await page.goto(url);
      return page;
    }
    define({ folder, visit });
  });
}

/** Asks again until the text, with its white space made plain, passes. */
export const expectText = (locator: Locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).join(' ').replaceAll(/\s+/g, ' ').trim(), PATIENCE);

export const openTab = (page: Page, name: string) => page.getByRole('tab', { name }).click();
export const group = (page: Page, name: string) => page.getByRole('group', { name, exact: true });
export const cursorOf = (page: Page) => page.getByLabel('Cursor', { exact: true });
