import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ElfFile, readElf } from '@rtos/elf';
import { buildFirmware } from '@rtos/toolchain/node';
import { describe, expect, test } from 'vitest';
import { runElf } from '../../../../tooling/test/c-programs';
import { lacks } from '../../../../tooling/test/tools';
import { useSandbox } from '../../fixtures/sandbox';

const EXAMPLES = join(import.meta.dirname, '../../examples/c');

const { rtos, folder } = useSandbox({
  'bare.c': '#include <stdio.h>\nint main(void) { int unused = 1 / 0; printf("%d\\n", ANSWER); return 3; }\n',
  'broken.c': 'int main(void) { return missing; }\n',
  'lonely.c': '#include "FreeRTOS.h"\nint main(void) { return 0; }\n',
});
const summary = (commandLine: string) => JSON.parse(rtos(`${commandLine} --json`).stdout);

test.each([
  ['deferred-interrupt-c', [], 'the reading is rising\nthe reading has settled\n'],
  ['priority-inversion-c', ['priority-inversion'], 'control has had the bus\n'],
])('the example %s comes built, and has just the findings that it is about', (name, codes, printed) => {
  const { kernel, findings, console } = summary(`run ${name}`);
  expect([kernel, findings.map(({ code }) => code), console]).toEqual(['model', codes, printed]);
  expect(rtos(`examples ${name}`).stdout).toContain('int main(void)');
});

test('an output that is named as a source is refused', () => {
  expect(rtos('build bare.c -o broken.c')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('name of a source file'),
  });
});

describe.skipIf(lacks('arm-none-eabi-gcc'))('with a compiler', { timeout: 60_000 }, () => {
  test('builds a program with no kernel, and shows the warnings', () => {
    expect(rtos('build bare.c -o bare.elf --cpu cortex-m0 -O2 -D ANSWER=42')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('division by zero'),
    });
    expect(summary('run bare.elf')).toMatchObject({ console: '42\n', exitCode: 3 });
  });

  test.each([
    ['broken.c', /broken\.c:1:25: error: .missing. undeclared/],
    ['lonely.c', /no FreeRTOSConfig\.h beside the first file/],
  ])('%s is refused in the words of the compiler, and nothing is written', (file, message) => {
    expect(rtos(`build ${file} -o out.elf`)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
    expect(existsSync(join(folder, 'out.elf'))).toBe(false);
  });

  test('a new project and the example in C run with no findings', () => {
    expect(rtos('init --c project').status).toBe(0);
    expect(summary('run project/main.c --for 300ms')).toMatchObject({
      findings: [],
      console: '250 readings\n',
    });
    expect(summary('run dma-transfer-c')).toMatchObject({ findings: [], exitCode: 0 });
  });

  test.each(readdirSync(EXAMPLES).filter((name) => name.endsWith('.elf')))(
    '%s is in step with its source (if not, run apps/cli/scripts/build-examples.mjs)',
    (name) => {
      const committed = readFileSync(join(EXAMPLES, name));
      const fresh = buildFirmware({ files: [join(EXAMPLES, name.replace(/elf$/, 'c'))], libc: false }).elf;
      const [ours, theirs] = [readElf(committed), readElf(fresh)];
      const isSameCompiler = ours.comments.join() === theirs.comments.join();
      const code = ({ segments, debug }: ElfFile) => [
        segments.map(({ bytes }) => Buffer.from(bytes).toString('hex')),
        debug.lineRanges().filter(({ file }) => !file.includes('rtos/')),
      ];
      const calls = (elf: Uint8Array) =>
        runElf(elf, '1s', ['callStarted']).events.map(({ at, ...call }) => call);
      if (isSameCompiler) expect(code(ours)).toEqual(code(theirs));
      else expect(calls(committed)).toEqual(calls(fresh));
      expect(committed.toString('latin1')).not.toMatch(/\0\/[a-z]+\//);
    },
  );
});
