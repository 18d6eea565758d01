// The browser and the CLI, for the tests, the benchmark and the screenshot.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';

export const cliPath = fileURLToPath(new URL('../../cli/dist/rtos.js', import.meta.url));
export const siteUrl = new URL('../dist/index.html', import.meta.url).href;

const onPath = (name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));

/** Undefined if none is installed. `CHROMIUM` names one that is not on the path. */
export const chromiumPath =
  process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].flatMap(onPath).find(existsSync);

export function launchChromium() {
  if (!chromiumPath) throw new Error('Chromium is not installed. Install it, or give its path in CHROMIUM.');
  return chromium.launch({ executablePath: chromiumPath });
}

/** Runs the built CLI. A fault in the design is no failure here. */
export function rtos(words, cwd) {
  try {
    execFileSync(process.execPath, [cliPath, ...words], { cwd, stdio: ['ignore', 'ignore', 'inherit'] });
  } catch (error) {
    if (error.status !== 1) throw error;
  }
}

export async function chooseFile(page, file) {
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await (await chooser).setFiles(file);
}
