import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ARM_LAYOUT, objectSizes, resolveSettings, settingsFromConfig } from './index';

const measured = readFileSync(new URL('../fixtures/object-sizes.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

test.each(measured)('sizes are those of the real kernel with $config', ({ config, ...sizes }) => {
  expect(objectSizes(resolveSettings(settingsFromConfig(config)), ARM_LAYOUT)).toMatchObject(sizes);
});
