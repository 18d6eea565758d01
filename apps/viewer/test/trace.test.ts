import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { chooseFile, rtos, siteUrl } from '../tools/chromium.mjs';
import { cursorOf, describeInBrowser, expectText, group, openTab } from './browser';

describeInBrowser('a trace', ({ folder, visit }) => {
  beforeAll(() => rtos(['run', 'priority-inversion', '--trace', 'run.rtrace'], folder));

  async function open(file = 'run.rtrace') {
    const page = await visit(siteUrl);
    await chooseFile(page, join(folder, file));
    await page.getByRole('tab', { name: /Findings \d/ }).waitFor();
    return page;
  }

  /** The middle of a task's lane, at a time in the 20 ms run, while all of it is in view. */
  async function pointOn(page, task, milliseconds) {
    const canvas = await page.locator('.lanes canvas').boundingBox();
    const label = await page.locator('.lane-label', { hasText: task }).boundingBox();
    return [
      canvas.x + (canvas.width * (milliseconds / 20 + 0.008)) / 1.016,
      label.y + label.height / 2,
    ] as const;
  }

  test('is drawn, with a tooltip for what is under the pointer', async () => {
    const page = await open();
    const [x, y] = await pointOn(page, 'radio', 7);
    const pixel = await page.locator('.lanes canvas').evaluate(
      (canvas, [x, y]) => {
        const { left, top } = canvas.getBoundingClientRect();
        return [...canvas.getContext('2d').getImageData(x - left, y - top, 1, 1).data];
      },
      [x, y],
    );
    expect(pixel).toEqual([0x24, 0x68, 0xd6, 0xff]);
    await page.mouse.move(...(await pointOn(page, 'control', 7)));
    await expectText(page.getByRole('tooltip')).toMatch(
      /blocked: .* bus From 1.000 ms For 13 ms .* Woken by logger, through bus/,
    );
  });

  test('zooms by wheel and by key, and measures between edges', async () => {
    const page = await open();
    await page.keyboard.down('Shift');
    await page.mouse.move(...(await pointOn(page, 'radio', 2.05)));
    await page.mouse.down();
    await page.mouse.move(...(await pointOn(page, 'radio', 11.95)));
    await page.mouse.up();
    await page.keyboard.up('Shift');
    await expectText(page.locator('.measurement')).toBe('10 ms · 10,000 cycles · 100.0% load');

    const inView = page.locator('.view-length');
    await page.mouse.wheel(0, -400);
    await expectText(inView).toBe('7.485 ms in view');
    for (const [key, length] of [
      ['z', '16'],
      ['w', '10.67'],
      ['f', '20'],
    ]) {
      await page.keyboard.press(key);
      await expectText(inView).toBe(`${length} ms in view`);
    }
  });

  test('goes to a finding, and shows the state there', async () => {
    const page = await open();
    await page.keyboard.press('End');
    await expectText(cursorOf(page)).toBe('20.000 ms');
    await openTab(page, 'Findings');
    await page.getByRole('button', { name: /^priority-inversion/ }).click();
    await expectText(cursorOf(page)).toBe('2.000 ms');

    await openTab(page, 'Kernel state');
    await expectText(page.locator('.ready-lists')).toBe('2 radio 1 logger 0 IDLE');
    await expectText(group(page, 'Suspended')).toBe('Suspended control bus');
    await expectText(group(page, 'bus')).toBe('bus binary semaphore 0 / 1 Waiting control');
    await group(page, 'bus').getByRole('button', { name: 'control' }).click();
    await expectText(page.getByLabel('Saved registers')).toMatch(/^xPSR 01000000 PC .* R4 00000000$/);
    await expectText(page.locator('.stack-part.spare')).toBe('Spare 440 B');

    await page.keyboard.press('Shift+ArrowRight');
    await expectText(cursorOf(page)).toBe('12.000 ms');
    await expectText(group(page, 'Delayed')).toBe('Delayed radio tick 112');
  });

  test('goes to a worst case, finds events, and maps the heap', async () => {
    const page = await open();
    await openTab(page, 'Statistics');
    await page
      .getByRole('row', { name: /^radio/ })
      .getByRole('button', { name: '10 ms' })
      .first()
      .click();
    await expectText(cursorOf(page)).toBe('2.000 ms');
    await expectText(page.locator('.measurement')).toMatch(/^10 ms/);

    await openTab(page, 'Events');
    await page.getByLabel('Search events').fill('LOGGER callStarted give');
    await expectText(page.getByLabel('Events found')).toBe('1 event');
    await page.locator('button.event').click();
    await expectText(cursorOf(page)).toBe('14.000 ms');

    await openTab(page, 'Heap');
    await expectText(page.getByRole('row', { name: /stack of "radio"/ })).toMatch(/main 512 B 520 B$/);
  });

  test('can be dropped on the page, and says if it is cut off or no trace', async () => {
    const page = await visit(siteUrl);
    const drop = (name, bytes) =>
      page.evaluate(
        ([name, bytes]) => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
          document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
        },
        [name, [...bytes]],
      );
    await drop('cut.rtrace', readFileSync(join(folder, 'run.rtrace')).subarray(0, -100));
    await expectText(page.getByRole('note')).toMatch(/^The trace is cut off/);
    await drop('notes.txt', Buffer.from('These are only notes.'));
    await expectText(page.getByRole('alert')).toMatch(/^notes.txt .*not .*trace.* still shown/);
    await expectText(page.locator('.summary')).toMatch(/^cut.rtrace/);
  });

  test('opens from disk as an HTML export, whose names stay text in every view', async () => {
    const markup = '</script><img src=x onerror=alert(1)>';
    const design = '<!--<img src=x onerror=alert(1)>$&.ts'.replaceAll(
      /[<>]/g,
      process.platform === 'win32' ? '_' : '$&',
    );
    writeFileSync(
      join(folder, design),
      readFileSync(fileURLToPath(new URL('../fixtures/odd-names.ts', import.meta.url))),
    );
    rtos(['run', design, '--trace', 'odd.rtrace'], folder);
    rtos(['export', 'odd.rtrace', '-o', 'odd.html'], folder);

    const page = await visit(pathToFileURL(join(folder, 'odd.html')).href);
    await expectText(page.locator('.summary')).toContain(design);
    for (const tab of ['Kernel state', 'Source', 'Heap', 'Findings', 'Statistics', 'Events']) {
      await openTab(page, tab);
      await expectText(page.getByRole('tabpanel')).toContain(markup);
      expect(await page.locator('img').count()).toBe(0);
    }

    await page.getByRole('button', { name: 'Playground' }).click();
    await expectText(page.locator('.summary')).toMatch(/^deferred-interrupt.yaml/);
    await page.getByRole('button', { name: 'Playground' }).click();
    await expectText(page.locator('.summary')).toContain(design);
  });
});
