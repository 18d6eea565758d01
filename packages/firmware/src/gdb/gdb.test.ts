import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { promisify } from 'node:util';
import { createSystem } from '@rtos/system';
import { buildFirmware } from '@rtos/toolchain/node';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { lacks, scratchFolder } from '../../../../tooling/test/tools';
import { type Firmware, type GdbHost, GdbSession, loadFirmware } from '../index';
import { isSame } from './moment';
import { bytesOf, framed } from './packets';
import { TimeTravel } from './time-travel';

const file = join(scratchFolder(), 'pipeline.elf');
let firmware: Firmware;

function hostOf(send: GdbHost['send'], printed: string[] = []): GdbHost {
  return {
    createRun: () => createSystem(firmware),
    send,
    breathe: () => setImmediate(),
    printed: (text) => printed.push(text),
    describe: ({ code }) => `finding ${code}`,
  };
}

/** What GDB says to each command, and what the firmware printed. */
async function debug(...commands: string[]) {
  const printed: string[] = [];
  const server = createServer((socket) => {
    const session = new GdbSession(hostOf((bytes) => socket.write(bytes), printed));
    socket
      .setNoDelay()
      .on('data', (bytes) => session.receive(bytes))
      .on('error', () => session.close());
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  const script = [
    'set remotetimeout 60',
    `target remote 127.0.0.1:${port}`,
    ...commands.flatMap((command) => ['echo @@', command]),
  ];
  const options = ['-nx', '-batch', file, ...script.flatMap((command) => ['-ex', command])];
  try {
    const { stdout, stderr } = await promisify(execFile)('gdb-multiarch', options, { timeout: 100_000 });
    return { answers: stdout.split('@@').slice(1), stderr, printed: printed.join('') };
  } finally {
    server.close();
  }
}

describe.skipIf(lacks('arm-none-eabi-gcc', 'gdb-multiarch'))('serving GDB', () => {
  beforeAll(() => {
    const { elf } = buildFirmware({ files: [join(import.meta.dirname, '../../fixtures/pipeline/main.c')] });
    writeFileSync(file, elf);
    firmware = loadFirmware(elf);
  });

  async function expectDialogue(...exchanges: [command: string, answer?: RegExp][]) {
    const { answers, ...rest } = await debug(...exchanges.map(([command]) => command));
    expect(answers).toEqual(exchanges.map(([, answer = /^/]) => expect.stringMatching(answer)));
    return rest;
  }

  test('breakpoints, threads, handlers and stepping both ways', async () => {
    await expectDialogue(
      ['break record'],
      ['continue', /"consumer" hit Breakpoint 1, record \(value=1\)/],
      ['info threads', /"consumer" \(running, priority 1\)[^]*"producer" \(blocked, priority 2\)[^]*"IDLE"/],
      ['thread apply all backtrace', /vTaskDelay[^]*in produce .*main.c:36[^]*in consume .*main.c:46/],
      ['delete'],
      ['next 4', /^23\t/m],
      ['print total', /= 1\n/],
      ['reverse-next', /^22\t/],
      ['print total', /= 0\n/],
      ['reverse-finish', /46\t/],
      ['break IRQ3_Handler'],
      ['continue'],
      ['backtrace', /IRQ3_Handler[^]*<signal handler called>\n#2 .* in [a-z]\w+ \(/],
      ['info threads', /^\* .*\(interrupted by IRQ3_Handler/m],
    );
  });

  test('watchpoints stop at the instruction, both ways, and see what the kernel writes', async () => {
    await expectDialogue(
      ['watch total'],
      ['continue', /Old value = 0\nNew value = 1\n.*record/],
      ['continue', /Old value = 1\nNew value = 3\n/],
      ['reverse-continue', /Old value = 3\nNew value = 1\n.*\n22\t/],
      ['x/i $pc', /\tstr/],
      ['delete'],
      ['watch latest'],
      ['continue', /Old value = 2\nNew value = 3\n.*consume/],
      ['delete'],
      ['rwatch fatal'],
      ['continue', /Value = 40\n.*\n49\t/],
      ['delete'],
      ['reverse-continue', /No more reverse-execution history[^]*Reset_Handler/],
    );
  });

  test('a fault stops there, and the past can be searched and changed', async () => {
    const { printed, stderr } = await expectDialogue(
      ['continue', /SIGSEGV[^]*\n50\t/],
      ['print smooth(8, 2)', /= 8\n/],
      ['tbreak record'],
      ['reverse-continue', /record \(value=40\)/],
      ['set var fatal = 45'],
      ['continue', /SIGSEGV/],
      ['print latest', /= 45\n/],
      ['tbreak record if value == 42'],
      ['reverse-continue'],
      ['print fatal', /= 45\n/],
      ['print *(int *) 0x30000000'],
      ['monitor reset'],
      ['maintenance flush register-cache'],
      ['backtrace', /^#0 +Reset_Handler/],
    );
    expect(stderr).toMatch(/finding bad-address[^]*Cannot access memory at address 0x30000000/);
    expect(printed).toBe('second\n');
  });

  test('stepping back retraces any steps forwards', async () => {
    const go = async () => true;
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 13_000, max: 45_000 }), async (cycles) => {
        const travel = new TimeTravel(() => createSystem(firmware), Infinity, go);
        await travel.reset();
        await (await travel.live()).runUntil(cycles, { wantsStep: () => false, visit: () => false }, go);
        travel.present = { ...travel.present, cycles, pc: undefined };
        await travel.forwards(0, go);
        const path = [travel.present];
        for (let count = 0; count < 40; count++) {
          await travel.forwards(path[0].context, go);
          if (travel.present.context !== path[0].context) return;
          path.push(travel.present);
        }
        for (const expected of path.slice(0, -1).reverse()) {
          await travel.stepBack(go);
          expect(isSame(travel.present, expected)).toBe(true);
          expect(travel.present.registers).toEqual(expected.registers);
        }
        expect((await travel.live()).machine.core.r).toEqual(path[0].registers.subarray(0, 16));
      }),
      { numRuns: process.env.CI ? 100 : 5 },
    );
  });

  test('Ctrl-C stops a run, and damaged or absurd packets get an answer', async () => {
    let replies = '';
    const session = new GdbSession(hostOf((bytes) => (replies += String.fromCharCode(...bytes))));
    const ask = async (text: string, until = /#..$/) => {
      replies = '';
      session.receive(bytesOf(text));
      while (!until.test(replies)) await setImmediate();
      return replies;
    };
    expect(await ask('$g#00', /./)).toBe('-');
    expect(await ask(`$${'m'.repeat(20_000)}`, /./)).toBe('-');
    for (const packet of [
      'mffffffffff,4',
      'm30000000,4',
      'M30000000,1:00',
      'Z2,0,ffffffff',
      'pff',
      'Pff=00000000',
      'T99',
    ])
      expect(await ask(framed(packet))).toBe(`+${framed('E01')}`);
    expect(await ask(framed('vFile:open:2f657463,0,0'))).toBe(`+${framed('')}`);

    const fatal = firmware.image.addressOf('fatal').toString(16);
    const consume = firmware.image.addressOf('consume').toString(16);
    for (const packet of [`Z0,${consume},2`, 'c', `z0,${consume},2`, `M${fatal},4:ffffffff`])
      await ask(framed(packet));
    expect(await ask(`${framed('c')}\x03`)).toMatch(/^\+\$T02thread:/);
    await ask(framed('D'));
    await session.ended;
  });
});
