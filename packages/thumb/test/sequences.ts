// A batch of short, random sequences of instructions, laid out for `fixtures/sequences.c`. All other flash holds UDF, so a
// sequence ends in a fault wherever it runs or branches to. Boards differ outside their memory, so an instruction is kept only
// if, on our core, it stays within a window of RAM and the flash that is settled.

import type { Core } from '../src/index';
import type { Encoding } from '../src/instructions/encoding';
import { EXCLUSIVE } from '../src/layout';
import { type Board, coreWith, RAM_BYTES } from './boards';
import { Opcodes, Random } from './random';

export const TABLE = 0x1000;
const [WINDOW, WINDOW_BYTES, FRAME_ROOM] = [0x2000, 0x400, 112];
const [SLOT_BYTES, CODE_BYTES, LONGEST] = [128, 64, 10];

export const REGISTER_NAMES = [
  ...Array.from({ length: 16 }, (_, index) => `r${index}`),
  ...['xpsr', 'fpscr'],
  ...Array.from({ length: 32 }, (_, index) => `s${index}`),
];
export const RESULT_NAMES = [
  ...REGISTER_NAMES,
  'excReturn',
  'cfsr',
  'control',
  'primask',
  'basepri',
  'window',
];

/** These end a run, or on QEMU's Cortex-M33 tell of TrustZone. Other tests have them. */
export const NOT_COMPARED = ['SVC', 'BKPT', 'TT, TTT'];

const CONTROL = 20;
const SPECIAL_REGISTERS = [0, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 16, 17, 18, 19, CONTROL];

/** QEMU executes some instructions on cores that lack them. */
const isLetThrough = ({ name, needs }: Encoding, { cpu }: Board) =>
  (cpu === 'cortex-m3' && needs === 'dsp') || (cpu === 'cortex-m0' && ['IT', 'CBZ, CBNZ'].includes(name));

/** QEMU judges these by the value in memory, and checks their alignment only if they succeed. */
const isExclusiveStore = ({ name }: Encoding) => /^ST[RL]EX/.test(name);

export class Batch {
  readonly image: Uint8Array;
  readonly code: number[][] = [];
  /** The encodings that were executed. */
  readonly covered = new Set<string>();
  readonly registers: number[][];

  private readonly view: DataView;
  private readonly window: number[];
  private readonly slots: number;

  /** All but the code follows from the seed. */
  constructor(
    private readonly board: Board,
    driver: Uint8Array,
    private readonly seed: number,
    private readonly count: number,
  ) {
    const random = new Random(seed);
    this.slots = board.flash + board.flashBytes / 2;
    this.image = new Uint8Array(
      new Uint16Array(board.flashBytes / 2).map(() => 0xde00 | random.below(256)).buffer,
    );
    this.view = new DataView(this.image.buffer);
    this.image.set(driver);
    this.window = Array.from({ length: WINDOW_BYTES / 4 }, () =>
      random.oneIn(3) ? random.float() : this.valueFrom(random),
    );
    this.registers = Array.from({ length: count }, (_, index) => [
      ...Array.from({ length: 13 }, () => this.valueFrom(random)),
      board.ram + WINDOW + WINDOW_BYTES / 2,
      this.valueFrom(random),
      this.slots + index * SLOT_BYTES,
      ((random.word() & (board.description.fpu ? 0xf80f_0000 : 0xf000_0000)) | (1 << 24)) >>> 0,
      random.fpscr(),
      ...Array.from({ length: 32 }, () => random.float()),
    ]);
    this.image.set(
      new Uint8Array(new Uint32Array([count, ...this.window, ...this.registers.flat()]).buffer),
      TABLE,
    );
  }

  add(halfwords: number[]): void {
    const start = this.slots - this.board.flash + this.code.length * SLOT_BYTES;
    halfwords.forEach((halfword, index) => this.view.setUint16(start + 2 * index, halfword, true));
    this.code.push(halfwords);
  }

  generate(): this {
    const random = new Random(this.seed, 1);
    const core = coreWith(this.board, this.image);
    const own = new Opcodes(this.board.description);
    const encodings = own.encodings.filter(({ name }) => !NOT_COMPARED.includes(name));
    const all = new Opcodes({ architecture: 'v8-M.main', fpu: 'double' });

    const foreign = all.encodings.filter(
      (encoding) =>
        !own.encodings.some(({ name }) => name === encoding.name) && !isLetThrough(encoding, this.board),
    );
    core.accessCheck = (address, size, access) =>
      access === 'execute' || this.mayReach(address, size, access);
    while (this.code.length < this.count) {
      this.begin(core, this.registers[this.code.length]);
      const code: number[] = [];
      const start = core.pc;
      for (let length = 0, isOpen = true; length < LONGEST && isOpen; length++) {
        const isForeign = foreign.length > 0 && length === LONGEST - 1 && random.oneIn(3);
        const uncovered = encodings.filter(({ name }) => !this.covered.has(name));
        const pool = isForeign ? foreign : uncovered.length > 0 && random.oneIn(2) ? uncovered : encodings;
        const { halfwords = [], hasFaulted = false } =
          this.extend(core, random, isForeign ? all : own, random.pick(pool)) ?? {};
        code.push(...halfwords);
        isOpen = !hasFaulted && core.pc === start + 2 * code.length;
      }
      this.add(code);
      core.memory
        .bytes(start, CODE_BYTES)
        .set(this.image.subarray(start - this.board.flash).subarray(0, CODE_BYTES));
    }
    return this;
  }

