// Takes the picture that the README shows. Build first.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chooseFile, launchChromium, rtos, siteUrl } from './chromium.mjs';

const folder = mkdtempSync(join(tmpdir(), 'rtos-picture-'));
const browser = await launchChromium();
try {
  rtos(['run', 'sensor-node', '--trace', 'sensor-node.rtrace'], folder);
  const page = await browser.newPage({ viewport: { width: 1440, height: 1000 }, deviceScaleFactor: 1.5 });
  await page.goto(siteUrl);
  await chooseFile(page, join(folder, 'sensor-node.rtrace'));
  await page.getByRole('tab', { name: /Findings \d/ }).waitFor();

  // Just before the missed deadline, while "control" waits for the mutex.
  for (const key of ['n', 'Shift+ArrowLeft', 'Shift+ArrowLeft', 'ArrowRight', 'ArrowRight', 'w'])
    await page.keyboard.press(key);
  await page
    .getByRole('group', { name: 'spi', exact: true })
    .getByRole('button', { name: 'control' })
    .click();
  await page.screenshot({ path: fileURLToPath(new URL('../../../docs/images/viewer.png', import.meta.url)) });
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
