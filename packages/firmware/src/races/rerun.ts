// Two accesses that something came between are no race yet. To tell, they are run again from the first, and undone.
import type { Address } from '@rtos/core';
import type { Width } from '@rtos/memory';
import { lookAhead } from '../checks/look-ahead';
import { overlap } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import { type Access, isCopying } from './access';

const MOST_INSTRUCTIONS = 4000;
const FOLLOWED_AFTER_THE_STORE = 32;
const MOST_IN_A_STATEMENT = 128;
const MOST_BEFORE_A_RETRY = 200;
const [R4, R12] = [4, 12];

type Listener = (address: Address, size: number, isWrite: boolean, value: number) => void;

function listening<Result>(
  machine: Machine,
  listener: Listener,
  action: (step: () => boolean) => Result,
): Result {
  const { core } = machine;
  const { overhear } = core;
  core.overhear = listener;
  try {
    return lookAhead(machine, action);
  } finally {
    core.overhear = overhear;
  }
}

const isKernelCall = ({ image, traps, core }: Machine): boolean =>
  traps.isReplaced(core.pc) || image.landmarks.has(core.pc);

/** What comes of `load`, had it given `loaded`: all that is stored until a little after its bytes are, and what is kept. */
function outcomeOf(machine: Machine, load: Access, loaded: number): string | undefined {
  const { core, memory } = machine;
  const stores: number[] = [];
  let instructionsLeft = MOST_INSTRUCTIONS;
  let hasStored = false;
  const note: Listener = (address, size, isWrite, value) => {
    if (!isWrite) return;
    stores.push(address, value);
    if (hasStored || !overlap(load, { address, size })) return;
    hasStored = true;
    instructionsLeft = FOLLOWED_AFTER_THE_STORE;
  };
  return listening(machine, note, (step) => {
    const { bus } = memory;
    if (memory.kindAt(load.address)) memory.write(load.address, loaded, load.size as Width);
    else if (bus)
      memory.bus = {
        ...bus,
        load: (address, width) => (address === load.address ? loaded : bus.peek(address, width)),
      };
    core.restore(load.state);
    while (instructionsLeft-- > 0) {
      if (isKernelCall(machine) && !hasStored) machine.returnToCaller(1);
      else if (isKernelCall(machine) || !step()) break;
    }
    return hasStored ? [...stores, ...core.r.subarray(R4, R12)].join() : undefined;
  });
}

/** Whether the code after `load` would have done otherwise, had it seen `newer`. A blind store does not care. */
export function dependsOn(machine: Machine, load: Access, newer: number): boolean {
  const real = outcomeOf(machine, load, load.value);
  return real !== undefined && real !== outcomeOf(machine, load, newer);
}

/** Whether `second` follows from `first` in one pass: forwards with no call of the kernel, or within one copy. */
export function followsDirectly(machine: Machine, first: Access, second: Access): boolean {
  const { core, image } = machine;
  const copier = isCopying(machine, first) ? image.functionAt(first.pc) : undefined;
  let isReached = false;
  const note: Listener = (address) =>
    void (isReached ||= address === second.address && core.pc === second.pc);
  return listening(machine, note, (step) => {
    core.restore(first.state);
    for (let count = 0; count < MOST_IN_A_STATEMENT; count++) {
      const { pc } = core;
      if (isKernelCall(machine) || !step() || isReached) break;
      if (copier === undefined ? core.pc < pc : image.functionAt(core.pc) !== copier) break;
    }
    return isReached;
  });
}

/** Whether the code, from here, looks again at something that `isChanged` before it is back at `first`: it checks its copy. */
export function checksItsCopy(
  machine: Machine,
  first: Access,
  isChanged: (address: Address) => boolean,
): boolean {
  const { core } = machine;
  let looksAgain = false;
  let hasLeftCopy = false;
  const note: Listener = (address, _size, isWrite) => void (looksAgain ||= !isWrite && isChanged(address));
  return listening(machine, note, (step) => {
    for (let count = 0; count < MOST_BEFORE_A_RETRY && !looksAgain; count++) {
      hasLeftCopy ||= !isCopying(machine, first) || core.pc === first.lr - 1;
      if ((hasLeftCopy && count > 0 && core.pc === first.pc) || isKernelCall(machine) || !step()) break;
    }
    return looksAgain;
  });
}
