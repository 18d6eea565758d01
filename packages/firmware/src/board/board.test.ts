import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { analyse } from '@rtos/analysis';
import { createSystem } from '@rtos/system';
import { buildFirmware } from '@rtos/toolchain/node';
import { describe, expect, test } from 'vitest';
import { lacks, scratchFolder } from '../../../../tooling/test/tools';
import { defineBoard, loadFirmware, machineOf, readBoard, suggestBoard } from '..';

const fixture = (name) => join(import.meta.dirname, '../../fixtures/board', name);
const folder = scratchFolder();
const built = new Map();

function elfOf(name) {
  // With no FreeRTOSConfig.h beside it, a program has no kernel.
  for (const file of ['bare.c', 'chip.h']) copyFileSync(fixture(file), join(folder, file));
  const files = [name === 'driver' ? fixture('driver.c') : join(folder, 'bare.c')];
  if (!built.has(name))
    built.set(name, buildFirmware({ files, cpu: name === 'fpu' ? 'cortex-m4f' : 'cortex-m3' }).elf);
  return built.get(name);
}

function run(design, options = {}) {
  const system = createSystem(design, options);
  const analysis = analyse(system.bus);
  const values = {};
  system.bus.handle({ valueLogged: ({ name, value }) => (values[name] ??= []).push(value) });
  system.run();
  const machine = machineOf(system);
  const assumed = machine.assumptions.map(({ text }) => text).join('\n');
  return { system, machine, values, assumed, text: machine.console.text, findings: analysis.findings };
}

const board = (name, text, options) =>
  readBoard(`firmware: ${name}\nduration: 20ms\n${text}`, 'board.yaml', elfOf, options);

