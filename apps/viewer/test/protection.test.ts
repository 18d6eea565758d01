import { join } from 'node:path';
import { test } from 'vitest';
import { chooseFile, rtos, siteUrl } from '../tools/chromium.mjs';
import { describeInBrowser, expectText, openTab } from './browser';

describeInBrowser('memory protection', ({ folder, visit }) => {
  test('shows the regions in force at the cursor, over what memory holds', async () => {
    rtos(['run', 'stray-write', '--port', 'cortex-m3-mpu', '--trace', 'stray.rtrace'], folder);
    const page = await visit(siteUrl);
    await chooseFile(page, join(folder, 'stray.rtrace'));
    await openTab(page, 'Protection');
    const map = page.getByRole('region', { name: 'Rights over memory' });

    await page.keyboard.press('End');
    await expectText(map).toMatch(
      /logger is current .* 0x2010003F 0 read, write.* log 0x20100040 \w+ none nothing the default map limit/i,
    );
    await page.keyboard.press('Shift+ArrowLeft');
    await page.keyboard.press('Shift+ArrowLeft');
    await expectText(map).toMatch(/IDLE is current .* 3 read, write read, write log, limit/);
    await page.keyboard.press('Home');
    await expectText(page.locator('.tab-content .empty')).toContain('no regions before');
  });
});
