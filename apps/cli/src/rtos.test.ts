import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { useSandbox } from '../fixtures/sandbox';

const app = fileURLToPath(new URL('..', import.meta.url));
const { folder } = useSandbox({
  'design.mjs': `
import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
export default {
  port: cortexM3(),
  heap: heap4(),
  *main(rtos) {
    yield* rtos.exitCritical();
  },
};`,
});

test('moved elsewhere, the CLI still finds the line of a fault', () => {
  const home = join(folder, 'elsewhere', 'cli');
  const dist = join(home, 'dist');
  mkdirSync(dist, { recursive: true });
  cpSync(join(app, 'dist'), dist, { recursive: true, filter: (path) => !path.endsWith('vendor') });
  cpSync(join(app, 'package.json'), join(home, 'package.json'));
  symlinkSync(join(app, 'node_modules'), join(home, 'node_modules'), 'junction');

  const words = [join(dist, 'rtos.js'), 'run', 'design.mjs'];
  const { stdout, status } = spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
  expect(stdout).toContain('(design.mjs:8)');
  expect(status).toBe(1);
});
