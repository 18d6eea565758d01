// Times opening a trace of a million events, and the frames of pans and zooms, in headless Chromium. Build first.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printTable } from '../../../tooling/bench/measure.mjs';
import { chooseFile, launchChromium, rtos, siteUrl } from '../tools/chromium.mjs';

const VIEWPORT = { width: 1920, height: 1080 };
const FRAMES = 120;
const ZOOM_LEVELS = 8;
/** Zooms in about five times. */
const WHEEL_PER_LEVEL = -645;

const workers = Array.from({ length: 40 }, (_, index) => `worker${index}`);
const crowd = {
  config: { configCPU_CLOCK_HZ: 8_000_000, configMAX_PRIORITIES: 8, configTOTAL_HEAP_SIZE: 65_536 },
  functions: {
    main: [
      ...workers.map((name, index) => `xTaskCreate(${name}, "${name}", 128, NULL, ${1 + (index % 7)}, NULL)`),
      'vTaskStartScheduler()',
    ],
    ...Object.fromEntries(
      workers.map((name, index) => [
        name,
        ['for (;;)', `work(${900 + 37 * index})`, `vTaskDelay(${5 + (index % 11)})`],
      ]),
    ),
  },
};

/** In the page. A frame is timed from its input until it has been laid out and painted, with the wait for vsync left out. */
async function timeFrames({ frames, gesture }) {
  const canvas = document.querySelector('.lanes canvas');
  const { left, top, width } = canvas.getBoundingClientRect();
  const nextFrame = () => new Promise(requestAnimationFrame);
  const painted = () => scheduler.postTask(() => undefined, { priority: 'user-blocking' });
  const times = [];
  for (let frame = 0; frame < frames; frame++) {
    const delta = frame % 20 < 10 ? -20 : 20;
    const began = nextFrame().then(() => performance.now());
    const beforeInput = performance.now();
    canvas.dispatchEvent(
      new WheelEvent('wheel', {
        [gesture === 'pan' ? 'deltaX' : 'deltaY']: delta,
        clientX: left + width / 2,
        clientY: top + 5,
      }),
    );
    await Promise.resolve();
    const inputMs = performance.now() - beforeInput;
    const start = await began;
    await painted();
    times.push(inputMs + performance.now() - start);
  }
  return times.sort((a, b) => a - b);
}

async function measure(browser, title, trace) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.goto(siteUrl);
  const start = performance.now();
  const secondsSoFar = () => ((performance.now() - start) / 1000).toFixed(2);
  await chooseFile(page, trace);
  await page.waitForFunction(() => document.querySelector('.lanes canvas')?.width > 300);
  const drawn = secondsSoFar();
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await page.waitForFunction(() => document.querySelector('.statistics'));
  const analysed = secondsSoFar();
  await page.getByRole('tab', { name: 'Kernel state' }).click();
  const events = /[\d,]+ events/.exec(await page.locator('.summary').innerText());

  const levels = [];
  for (let level = 0; level < ZOOM_LEVELS; level++) {
    for (const gesture of ['pan', 'zoom'])
      levels.push(await page.evaluate(timeFrames, { frames: FRAMES, gesture }));
    await page
      .locator('.lanes canvas')
      .dispatchEvent('wheel', { deltaY: WHEEL_PER_LEVEL, clientX: VIEWPORT.width / 2 });
  }
  await page.close();
  const slowest = (share) =>
    `${Math.max(...levels.map((times) => times[Math.ceil(share * FRAMES) - 1])).toFixed(1)} ms`;
  const late = levels.flat().filter((time) => time >= 16).length;
  return [
    `${title}, ${events}`,
    `${drawn} s`,
    `${analysed} s`,
    slowest(0.5),
    slowest(0.95),
    `${late} of ${levels.flat().length}`,
  ];
}

const folder = mkdtempSync(join(tmpdir(), 'rtos-bench-'));
const browser = await launchChromium();
try {
  writeFileSync(join(folder, 'crowd.json'), JSON.stringify(crowd));
  rtos(['run', 'sensor-node', '--for', '29s', '--trace', 'node.rtrace'], folder);
  rtos(['run', 'crowd.json', '--for', '17s', '--trace', 'crowd.rtrace'], folder);
  console.log(`Chromium ${browser.version()}, ${VIEWPORT.width} × ${VIEWPORT.height}\n`);
  printTable(
    ['Trace', 'Drawn after', 'Analysed after', 'Median frame', '95th percentile', 'Frames of 16 ms or more'],
    [
      await measure(browser, 'sensor-node', join(folder, 'node.rtrace')),
      await measure(browser, '40 tasks', join(folder, 'crowd.rtrace')),
    ],
  );
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
