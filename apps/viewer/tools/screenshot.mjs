// Takes the pictures that the README and the manual show. Build first.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chooseFile, launchChromium, rtos, siteUrl } from './chromium.mjs';

const pathOf = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'rtos-picture-'));
const browser = await launchChromium();

async function open(files, height, place = '') {
  const page = await browser.newPage({ viewport: { width: 1440, height }, deviceScaleFactor: 1.5 });
  await page.goto(siteUrl + place);
  await chooseFile(page, files);
  await page.getByRole('tab', { name: /Findings \d/ }).waitFor({ timeout: 120_000 });
  return page;
}

/** Just before the missed deadline, while "control" waits for the mutex. */
async function pictureOfDesign() {
  rtos(['run', 'sensor-node', '--trace', 'sensor-node.rtrace'], folder);
  const place = '#run=sensor-node.rtrace&at=82000&from=25000&to=188000';
  const page = await open(join(folder, 'sensor-node.rtrace'), 1000, place);
  await page
    .getByRole('group', { name: 'spi', exact: true })
    .getByRole('button', { name: 'control' })
    .click();
  await page.screenshot({ path: pathOf('docs/images/viewer.png') });
}

/** In the middle of the inversion, at the call in which "control" waits. */
async function pictureOfFirmware() {
  const page = await open(
    ['elf', 'c'].map((ending) => pathOf(`apps/cli/examples/c/priority-inversion.${ending}`)),
    940,
  );
  await page.locator('.lanes canvas').click({ position: { x: 480, y: 12 } });
  await page.getByRole('tab', { name: 'Source' }).click();
  await page.getByLabel('Registers', { exact: true }).waitFor();
  await page
    .getByRole('group', { name: 'control' })
    .getByRole('button', { name: /^useBus/ })
    .click();
  await page.locator('.code-line[aria-current=true]', { hasText: 'control' }).waitFor();
  await page.screenshot({ path: pathOf('docs/images/firmware.png') });
}

try {
  await pictureOfDesign();
  await pictureOfFirmware();
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
