import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { rtos } from '../tools/chromium.mjs';
import { cursorOf, describeInBrowser, expectText, group, openTab } from './browser';
import { serve } from './serving';

describeInBrowser('a realistic design', ({ folder, visit }) => {
  beforeAll(() => {
    for (const name of ['motor.yaml', 'meter-race.yaml'])
      copyFileSync(new URL(`../fixtures/${name}`, import.meta.url), join(folder, name));
    rtos(['run', 'motor.yaml', '--trace', 'motor.rtrace'], folder);
    rtos(['export', 'motor.rtrace', '--with-sources', '-o', 'motor.html'], folder);
  });

  async function open() {
    const page = await visit(pathToFileURL(join(folder, 'motor.html')).href);
    await page.getByRole('tab', { name: /Findings \d/ }).waitFor();
    return page;
  }
  const namesOf = (page) => page.locator('.lane-label .name');

  /** How much of a lane is covered, from 0 to 1, between two times of the 100 ms run. */
  async function inkOf(page, name, fromMs, toMs) {
    const label = await page.locator('.lane-label', { hasText: name }).boundingBox();
    return page.locator('.lanes canvas').evaluate(
      (canvas, [label, ...times]) => {
        const [left, right] = times.map((ms) => Math.round((canvas.width * (ms / 100 + 0.008)) / 1.016));
        const top = label.y - canvas.getBoundingClientRect().top + 3;
        const { data } = canvas.getContext('2d').getImageData(left, top, right - left, label.height - 6);
        const greens = data.filter((_, index) => index % 4 === 1);
        return greens.reduce((ink, green) => ink + (0xff - green) / (0xff - 0x57), 0) / greens.length;
      },
      [label, fromMs, toMs],
    );
  }

  test('draws a crowded mutex by its true share, and its one long hold whole', async () => {
    const page = await open();
    await page.getByLabel('Filter lanes').fill('params');
    await expectText(namesOf(page)).toBe('params Processor');
    // From 10 ms on, it is held for 5 % of the time.
    await expect.poll(() => inkOf(page, 'params', 10, 60)).toBeLessThan(0.08);
    expect(await inkOf(page, 'params', 10, 60)).toBeGreaterThan(0.03);
    expect(await inkOf(page, 'params', 0.7, 3.7)).toBeGreaterThan(0.9);
  });

  test('filters, pins, sorts and resizes lanes, and a reload keeps the place', async () => {
    const page = await open();
    await page.getByRole('button', { name: 'Pin eeprom' }).click();
    await page.getByLabel('Filter lanes').fill('can|speed -irq -rx');
    await page.getByLabel('Sort lanes').selectOption('name');
    await expectText(namesOf(page)).toBe('can speed Processor eeprom');

    const edge = await page.getByLabel('Height of can').boundingBox();
    await page.mouse.move(edge.x + 50, edge.y + 1);
    await page.mouse.down();
    await page.mouse.move(edge.x + 50, edge.y + 31);
    await page.mouse.up();
    expect((await page.getByLabel('Height of can').boundingBox()).y).toBe(edge.y + 30);

    await openTab(page, 'Events');
    for (const key of ['End', 'w']) await page.keyboard.press(key);
    await page.waitForURL(/at=16800000.*from=5.*tab=events/);
    await page.reload();
    await expectText(namesOf(page)).toBe('can speed Processor eeprom');
    await expectText(cursorOf(page)).toBe('100.000000 ms');
    await expectText(page.locator('.view-length')).toBe('67.73 ms in view');
    await page.keyboard.press('?');
    await page.getByRole('dialog', { name: 'Help' }).waitFor();
  });

  test('tells its story in repeats, the graph, the events, the source and sorted tables', async () => {
    const page = await open();
    await openTab(page, 'Findings');
    const finding = page.locator('.finding').first();
    await finding.getByRole('button', { name: 'Next time' }).click();
    await expectText(finding.locator('.finding-repeats')).toMatch(/^2 of \d/);

    await openTab(page, 'Graph');
    await page
      .getByRole('button', { name: /^i2cDone to eeprom: 3 takes/ })
      .locator('text')
      .click();

    await openTab(page, 'Events');
    await page.getByLabel('Search events').fill('eeprom takes|wait params|i2c');
    await expectText(page.locator('button.event').nth(1)).toMatch(
      /eeprom waits to take i2cDone, until tick 10 at most/,
    );
    await page.getByLabel('Search events').fill('');
    await page.getByRole('button', { name: 'Hide ADC_IRQHandler' }).first().click();
    await expectText(page.locator('.long-list')).not.toContain('ADC_IRQHandler');
    await expectText(page.locator('.long-list')).toMatch(
      /xSemaphoreTake\(i2cDone.*\) → pdPASS after 3\.\d+ ms/,
    );

    await openTab(page, 'Source');
    await expectText(page.locator('.code-line[aria-current=true]')).toMatch(
      /xSemaphoreTake\(i2cDone.* eeprom/,
    );
    await group(page, 'safety').getByRole('button').click();
    await expectText(page.locator('.code-line[aria-current=true]')).toContain('xEventGroupWaitBits');

    await openTab(page, 'Statistics');
    const tasks = page.getByRole('region', { name: 'Tasks' });
    await tasks.getByRole('button', { name: 'CPU' }).click();
    await expectText(tasks.locator('tbody .name')).toMatch(/^IDLE speed can /);
  });

  test('keeps its sources out of an export unless asked', () => {
    rtos(['export', 'motor.rtrace', '-o', 'plain.html'], folder);
    const holdsSource = (file) => readFileSync(join(folder, file), 'utf8').includes('BLDC drive');
    expect(['motor.html', 'plain.html'].map(holdsSource)).toEqual([true, false]);
  });

  test('opens a replay at the interrupt that was moved, and hands its scenario to the playground', async () => {
    const page = await visit(await serve(['meter-race.yaml', '--replay', 'v1-i.pulse.2.4801-ochy'], folder));
    await expectText(page.locator('.excerpt [aria-current=true]')).toContain('configASSERT(correct)');
    await expectText(cursorOf(page)).toBe('17.001 ms');
    await page.getByRole('button', { name: 'Playground' }).click();
    await expectText(page.locator('.cm-content')).toContain('pulse: { irq: 5');
  });
});
