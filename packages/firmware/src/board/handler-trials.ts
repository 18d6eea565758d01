// A vendor's handler first asks its peripheral what has happened, and with no flag set it does nothing. So the handler is
// tried with each bit that it reads, and everything is undone again, to see which bit gives it something to do.
import type { Address } from '@rtos/core';
import { HOST_RETURN } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import { onTrial } from '../machine/trial';
import { wordOf } from '../peripherals/bus';
import { type RegisterAccess, ScratchBus } from '../peripherals/scratch-bus';

const MOST_INSTRUCTIONS = 2000;
const MOST_REGISTERS = 4;
/** A push stores this far below the stack pointer before it moves it. */
const LARGEST_PUSH_BYTES = 128;
const ERROR_PATH = /error|abort|fault/i;

/** Bits of one register. */
export interface Flag {
  readonly address: Address;
  readonly mask: number;
}

interface Outcome {
  /** It stored something, beside its own locals, or called the kernel, or ran long. */
  readonly acts: boolean;
  readonly fails: boolean;
  readonly accesses: readonly RegisterAccess[];
}

export interface HandlerSurvey {
  /** Whether it has something to do as things are. */
  readonly acts: boolean;
  readonly registers: readonly Address[];
  /** The flags that would give it something to do, each with a register that it would then only read, if there is one. */
  flags(): Iterable<Flag & { readonly dataRegister: Address | undefined }>;
}

export function surveyHandler(machine: Machine, handler: Address): HandlerSurvey {
  const { acts, accesses } = tryHandler(machine, handler, new Map());
  const registers = [...new Set(accesses.map(({ address }) => wordOf(address)))]
    .filter((address) => machine.peripherals.isUnknownRegister(address))
    .slice(0, MOST_REGISTERS);
  return {
    acts,
    registers,
    *flags() {
      // A register that some loop has waited on holds status. The others may only enable what is set there already.
      const polled = registers.filter((each) =>
        machine.assumptions.some(({ address, mask }) => address === each && mask),
      );
      for (const address of polled.length > 0 ? polled : registers) {
        const word = machine.memory.read(address);
        for (let mask = 1; mask < 2 ** 32; mask *= 2) {
          const outcome =
            word & mask ? undefined : tryHandler(machine, handler, new Map([[address, (word | mask) >>> 0]]));
          if (!outcome?.acts || outcome.fails) continue;
          const isOnlyRead = (each: RegisterAccess): boolean =>
            !registers.includes(wordOf(each.address)) &&
            outcome.accesses.find((other) => other.address === each.address) === each &&
            each.value === undefined;
          yield { address, mask, dataRegister: outcome.accesses.find(isOnlyRead)?.address };
        }
      }
    },
  };
}

function tryHandler(machine: Machine, handler: Address, words: Map<Address, number>): Outcome {
  const { core, memory, image, traps } = machine;
  const bus = new ScratchBus(machine, words);
  const top = core.sp;
  let hasStored = false;
  const outcome = (fails: boolean): Outcome => ({
    acts: hasStored || bus.hasWritten,
    fails,
    accesses: bus.accesses,
  });
  const follow = (): Outcome => {
    core.lr = HOST_RETURN + 1;
    core.branchTo(handler + 1);
    for (let count = 0; count < MOST_INSTRUCTIONS && core.pc !== HOST_RETURN; count++) {
      if (traps.isReplaced(core.pc)) return { ...outcome(false), acts: true };
      const symbol = image.elf.symbols.functionAt(core.pc);
      if (image.deadLoops.has(core.pc) || (symbol?.address === core.pc && ERROR_PATH.test(symbol.name)))
        return outcome(true);
      if (!['budget', 'requested', 'caught'].includes(core.step())) return outcome(true);
    }
    return { ...outcome(false), ...(core.pc !== HOST_RETURN && { acts: true }) };
  };
  return onTrial(machine, bus, () => {
    memory.beforeWrite = (address) =>
      (hasStored ||= address >= top || address < core.sp - LARGEST_PUSH_BYTES);
    try {
      return follow();
    } finally {
      memory.beforeWrite = undefined;
    }
  });
}