describe.skipIf(lacks('arm-none-eabi-gcc'))('a board', () => {
  test.each([
    ['', 4, 'bit 2 of 0x40003010 was 1 as IRQ7_Handler began'],
    [', flags: { 0x40003010: 4 }', 4, ''],
    [', flags: {}', 0, ''],
  ])('makes a timer periodic, with the flag that its handler looks for%s', (flags, count, assumption) => {
    const { machine, assumed } = run(
      board('bare', `interrupts: { IRQ7_Handler: { every: 4500us${flags} } }`),
    );
    expect(machine.variable('overflows')).toBe(count);
    expect(/^.* as IRQ7.*$/m.exec(assumed)?.[0] ?? '').toBe(assumption);
  });

  test.each([
    ['0x40001008', 'ready: { 0x40001000: 0x20 }'],
    ['0x40002008', 'ready: { 0x40002000: 0x20 }, interrupt: IRQ3_Handler'],
    ['0x40002008', 'interrupt: IRQ3'],
  ])('types into the UART at %s, with %s', (address, wiring) => {
    const { text, machine, findings } = run(
      board('bare', `registers: { ${address}: { receive: "hi\\nyou\\n", at: 1ms, ${wiring} } }`),
    );
    expect([text, machine.variable('errors'), findings]).toEqual(['hi\nyou\n', 0, []]);
  });

  test('says when bytes are overrun, or never read', () => {
    const { findings, assumed } = run(
      board('bare', 'registers: { 0x40005000: { receive: abc, at: 1ms, every: 87us } }'),
    );
    expect(findings).toMatchObject([{ code: 'lost-event', count: 2 }]);
    expect(assumed).toContain('1 byte for 0x40005000 went unread');
  });

  test.each([
    ['100', 300],
    ['[1, 20]', 41],
    ['{ value: 0xfff, mask: 0xf }', 45],
  ])('pins a sample to %s', (value, sum) => {
    expect(run(board('bare', `registers: { 0x40004002: ${value} }`)).machine.variable('sum')).toBe(sum);
  });

  test.each(['bare', 'fpu'])(
    'replaces a function of %s, which reads its arguments and calls the firmware',
    (name) => {
      const code =
        'functions:\n  scaled: |\n    writeByte(status, gain + 1);\n    errors = step;\n    return twice(step) + (int)offset;';
      const { values, machine } = run(board(name, code));
      expect([values.scaled, values.status, machine.variable('errors')]).toEqual([[3], [3], -2]);
    },
  );

  const driver = (transfer) =>
    `functions:\n  startTransfer: |\n    work(100us);\n    ${transfer}\n    return 0;\n`;

  test('stands in for a driver that takes time and then raises its interrupt', () => {
    const design = board('driver', driver('raiseAfter(IRQ9_Handler, byteCount * 8us, 9ms);'), {
      watch: ['blocks'],
    });
    expect(run(design)).toMatchObject({ values: { blocks: [0, 1, 2, 3, 4] }, text: '', findings: [] });
    const variation = {
      arrivalDelay: () => 0,
      extraWork: () => 0,
      tickLead: () => 0,
      raiseDelay: (_, __, most) => most,
    };
    expect(run(design, { variation }).text).toContain('timeout');
  });

  test("replaces a handler, which makes the kernel's calls", () => {
    const handler =
      '  IRQ9_Handler: |\n    BaseType_t woken = pdFALSE;\n    xSemaphoreGiveFromISR(done, &woken);\n    logValue("woken", woken);\n    portYIELD_FROM_ISR(woken);\n';
    const { values, findings } = run(
      board('driver', `${driver('raiseAfter(IRQ9, 7ms);')}${handler}deadlines: { writer: 50us }`),
    );
    expect(values.woken).toEqual([1, 1]);
    expect(findings.map(({ code }) => code)).toEqual(['deadline-miss']);
  });

  test('in TypeScript has a device, floating point and variables by name', () => {
    const design = defineBoard({ firmware: elfOf('fpu'), duration: '5ms' }, (board) => {
      let reads = 0;
      board.addDevice({
        address: 0x40004000,
        size: 4,
        read: () => (reads + 1) << 16,
        afterRead: () => reads++,
      });
      board.replace('scaled', function* (step, gain, offset) {
        board.setVariable('limits.gain', gain + Number(board.variable('limits.low')));
        yield* board.work('1ms');
        return step * gain * offset;
      });
      board.watch('limits.gain');
      board.receive(0x40001008, { ready: { 0x40001000: 0x20 }, at: 0 }).type('k\n');
    });
    const { machine, values, text } = run(design);
    expect([machine.variable('sum'), values.scaled, values['limits.gain'], text]).toEqual([
      6,
      [-35],
      [0, 1.5, -0.5],
      'k\n',
    ]);
  });

  test('is written from a run, and each of its entries works', () => {
    const written = suggestBoard(
      run(loadFirmware(elfOf('bare')), { duration: '5ms' }).system,
      'bare',
      '120ms',
    );
    const using = (entry) =>
      run(
        readBoard(
          written.replace(new RegExp(`^  # (?=${entry})`, 'gm'), '  ').replaceAll('\\r', '\\n'),
          'board.yaml',
          elfOf,
        ),
      );
    expect(using('nothing').text).toBe('');
    expect(using('IRQ7').machine.variable('overflows')).toBe(119);
    expect(using('0x40001008').text).toBe('help\n');
    expect(using('0x40002008').text).toBe('help\n');
  });

  test.each([
    ['interrupts: { IRQ7_Handlr: { every: 1ms } }', 'Did you mean "IRQ7_Handler"?'],
    ['interrupts: { IRQ7_Handler: { irq: 7 } }', 'takes its line and its priority from the firmware'],
    ['interrupts: { IRQ7_Handler: { every: soon } }', '"soon" is not a duration'],
    ['registers: { 0x20000100: 1 }', 'is in RAM'],
    ['registers: { ADC1_DR: 1 }', 'is no address'],
    ['registers: { 0x40001000: { recieve: a } }', 'Did you mean "receive"?'],
    ['registers: { 0x40001000: { value: 1, at: 5 } }', '"at" goes with "receive"'],
    ["registers: { 0x40001000: { receive: 'a\\r' } }", 'double quotes'],
    ['functions: { twise: return 1; }', 'Did you mean "twice"?'],
    ['functions: { twice: "return limits;" }', '&limits gives its address'],
    ['functions: { twice: "scaled(1, 2, 3, 4);" }', 'floating point'],
    ['heap: { scheme: 2 }', 'no key "heap"'],
  ])('%s is refused', (text, message) => {
    expect(() => createSystem(board('bare', text))).toThrow(
      expect.objectContaining({
        message: expect.stringContaining(message),
        source: { file: 'board.yaml', line: 3 },
      }),
    );
  });

  test('refuses names that the firmware lacks, in TypeScript and for watching', () => {
    expect(() =>
      defineBoard({ firmware: elfOf('bare') }, (board) => board.replace('twise', () => 0)),
    ).toThrow('"twice"');
    expect(() => loadFirmware(elfOf('bare'), { watch: ['limits'] })).toThrow('such as limits.low');
  });
});
