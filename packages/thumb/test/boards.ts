import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Memory } from '@rtos/memory';
import { Core, type CoreDescription, type CoreFault } from '../src/index';

export interface Board {
  readonly cpu: string;
  readonly machine: string;
  readonly description: CoreDescription;
  readonly flash: number;
  readonly flashBytes: number;
  readonly ram: number;
}

export const RAM_BYTES = 0x4000;
const MPS2 = { flash: 0, flashBytes: 0x20_0000, ram: 0x2000_0000 };

/** QEMU's, one for each core. */
export const BOARDS: Board[] = [
  {
    ...MPS2,
    cpu: 'cortex-m0',
    machine: 'microbit',
    description: { architecture: 'v6-M' },
    flashBytes: 0x4_0000,
  },
  { ...MPS2, cpu: 'cortex-m3', machine: 'mps2-an385', description: { architecture: 'v7-M' } },
  {
    ...MPS2,
    cpu: 'cortex-m4',
    machine: 'mps2-an386',
    description: { architecture: 'v7E-M', fpu: 'single', fpuVersion: 4 },
  },
  { ...MPS2, cpu: 'cortex-m7', machine: 'mps2-an500', description: { architecture: 'v7E-M', fpu: 'double' } },
  {
    ...MPS2,
    cpu: 'cortex-m33',
    machine: 'mps2-an505',
    description: { architecture: 'v8-M.main', fpu: 'single' },
    flash: 0x1000_0000,
    ram: 0x3800_0000,
  },
];

function inScratchFolder<T>(action: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), 'thumb-'));
  try {
    return action(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const fixture = (name: string) => join(import.meta.dirname, 'fixtures', name);

/** Gives the ELF file and the bytes of flash, for C that includes `bare.h`. */
export function compile({ cpu, description, flash, ram }: Board, source: string, ...flags: string[]) {
  return inScratchFolder((folder) => {
    const [elf, image] = [join(folder, 'elf'), join(folder, 'image')];
    const target = ['-mthumb', `-mcpu=${cpu}`, `-mfloat-abi=${description.fpu ? 'hard' : 'soft'}`];
    const layout = [
      '-T',
      fixture('bare.ld'),
      `-Wl,-Ttext=${flash.toString(16)},-Tbss=${ram.toString(16)}`,
      `-DRAM=${ram}`,
    ];
    const rest = [
      '-nostartfiles',
      '--specs=nano.specs',
      '-I',
      fixture(''),
      ...flags,
      '-xc',
      '-',
      '-lm',
      '-o',
      elf,
    ];
    execFileSync('arm-none-eabi-gcc', [...target, ...layout, ...rest], { input: source });
    execFileSync('arm-none-eabi-objcopy', ['-O', 'binary', '-j', '.text', elf, image]);
    return { elf: readFileSync(elf), image: readFileSync(image) };
  });
}

export const wordsOf = (bytes: Uint8Array) => [...new Uint32Array(Uint8Array.from(bytes).buffer)];

/** The words that the program reported. */
export function runOnQemu({ machine, flash }: Board, image: Uint8Array): number[] {
  return inScratchFolder((folder) => {
    writeFileSync(join(folder, 'image'), image);
    const loader = `loader,file=${join(folder, 'image')},addr=${flash},force-raw=on`;
    const flags = ['-M', machine, '-nic', 'none', '-display', 'none', '-semihosting', '-device', loader];
    return wordsOf(execFileSync('qemu-system-arm', flags, { stdio: 'pipe', timeout: 60_000 }));
  });
}

export function coreWith({ description, flash, flashBytes, ram }: Board, image: Uint8Array): Core {
  const memory = new Memory([
    { address: flash, size: flashBytes, kind: 'flash' },
    { address: ram, size: RAM_BYTES, kind: 'ram' },
  ]);
  memory.bytes(flash, image.length).set(image);
  const core = new Core(memory, description);
  core.reset(memory.read(flash), memory.read(flash + 4));
  return core;
}

const CFSR = 0xe000_ed28;
const HARD_FAULT = 3;
const [SYS_WRITE, SYS_EXIT] = [5, 0x18];

const CFSR_BITS: Partial<Record<CoreFault['kind'], number>> = {
  'undefined-instruction': 16,
  'invalid-state': 17,
  'no-coprocessor': 19,
  unaligned: 24,
};

/** The same on our core, with just enough around it that a fault escalates. */
export function runOnCore(board: Board, image: Uint8Array, hotArrivals?: number) {
  const core = coreWith(board, image);
  const { memory, r } = core;
  const words: number[] = [];
  let [cfsr, cycles] = [0, 0];
  memory.addDevice({
    address: 0xe000_e000,
    size: 0x1000,
    readWord: (address) => (address === CFSR ? cfsr : 0),
    writeWord() {},
  });
  if (hotArrivals !== undefined) core.hotArrivals = hotArrivals;
  while (cycles < 1e9) {
    const stop = core.run(1e6);
    cycles += core.cycles;
    if (stop === 'breakpoint') {
      if (r[0] === SYS_EXIT) return { words, cycles };
      if (r[0] === SYS_WRITE)
        words.push(...wordsOf(memory.bytes(memory.read(r[1] + 4), memory.read(r[1] + 8))));
      core.skipInstruction();
    } else if (stop === 'fault') {
      if (core.ipsr === HARD_FAULT) throw new Error(`Locked up: ${JSON.stringify(core.fault)}`);
      cfsr = 1 << (CFSR_BITS[core.fault.kind] ?? 0);
      core.enterException(HARD_FAULT, memory.read(board.flash + 4 * HARD_FAULT));
    } else if (stop === 'exception-return' && core.returnFromException())
      throw new Error('A return faulted.');
  }
  throw new Error('The program did not end.');
}
