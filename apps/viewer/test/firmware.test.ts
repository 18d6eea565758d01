import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { lacks } from '../../../tooling/test/tools';
import { chooseFile, siteUrl } from '../tools/chromium.mjs';
import { describeInBrowser, expectText, group, openTab } from './browser';
import { saveByRename, serve } from './serving';

const example = (name) => fileURLToPath(new URL(`../../cli/examples/c/${name}`, import.meta.url));

describeInBrowser('firmware', ({ folder, visit }) => {
  test('runs in the page when it is dropped, with its calls, console, profile and memory', async () => {
    const page = await visit(siteUrl);
    await chooseFile(page, [example('priority-inversion.elf'), example('priority-inversion.c')]);
    await expectText(page.locator('.summary')).toMatch(/^priority-inversion.elf .* model kernel/);

    await openTab(page, 'Source');
    await page.getByLabel('Registers', { exact: true }).waitFor();
    await group(page, 'control')
      .getByRole('button', { name: /^control/ })
      .click();
    await expectText(page.locator('.code-line[aria-current=true]')).toContain('useBus(');
    await expectText(page.getByLabel('Registers and stack')).toMatch(
      /Registers of control .* SP 2000\w{4} .* Stack/,
    );

    await openTab(page, 'Console');
    const line = page.getByRole('button', { name: /control has had the bus/ });
    expect(await line.getAttribute('class')).toContain('is-later');
    await line.click();
    await expectText(page.locator('.cursor-event')).toMatch(/^control prints/);
    expect(await line.getAttribute('class')).not.toContain('is-later');

    await openTab(page, 'Profile');
    await page
      .getByRole('navigation', { name: 'Tasks and handlers' })
      .getByRole('button', { name: /^logger/ })
      .click();
    await expectText(group(page, 'Flame graph')).toMatch(/^logger .*rtosWork/);
    await expectText(page.getByRole('region', { name: 'Deepest stack' })).toMatch(/\d+ B of .* logger/);

    await openTab(page, 'Board');
    await expectText(page.getByRole('region', { name: 'Memory map' })).toMatch(
      /Flash 0x00000000 .* \.text .* RAM .* stack of radio/,
    );

    await page.getByLabel('Run for').selectOption('10ms');
    await expectText(page.locator('.summary')).toMatch(/ 10(\.0\d)? ms/);
  });

  test.skipIf(lacks('arm-none-eabi-gcc'))(
    'is built again when its C changes, and says what it assumed',
    async () => {
      const program = (bit) => `#include <stdio.h>
int main(void) {
  int awaited = ${bit};
  printf("bit %d\\n", awaited);
  while (!(*(volatile unsigned *) 0x40001000 & 1 << awaited));
}`;
      saveByRename(join(folder, 'poll.c'), program(3));
      const page = await visit(await serve(['poll.c'], folder));
      await openTab(page, 'Console');
      await expectText(page.locator('.console-line code')).toBe('bit 3');
      saveByRename(join(folder, 'poll.c'), program(5));
      await expectText(page.locator('.console-line code')).toBe('bit 5');

      await openTab(page, 'Board');
      await page
        .getByRole('row', { name: /bit 5 of 0x40001000 .*became 1/ })
        .getByRole('button')
        .first()
        .click();
      await openTab(page, 'Source');
      await expectText(page.locator('.code-line[aria-current=true]')).toContain('while (!(');
    },
  );
});
