import type { Address, Cycles, Finding, Id } from '@rtos/core';
import { UnmappedAddressError } from '@rtos/memory';
import type { System } from '@rtos/system';
import { PC } from '../machine/architecture';
import type { Machine } from '../machine/machine';
import { savedContextOf } from '../machine/tasks';
import type { Pause } from './debug-run';
import { registersOfTask, writeRegisterWord } from './registers';
import { TaskStates } from './threads';
import { TimeTravel } from './time-travel';

/** What a run says, each thing once however often the run is repeated. */
export interface RunListener {
  printed(text: string): void;
  warned(finding: Finding): void;
}

/** The firmware as GDB sees it: threads, their registers, and memory. */
export class Target {
  readonly travel: TimeTravel;
  private states!: TaskStates;
  /** How many prints and warnings the latest run has made, and how many have been passed on. */
  private heard: number = 0;
  private told: number = 0;

  constructor(createRun: () => System, endAt: Cycles, breathe: Pause, listener: RunListener) {
    const observedRun = (): System => {
      const system = createRun();
      this.heard = 0;
      this.states = new TaskStates(system);
      system.bus.handle({
        printed: ({ text }) => this.isNews() && listener.printed(text),
        warned: ({ finding }) => this.isNews() && listener.warned(finding),
      });
      return system;
    };
    this.travel = new TimeTravel(observedRun, endAt, breathe);
  }

  async reset(): Promise<void> {
    this.told = 0;
    await this.travel.reset();
  }

  async threads(): Promise<string> {
    const { machine } = await this.travel.live();
    return this.states.describe(machine, this.travel.present.thread);
  }

  async hasThread(id: Id): Promise<boolean> {
    return id === this.travel.present.thread || (await this.travel.live()).machine.tasks.has(id);
  }

  async registers(thread: Id): Promise<Uint32Array | undefined> {
    const { present } = this.travel;
    if (thread === present.thread) return present.registers;
    const { machine } = await this.travel.live();
    const task = machine.tasks.get(thread);
    const saved = task && savedContextOf(machine.memory, machine.image.core, task.address);
    const [frame] = saved ? machine.unwinder.frames(saved.frame, saved.psp) : [];
    return frame && registersOfTask(machine, frame);
  }

  /** False for a task that is not running. Its registers are words of its stack, which can be written as memory. */
  async writeRegisters(thread: Id, first: number, words: Uint32Array): Promise<boolean> {
    const { present } = this.travel;
    if (thread !== present.thread || first + words.length > present.registers.length) return false;
    const changes = [...words.entries()].filter(([index, word]) => word !== present.registers[first + index]);
    return this.edit((machine) => {
      for (const [index, word] of changes) writeRegisterWord(machine, first + index, word);
      if (changes.some(([index]) => first + index === PC)) machine.core.branchTo(machine.core.pc + 1);
    });
  }

  /** As many of the bytes as exist. Reading a device sets nothing off. */
  async read(address: Address, length: number): Promise<Uint8Array> {
    const { stack, stackAddress } = this.travel.present;
    const offset = address - stackAddress;
    if (offset >= 0 && offset + length <= stack.length) return stack.subarray(offset, offset + length);
    const isFlash = this.travel.anyRun.machine.memory.kindAt(address, length) === 'flash';
    const { machine } = isFlash ? this.travel.anyRun : await this.travel.live();
    const bytes: number[] = [];
    for (let byte; bytes.length < length && (byte = peek(machine, address + bytes.length)) !== undefined;)
      bytes.push(byte);
    return Uint8Array.from(bytes);
  }

  async write(address: Address, bytes: Uint8Array): Promise<boolean> {
    if ((await this.read(address, bytes.length)).length < bytes.length) return false;
    return this.edit(({ memory, core }) => {
      if (memory.kindAt(address, bytes.length)) {
        memory.bytes(address, bytes.length).set(bytes);
        return core.forgetCode();
      }
      const width = address % 4 === 0 && bytes.length % 4 === 0 ? 4 : 1;
      const view = new DataView(bytes.buffer, bytes.byteOffset);
      for (let offset = 0; offset < bytes.length; offset += width)
        memory.store(
          address + offset,
          width === 4 ? view.getUint32(offset, true) : view.getUint8(offset),
          width,
        );
    });
  }

  private isNews(): boolean {
    if (++this.heard <= this.told) return false;
    this.told = this.heard;
    return true;
  }

  /** After a change, what the run says next is news. */
  private async edit(apply: (machine: Machine) => void): Promise<boolean> {
    const isDone = await this.travel.edit(apply);
    if (isDone) this.told = this.heard;
    return isDone;
  }
}

function peek({ memory }: Machine, address: Address): number | undefined {
  if (address >= 2 ** 32) return undefined;
  try {
    return memory.kindAt(address) ? memory.read(address, 1) : memory.bus?.peek(address, 1);
  } catch (error) {
    if (error instanceof UnmappedAddressError) return undefined;
    throw error;
  }
}
