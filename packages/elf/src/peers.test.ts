import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { lacks, scratchFolder } from '../../../tooling/test/tools';
import { buildSample, COMMITTED } from '../fixtures/build';
import { type ElfFile, type Frame, readElf } from './index';

const folder = scratchFolder();
const file = join(folder, 'sample.elf');

const everyBuild = ['gcc', 'clang'].flatMap((compiler) =>
  ['m0', 'm3'].flatMap((core) =>
    ['0', 'g', 's', '2'].flatMap((level) =>
      [2, 3, 4, 5].map((version) => `${compiler} -mcpu=cortex-${core} -O${level} -gdwarf-${version}`),
    ),
  ),
);
const BUILDS = process.env.CI
  ? everyBuild
  : [
      COMMITTED['gcc-dwarf5.elf'],
      'gcc -mcpu=cortex-m0 -O2 -gdwarf-3 -gz=zlib-gnu',
      'gcc -mcpu=cortex-m3 -O0 -gdwarf-4',
      'clang -mcpu=cortex-m0 -Os -gdwarf-4',
      'clang -mcpu=cortex-m3 -O2 -gdwarf-5',
    ];

/** One instruction of a run under GDB. */
interface Stop {
  registers: number[];
  stack: number[];
  /** The address of each frame that is not an inlined call. */
  frames: number[];
  functions: string[];
  buffer: number | null;
}

const STACK = { address: 0x2000_0f00, size: 0x100 };
const RECORD_EACH_INSTRUCTION = `
import json, struct
gdb.execute('set backtrace past-main on')
gdb.execute('set backtrace past-entry on')
for _ in range(130):
    frame = top = gdb.newest_frame()
    frames = []
    while frame and len(frames) < 10 and not (frames and frames[-1].name() == 'reset'):
        frames.append(frame)
        try: frame = frame.older()
        except gdb.error: break
    try: buffer = int(top.read_var('buffer').address)
    except Exception: buffer = None
    print('STOP', json.dumps({
        'registers': [int(top.read_register('r%d' % n)) & 0xffffffff for n in range(16)],
        'stack': struct.unpack('<${STACK.size / 4}I', gdb.selected_inferior().read_memory(${STACK.address}, ${STACK.size})),
        'frames': [each.pc() for each in frames if each.type() == gdb.NORMAL_FRAME],
        'functions': [each.name() for each in frames if each.type() != gdb.TAILCALL_FRAME],
        'buffer': buffer}))
    gdb.execute('stepi', to_string=True)
try:
    gdb.execute('kill')
except gdb.error:
    pass  # QEMU may be gone before it has answered
`;

function runUnderGdb(): Stop[] {
  const script = join(folder, 'record.py');
  writeFileSync(script, RECORD_EACH_INSTRUCTION);
  const qemu = `qemu-system-arm -M mps2-an386 -kernel ${file} -S -gdb stdio -display none -serial none -monitor none`;
  const output = execFileSync(
    'gdb-multiarch',
    [
      '-nx',
      '-batch',
      file,
      '-ex',
      'set remotetimeout 60',
      '-ex',
      `target remote | exec ${qemu}`,
      '-x',
      script,
    ],
    {
      encoding: 'utf8',
      stdio: 'pipe',
      timeout: 100_000,
    },
  );
  return [...output.matchAll(/^STOP (.*)/gm)].map(([, json]) => JSON.parse(json));
}

/** The return addresses that are really outstanding at each stop, from watching the calls. */
function trueCallers(stops: Stop[]): number[][] {
  let callers: number[] = [];
  return stops.map(({ registers }, index) => {
    const [pc, returnAddress, before] = [registers[15], registers[14] & ~1, stops[index - 1]?.registers[15]];
    if (pc === callers[0]) callers = callers.slice(1);
    else if ([2, 4].includes(returnAddress - before) && pc !== returnAddress)
      callers = [returnAddress, ...callers];
    return callers;
  });
}

function framesOf(elf: ElfFile, { registers, stack }: Stop): Frame[] {
  const frames: Frame[] = [{ registers }];
  for (
    let frame = frames[0];
    elf.symbols.functionAt(frame.registers[15])?.name !== 'reset';
    frames.push(frame)
  ) {
    const unwound = elf.unwind(frame, (address) => stack[(address - STACK.address) / 4]);
    if (!unwound || frames.length > 10) break;
    frame = unwound.caller;
  }
  return frames;
}

const pcsOf = (frames: Frame[]) => frames.map(({ registers }) => registers[15]);
const TOOLS = [
  'arm-none-eabi-gcc',
  'arm-none-eabi-addr2line',
  'clang',
  'ld.lld',
  'gdb-multiarch',
  'qemu-system-arm',
] as const;

