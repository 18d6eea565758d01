// Random instructions with random branches among them: loops within loops, loops with two ways in, calls, faults, device
// accesses and stores over code. Whatever goes astray is put back, so that it runs for as long as is wanted.

import { Memory } from '@rtos/memory';
import { Core, type CoreDescription } from '../src/index';
import { Opcodes, Random } from './random';

export const [FLASH, RAM, OTHER_RAM, BANK_BYTES] = [0, 0x2000_0000, 0xc000_0002, 0x2000];
const BANKS = [
  { address: FLASH, size: BANK_BYTES, kind: 'flash' },
  { address: RAM, size: BANK_BYTES, kind: 'ram' },
  { address: OTHER_RAM, size: 0x101, kind: 'ram' },
] as const;

/** Each instruction has four bytes, so that branches know where to go. */
const [LENGTH, NOP] = [24, 0xbf00];

function instructionAt(index: number, random: Random, opcodes: Opcodes): number[] {
  const offset = 2 * (random.below(LENGTH) - index - 1);
  if (index === LENGTH - 1) return [0xe000 | ((-2 * LENGTH) & 0x7ff), NOP];
  if (random.oneIn(6)) return [0xd000 | (random.below(14) << 8) | (offset & 0xff), NOP];
  if (random.oneIn(30)) return offset < 0 ? [0xf7ff, 0xf800 | (offset & 0x7ff)] : [0xf000, 0xf800 | offset];
  if (random.oneIn(30)) return [0x4770, NOP];
  if (random.oneIn(12) && opcodes.encodings.some(({ name }) => name === 'IT'))
    return [NOP, 0xbf00 | (random.below(14) << 4) | (1 + random.below(15))];
  const drawn = opcodes.draw(random, random.pick(opcodes.encodings));
  return drawn && (!drawn.instruction.branch || random.oneIn(8))
    ? [...drawn.halfwords, NOP].slice(0, 2)
    : instructionAt(index, random, opcodes);
}

export class Soup {
  readonly core: Core;
  /** All that could be seen from outside, each with its cycle. */
  readonly log: string[] = [];
  readonly start: number;
  private readonly random: Random;
  private elapsed = 0;

  constructor(opcodes: Opcodes, description: CoreDescription, seed: number) {
    const random = (this.random = new Random(seed));
    const memory = new Memory(BANKS);
    this.core = new Core(memory, description);
    for (const { address, size } of BANKS)
      for (let at = 0; at + 4 <= size; at += 4)
        memory.write(address + at, random.oneIn(2) ? this.value() : random.float());
    this.start = (random.oneIn(4) ? RAM : FLASH) + 0x100;
    Array.from({ length: LENGTH }, (_, index) => instructionAt(index, random, opcodes))
      .flat()
      .forEach((halfword, index) => memory.write(this.start + 2 * index, halfword, 2));
    memory.fallback = {
      address: 0,
      size: 2 ** 32,
      readWord: (address) => (this.note('read', address), this.value()),
      writeWord: (address, value) => this.note('write', address, value),
    };
    if (random.oneIn(4)) Object.assign(this.core.system, { ccr: 0x218 });
    this.stir();
  }

  note(...what: unknown[]): void {
    const { cycles, r, xpsr } = this.core;
    this.log.push(`${this.elapsed + cycles} ${what.join(' ')} ${r.join()} ${xpsr}`);
  }

  /** Runs for `cycles`, with new registers every so often. `pause` gives the most cycles until the next. */
  run(cycles: number, pause = () => Infinity): void {
    const { core } = this;
    for (let [due, passCaught] = [0, false]; this.elapsed < cycles;) {
      if (this.elapsed >= due) {
        this.log.push(`${this.elapsed} ${core.r.join()} ${core.xpsr} ${core.s.join()} ${core.fpscr}`);
        this.stir();
        due = this.elapsed + 200 + this.random.below(400);
        passCaught = false;
      }
      const stop = core.run(Math.min(Math.min(due, cycles) - this.elapsed, pause()), passCaught);
      passCaught = stop === 'caught';
      const isEvent = stop !== 'budget' && stop !== 'caught';
      if (isEvent) this.note(stop, JSON.stringify(stop === 'fault' && core.fault));
      this.elapsed += core.cycles + Number(isEvent);
      if (stop === 'fault' && core.fault.kind !== 'unaligned')
        core.branchTo((this.start + 4 * this.random.below(LENGTH)) | 1);
      else if (stop === 'fault' || stop === 'breakpoint') core.skipInstruction();
    }
    for (const { address, size } of BANKS)
      this.log.push(Buffer.from(core.memory.bytes(address, size)).toString('hex'));
  }

  private value(): number {
    const { random } = this;
    if (random.oneIn(3)) return random.integer();
    const { address, size } = random.oneIn(4) ? random.pick(BANKS) : BANKS[1];
    const place = address + (random.oneIn(10) ? size - random.below(12) : random.below(size));
    return random.oneIn(8) ? place : place - (place % 4);
  }

  private stir(): void {
    const { core, random } = this;
    core.reset(RAM + BANK_BYTES / 2, this.start | 1);
    for (let index = 0; index < 13; index++) core.r[index] = this.value();
    core.lr = (this.start + 4 * random.below(LENGTH)) | 1;
    core.s.set(Array.from({ length: 32 }, () => random.float()));
    [core.control, core.fpscr, core.xpsr] = [4, random.fpscr(), (random.word() & 0xf80f_0000) | (1 << 24)];
  }
}
