import { expect, test } from 'vitest';
import { chooseFile, siteUrl } from '../tools/chromium.mjs';
import { describeInBrowser, expectText, openTab } from './browser';

describeInBrowser('the playground', ({ visit }) => {
  async function open(example) {
    const page = await visit(siteUrl);
    await page.getByRole('button', { name: new RegExp(`^${example} `) }).click();
    await expectText(page.locator('.summary')).toContain(example);
    return page;
  }

  async function replaceLine(page, old, text) {
    await page.locator('.cm-line', { hasText: old }).click();
    await page.keyboard.press('End');
    await page.keyboard.press('Shift+Home');
    await page.keyboard.insertText(text);
  }

  test('reruns an edit, and puts an error on its line over the last good trace', async () => {
    const page = await open('priority-inversion');
    await expectText(page.locator('.cm-lintRange-warning')).toBe('work(10ms);');
    await replaceLine(page, 'xSemaphoreCreateBinary', 'bus = xSemaphoreCreateMutx();');
    await expectText(page.getByRole('alert')).toMatch(/^priority-inversion.yaml:\d+ .*xSemaphoreCreateMutex/);
    await expectText(page.locator('.cm-lintRange-error')).toBe('bus = xSemaphoreCreateMutx();');
    await expectText(page.locator('.lanes')).toContain('radio');

    await replaceLine(page, 'xSemaphoreCreateMutx', 'bus = xSemaphoreCreateMutex();');
    await page.locator('.cm-line', { hasText: 'xSemaphoreGive' }).first().click();
    await page.keyboard.press('ControlOrMeta+Shift+K');
    await openTab(page, 'Findings');
    await expectText(page.getByRole('tabpanel')).toMatch(/^Nothing went wrong/);
    await expectText(page.getByRole('alert')).toBe('');
  });

  test('completes a call', async () => {
    const page = await open('priority-inversion');
    await replaceLine(page, 'work(1ms)', ' ');
    await page.keyboard.type('xQueuePeekFrom');
    await page.getByRole('option', { name: /xQueuePeekFromISR/ }).click();
    await expectText(page.locator('.cm-content')).toContain(' xQueuePeekFromISR(queue, &item)');
  });

  test('swaps the heap and the port', async () => {
    const page = await open('task-churn-heap-2');
    await openTab(page, 'Findings');
    await expectText(page.getByRole('tabpanel')).toMatch(/^fragmentation/);
    await page.locator('#heap').selectOption('heap_4');
    await page.locator('#port').selectOption('cortex-m0');
    await expectText(page.locator('.summary')).toContain('cortex-m0 · heap_4');
    await expectText(page.getByRole('tabpanel')).toMatch(/^Nothing went wrong/);
  });

  test('keeps edits through a change of example, a file of the same name, and a reload', async () => {
    const page = await open('priority-inversion');
    await replaceLine(page, 'about:', 'about: My own words.');
    await page.getByLabel('Example', { exact: true }).selectOption('deadlock.yaml');
    await expectText(page.locator('.summary')).toContain('deadlock');
    const buffer = Buffer.from('\uFEFFfunctions:\r\n  main: [work(72)]\r\n', 'utf16le');
    await chooseFile(page, { name: 'priority-inversion.yaml', mimeType: 'text/yaml', buffer });
    await expectText(page.locator('.summary')).toMatch(/^priority-inversion-2.yaml .* 1 µs/);

    await page.reload();
    await expectText(page.locator('.cm-content')).toContain('work(72)');
    await page.getByLabel('Example', { exact: true }).selectOption({ label: 'priority-inversion (edited)' });
    await expectText(page.locator('.cm-content')).toContain('about: My own words.');
  });

  test('stops a run that is too long, and says so', async () => {
    const page = await open('priority-inversion');
    await page.locator('.cm-content').fill('cycles: 100000s\nfunctions:\n  main: [for (;;), work(1)]');
    await expectText(page.getByRole('note')).toContain('limit of 1,000,000 events');
    expect(await page.locator('.summary').innerText()).toMatch(/1,000,00\d events/);
  });
});