describe.skipIf(lacks(...TOOLS))('beside the tools of the trade', () => {
  // With nothing discarded, since they let a discarded function claim the code near address 0.
  const build = (command: string) => readElf(buildSample(`${command} -Wl,-u,discarded`, file));

  test.each(BUILDS)('lines and inlined calls are those of addr2line: %s', (command) => {
    const { symbols, debug } = build(command);
    const addresses = ['descend', 'discarded', 'total', 'reset']
      .map((name) => symbols.named(name))
      .flatMap(({ address, sizeBytes }) =>
        Array.from({ length: sizeBytes / 2 }, (_, index) => address + 2 * index),
      )
      .filter((address) => !symbols.isData(address) && debug.lineAt(address));
    const output = execFileSync(
      'arm-none-eabi-addr2line',
      ['-aifs', '-e', file, ...addresses.map((each) => each.toString(16))],
      { encoding: 'utf8' },
    );
    const theirs = output
      .replace(/ \(discriminator \d+\)/g, '')
      .split(/^0x.*\n/m)
      .slice(1);
    const ours = addresses.map((address) =>
      debug
        .callsAt(address)
        .map((call) => `${call.function}\n${basename(call.source.file)}:${call.source.line}\n`)
        .join(''),
    );
    expect(addresses.length).toBeGreaterThan(60);
    // addr2line cannot read the indexed ranges that Clang's DWARF 5 gives to inlined calls. GDB can, below.
    const comparable = (text: string) => (/^clang.*-5/.test(command) ? text.split('\n')[1] : text);
    expect(ours.map(comparable)).toEqual(theirs.map(comparable));
  });

  test.each(BUILDS.filter((command) => command.includes('-gdwarf-5')))(
    'frames are right at every instruction of a run: %s',
    (command) => {
      const elf = build(command);
      const stops = runUnderGdb();
      const truth = trueCallers(stops).map((callers, index) => [stops[index].registers[15], ...callers]);
      expect(Math.max(...truth.map(({ length }) => length))).toBeGreaterThanOrEqual(4);
      expect(stops.map((stop) => pcsOf(framesOf(elf, stop)))).toEqual(truth);

      // GDB stops at a function of no size, goes astray in epilogues, and hides an inlined call at its first instruction.
      const trusted = stops.filter(
        ({ frames }, index) => frames.length > 1 && frames.join() === truth[index].slice(0, -1).join(),
      );
      expect(trusted.length).toBeGreaterThan(40);
      for (const stop of trusted) {
        const calls = framesOf(elf, stop).flatMap(({ registers, isCaller }) =>
          elf.debug.callsAt(registers[15] - Number(isCaller ?? 0)),
        );
        expect(calls.slice(-1 - stop.functions.length, -1).map((call) => call.function)).toEqual(
          stop.functions,
        );
      }
      const withBuffer = trusted.filter(({ buffer }) => buffer !== null);
      const buffers = withBuffer.map((stop) =>
        elf.debug.localsAt(stop).find(({ name }) => name === 'buffer'),
      );
      expect(buffers[0]?.type.sizeBytes).toBe(24);
      expect(buffers.map((local) => local?.address)).toEqual(withBuffer.map(({ buffer }) => buffer));

      execFileSync('arm-none-eabi-objcopy', ['--strip-debug', file, join(folder, 'bare.elf')]);
      const bare = readElf(readFileSync(join(folder, 'bare.elf')));
      expect(stops.map((stop) => pcsOf(framesOf(bare, stop)))).toEqual(truth);
    },
  );

  test.each(['gcc', 'clang'])('C++ names have their scopes: %s', (compiler) => {
    const { debug, symbols } = readElf(
      buildSample(`${compiler} -mcpu=cortex-m3 -g -fno-exceptions`, file, ['motor.cpp']),
    );
    const start = debug.functionNamed('drive::Motor::start');
    expect(start.parameters.map(({ name }) => name)).toEqual(['this', 'wanted']);
    expect(debug.callsAt(start.address)[0].function).toBe('drive::Motor::start');
    const left = symbols.named('_ZN5drive4leftE').address;
    expect([0, 4].map((offset) => debug.placeAt(left + offset, 2)?.name)).toEqual([
      'drive::left.id',
      'drive::left.speed',
    ]);
  });

  test('link-time optimisation is noticed, and keeps its lines', () => {
    const { debug, symbols } = readElf(buildSample('gcc -mcpu=cortex-m3 -O2 -g -flto', file));
    expect(debug.unitAt(symbols.named('reset').address)).toMatchObject({
      linkTimeOptimised: true,
      optimisation: 'O2',
    });
    expect(debug.variableNamed('table')?.source).toEqual({ file: 'sample.c', line: 5 });
  });
});
