// An object is named after the variable that holds its handle, but the handle is stored only after the call that makes
// it. So a trial returns a made-up handle from that call, runs on for a moment, and sees where it goes.
import type { Address } from '@rtos/core';
import { isUsersFile } from '../machine/backtrace';
import type { Machine } from '../machine/machine';

/** Aligned, and in no chip's memory. CMSIS-RTOS may set its lowest bit. */
const MADE_UP_HANDLE = 0x3abc_de08;
const MOST_INSTRUCTIONS = 200;
const MOST_LOOKS_AT_LOCALS = 12;
/** A loop that fills an array needs a trial each time round. One that creates and deletes for ever must not. */
const MOST_TRIALS_OF_A_CALL = 64;

const isHandle = (word: number | undefined): boolean =>
  word !== undefined && (word | 1) === (MADE_UP_HANDLE | 1);

export class HandleNames {
  private readonly byCall = new Map<Address, { trials: number; name: string | undefined }>();

  constructor(private readonly machine: Machine) {}

  /** At the entry of a creating function: the variable that will get its result. A global counts before a local. */
  ofResult(): string | undefined {
    const { core, instructions } = this.machine;
    const known = this.byCall.get(core.lr) ?? { trials: 0, name: undefined };
    this.byCall.set(core.lr, known);
    if (known.trials++ < MOST_TRIALS_OF_A_CALL)
      known.name = instructions.outsideTime(() => core.trial(() => this.followResult()));
    return known.name;
  }

  private followResult(): string | undefined {
    const { core, memory, traps, elf } = this.machine;
    const { accessCheck } = core;
    const stores: Address[] = [];
    // A trial cannot take back what it does to a device, so it ends at the first.
    core.accessCheck = (address, size, access) => {
      if (access === 'write') for (let offset = 0; offset < size; offset += 4) stores.push(address + offset);
      return memory.kindAt(address, size) !== undefined;
    };
    try {
      this.machine.returnToCaller(MADE_UP_HANDLE);
      let local: string | undefined;
      for (let count = 0, looks = 0; count < MOST_INSTRUCTIONS; count++) {
        if (local === undefined && this.isInUsersCode() && looks++ < MOST_LOOKS_AT_LOCALS)
          local = this.localWithHandle();
        if (traps.isReplaced(core.pc)) this.machine.returnToCaller(1);
        else if (core.step() !== 'budget') break;
        const holder = stores
          .splice(0)
          .find((address) => isHandle(memory.peek(address)) && this.isVariable(address));
        if (holder !== undefined) return elf.debug.placeAt(holder, 4)?.name;
      }
      return local;
    } finally {
      core.accessCheck = accessCheck;
    }
  }

  /** Not a stack, nor a block of the heap, which are variables too to the linker. */
  private isVariable(address: Address): boolean {
    const { elf, core } = this.machine;
    const variable = elf.symbols.variableAt(address);
    return (
      variable !== undefined && variable.name !== 'ucHeap' && variable !== elf.symbols.variableAt(core.sp)
    );
  }

  private isInUsersCode(): boolean {
    const source = this.machine.sourceAt(this.machine.core.pc);
    return source !== undefined && isUsersFile(source);
  }

  private localWithHandle(): string | undefined {
    const { core, memory, elf } = this.machine;
    return elf.debug.localsAt({ registers: core.r }).find(({ address, register, type }) => {
      if (type.kind !== 'pointer') return false;
      return isHandle(address === undefined ? core.r[register ?? -1] : memory.peek(address));
    })?.name;
  }
}
