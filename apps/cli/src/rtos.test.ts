import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { useSandbox } from '../fixtures/sandbox';

const app = fileURLToPath(new URL('..', import.meta.url));
const designWith = (line) => `
import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
export default {
  port: cortexM3(),
  heap: heap4(),
  *main(rtos) {
    ${line}
  },
};`;
const { folder, rtos } = useSandbox({
  'unbalanced.mjs': designWith('yield* rtos.exitCritical();'),
  'timer.mjs': designWith("setTimeout(() => { throw new Error('late'); });"),
  'sleeper.mjs': designWith(
    "yield* rtos.createTask({ name: 'a', priority: 1 }, function* () { for (;;) yield* rtos.delay(1); });",
  ),
});

/** Gives a copy of the CLI in another folder, in which the method `broken` throws. */
function copyOfCli(name, broken) {
  const home = join(folder, name, 'cli');
  const dist = join(home, 'dist');
  cpSync(join(app, 'dist'), dist, { recursive: true, filter: (path) => !path.endsWith('vendor') });
  for (const entry of ['package.json', 'examples'])
    cpSync(join(app, entry), join(home, entry), { recursive: true });
  symlinkSync(join(app, 'node_modules'), join(home, 'node_modules'), 'junction');
  for (const file of broken ? readdirSync(dist).filter((each) => each.endsWith('.js')) : []) {
    const code = readFileSync(join(dist, file), 'utf8');
    writeFileSync(join(dist, file), code.replace(broken, '$&null.planted;'));
  }
  return (commandLine) =>
    spawnSync(process.execPath, [join(dist, 'rtos.js'), ...commandLine.split(' ')], {
      cwd: folder,
      encoding: 'utf8',
      timeout: 60_000,
    });
}

test('moved elsewhere, the CLI still finds the line of a fault', () => {
  const { stdout, status } = copyOfCli('elsewhere')('run unbalanced.mjs');
  expect(stdout).toContain('(unbalanced.mjs:8)');
  expect(status).toBe(1);
});

describe('a mistake of our own is reported as ours, with exit code 70', () => {
  function expectOurs({ status, stdout, stderr }) {
    expect(stderr).toMatch(/a mistake of its own.*\nTypeError: .*'planted'/);
    expect(stdout + stderr).not.toContain("design's own code");
    expect(status).toBe(70);
  }

  test('in the kernel', () => {
    const broken = copyOfCli('kernel', /\brequestSwitch\(\)\{/g);
    for (const commandLine of [
      'run deferred-interrupt',
      'run sleeper.mjs --json',
      'explore deferred-interrupt --runs 2 --workers 1',
      'heap size deferred-interrupt',
      'view deferred-interrupt --no-open',
    ])
      expectOurs(broken(commandLine));
  });

  test('in an observer', () => {
    const broken = copyOfCli('observer', /function shielded\(\w+\)\{return ?\(?\w+\)?=>\{try\{/);
    for (const commandLine of [
      'run deferred-interrupt --for 1us',
      'view deferred-interrupt --for 1us --no-open',
    ])
      expectOurs(broken(commandLine));
  });
});

test("what a design's own timer throws is the design's", () => {
  const { stderr, status } = rtos('run timer.mjs');
  expect(stderr).toMatch(/The design's own code threw.*\nError: late\n.*timer\.mjs:8/);
  expect(status).toBe(1);
});

test('running a scenario loads no code for firmware, TypeScript or another command', () => {
  const coverage = join(folder, 'coverage');
  const dist = join(app, 'dist');
  spawnSync(process.execPath, [join(dist, 'rtos.js'), 'run', 'deferred-interrupt'], {
    env: { ...process.env, NODE_V8_COVERAGE: coverage },
  });
  const textOf = (files) =>
    files
      .filter((file) => file.endsWith('.js'))
      .map((file) => readFileSync(file, 'utf8'))
      .join('');
  const { result } = JSON.parse(readFileSync(join(coverage, readdirSync(coverage)[0]), 'utf8'));
  const loaded = textOf(result.flatMap(({ url }) => (url.startsWith('file:') ? fileURLToPath(url) : [])));
  const all = textOf(readdirSync(dist).map((file) => join(dist, file)));
  const signs = [
    'WebAssembly.Module',
    'is an ELF file, but not a program',
    'BaseType_t xQueueGenericSend(',
    'createJiti',
    'node:http',
    'node:worker_threads',
  ];
  expect(signs.filter((sign) => !all.includes(sign))).toEqual([]);
  expect(loaded).toContain('pvPortMalloc');
  expect(signs.filter((sign) => loaded.includes(sign))).toEqual([]);
});