  private valueFrom(random: Random): number {
    if (random.oneIn(12)) return this.slots - 1 - 2 * random.below(1000);
    if (random.oneIn(2)) return random.integer();
    const offset = random.oneIn(10) ? random.below(0x1000) - 0x1000 : random.below(WINDOW_BYTES);
    return this.board.ram + WINDOW + (random.oneIn(5) ? offset : offset & ~3);
  }

  private begin(core: Core, registers: number[]): void {
    core.reset(this.board.ram + RAM_BYTES, 1);
    Object.assign(core.system, { primask: 0, basepri: 0 });
    this.window.forEach((word, index) => core.memory.write(this.board.ram + WINDOW + 4 * index, word));
    [core.control, core.xpsr, core.fpscr] = [6, registers[16], registers[17]];
    core.r.set(registers.slice(0, 16));
    core.s.set(registers.slice(18));
    // The frame that begins the sequence stays behind, under its stack pointer.
    core.enterException(3, 1);
    if (this.board.description.fpu)
      [...core.s.slice(0, 16), core.fpscr].forEach((word, index) =>
        core.memory.write(core.psp + 32 + 4 * index, word),
      );
    core.returnFromException(core.lr);
  }

  /** Whether flash holds a UDF there, and always will. */
  private isPadding(address: number): boolean {
    const { flash, flashBytes } = this.board;
    const tableEnd = flash + TABLE + 4 + WINDOW_BYTES + 4 * REGISTER_NAMES.length * this.count;
    if (address < tableEnd || address > flash + flashBytes - 16) return false;
    const offset = address - this.slots;
    return (
      offset < -16 ||
      offset >= this.count * SLOT_BYTES ||
      (offset % SLOT_BYTES >= CODE_BYTES && offset % SLOT_BYTES < SLOT_BYTES - 16)
    );
  }

  private mayReach(address: number, size: number, access: string): boolean {
    const offset = address - this.board.ram - WINDOW;
    return (offset >= 0 && offset + size <= WINDOW_BYTES) || (access === 'read' && this.isPadding(address));
  }

  /** Where Arm leaves the outcome open, or QEMU's board has more than our core. */
  private isComparable(encoding: Encoding, opcode: number, isBranch: boolean, core: Core): boolean {
    const [{ name }, { xpsr, r }] = [encoding, core];
    if (isExclusiveStore(encoding))
      return core.save().words[EXCLUSIVE] === 0 && r[(opcode >> 16) & 15] % 4 === 0;
    const itMask = ((xpsr >> 25) & 3) | ((xpsr >> 8) & 0xc);
    if (itMask & 7 && isBranch) return false;
    if (name === 'IT') return (opcode & 0xf0) !== 0xe0;
    if (name === 'CPS') return itMask === 0;
    if (/^LDM(.W|DB)/.test(name)) return (opcode & (opcode - 1) & 0xffff) !== 0;
    if (name !== 'MRS' && name !== 'MSR') return true;
    const { cpu } = this.board;
    const setsQ = name === 'MSR' && (opcode & 0xff) < 4 && r[(opcode >> 16) & 15] & (1 << 27);
    if (cpu === 'cortex-m0' ? setsQ : cpu === 'cortex-m33' && (opcode & 0xff) === CONTROL) return false;
    return SPECIAL_REGISTERS.includes(opcode & 0xff);
  }

  private extend(core: Core, random: Random, opcodes: Opcodes, encoding: Encoding) {
    const { pc, memory } = core;
    const isInItBlock = (core.xpsr & 0x0600_fc00) !== 0;
    for (let attempt = 0; attempt < 40; attempt++) {
      const drawn = opcodes.draw(random, encoding, isInItBlock);
      if (!drawn || !this.isComparable(encoding, drawn.opcode, drawn.instruction.branch !== undefined, core))
        continue;
      drawn.halfwords.forEach((halfword, index) => memory.write(pc + 2 * index, halfword, 2));
      core.forgetCode();
      if (!core.trial(() => this.stepsSafely(core, pc + 2 * drawn.halfwords.length, random))) continue;
      const hasFaulted = core.step() === 'fault';
      if (!hasFaulted && !isInItBlock) this.covered.add(encoding.name);
      return { halfwords: drawn.halfwords, hasFaulted };
    }
  }

  private stepsSafely(core: Core, next: number, random: Random): boolean {
    const stop = core.step();
    if (stop === 'fault') {
      const { kind, address = 0, access = '' } = core.fault;
      if (kind === 'unaligned') return this.mayReach(address, 4, access) && random.oneIn(8);
      return kind === 'undefined-instruction' || kind === 'no-coprocessor';
    }
    // QEMU calls it unaligned, and not the wrong state, when the Thumb bit is missing from the middle of a word.
    if (!(core.xpsr & (1 << 24)) && core.pc % 4 !== 0) return false;
    const window = this.board.ram + WINDOW;
    const hasStack =
      core.control & 2 &&
      core.sp >= window + FRAME_ROOM &&
      core.sp <= window + WINDOW_BYTES &&
      core.psplim <= window;
    return (
      stop !== 'wfi' &&
      Boolean(hasStack) &&
      !core.system.faultmask &&
      (core.pc === next || this.isPadding(core.pc))
    );
  }
}
