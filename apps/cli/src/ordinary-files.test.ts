import { spawnSync } from 'node:child_process';
import { existsSync, openSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../tooling/test/tools';

const CLI = fileURLToPath(new URL('../dist/rtos.js', import.meta.url));
const cwd = scratchFolder();
const rtos = (words, options = {}) =>
  spawnSync(process.execPath, [CLI, ...words], { cwd, encoding: 'utf8', ...options });

function written(name, text) {
  writeFileSync(join(cwd, name), text);
  return name;
}

describe('a header', () => {
  const runWith = (...lines) => {
    const defines = ['configMAX_PRIORITIES 6', 'configPRIO_BITS 3', 'INCLUDE_vTaskDelay 1', ...lines];
    const header = written('config.h', defines.map((line) => `#define ${line}\n`).join(''));
    return rtos(['run', 'deferred-interrupt', '--config', header, '--json']);
  };

  it('may give its ceiling as a level, where nothing would assert on it', () => {
    const { stdout, stderr } = runWith('INCLUDE_xTaskDelayUntil 1', 'configMAX_SYSCALL_INTERRUPT_PRIORITY 2');
    expect([JSON.parse(stdout).outcome, stderr]).toEqual([
      'ended',
      expect.stringContaining('is taken as 64'),
    ]);
  });

  it('is told of a setting by the name that it uses', () => {
    expect(runWith('INCLUDE_vTaskDelayUntil 0')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('INCLUDE_vTaskDelayUntil'),
    });
  });

  it.each(['USE_FreeRTOS_HEAP_2', 'configFRTOS_MEMORY_SCHEME 2'])('names another heap by %s', (line) => {
    expect(runWith('INCLUDE_xTaskDelayUntil 1', line).stderr).toContain('Add --heap 2');
  });
});

it('keeps a name with a line break on one line of the log', () => {
  const main = ['xTaskCreate(idle, "up\nlink", 100, NULL, 2, NULL)', 'vTaskStartScheduler()'];
  const design = written(
    'name.json',
    JSON.stringify({ cycles: 10, functions: { main, idle: ['vTaskDelay(9)'] } }),
  );
  expect(rtos(['run', design, '--log']).stdout).toContain(String.raw`up\nlink`);
});

describe.skipIf(!existsSync('/dev/full'))('a machine with no room', () => {
  it('says that standard output is full', () => {
    const stdio = ['ignore', openSync('/dev/full', 'w'), 'pipe'];
    expect(rtos(['run', 'deferred-interrupt', '--log', '--for', '20s'], { stdio })).toMatchObject({
      status: 2,
      stderr: 'error: Cannot write to standard output: the disk is full.\n',
    });
  });

  it('says that a file does not fit in memory', () => {
    truncateSync(join(cwd, written('big.rtrace', '')), 1_990_000_000);
    const words = [
      '-c',
      'ulimit -v 2000000; exec "$@"',
      'sh',
      process.execPath,
      CLI,
      'export',
      'big.rtrace',
      '-o',
      'big.csv',
    ];
    expect(spawnSync('sh', words, { cwd, encoding: 'utf8' })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not the memory'),
    });
  });
});
