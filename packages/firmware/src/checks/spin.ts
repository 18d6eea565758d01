import type { Address } from '@rtos/core';
import type { Machine } from '../machine/machine';
import { lookAhead } from './look-ahead';

const LONGEST_ROUND = 200;
const [SP, PC] = [13, 15];

/** The bytes of one access. */
type Cell = readonly number[];

/** A loop of which one round changes nothing, so that only something from outside can end it. */
export interface Spin {
  /** The addresses of RAM that it reads and does not write, with their values. */
  readonly reads: ReadonlyMap<Address, Cell>;
  /** In the outermost function that it goes through: the first instruction, and the registers there. */
  readonly registers: Uint32Array;
}

/** The loop that the core is in, if it is such a one and reads no device. */
export function findSpin(machine: Machine): Spin | undefined {
  const { core, memory } = machine;
  const { accessCheck } = core;
  const [reads, writes] = [new Map<Address, Cell>(), new Map<Address, Cell>()];
  let readsDevice = false;

  function note(address: Address, size: number, access: string): boolean {
    const kind = memory.kindAt(address, size);
    const log = access === 'write' ? writes : reads;
    if (kind === 'ram' && access !== 'execute' && !log.has(address))
      log.set(address, [...memory.bytes(address, size)]);
    readsDevice ||= kind === undefined && access === 'read';
    return true;
  }

  function goRound(step: () => boolean): Uint32Array | undefined {
    const { pc, sp } = core;
    let head = core.r.slice();
    for (let count = 0; count < LONGEST_ROUND && step(); count++) {
      const headSp = head[SP] as Address;
      if (core.sp > headSp || (core.sp === headSp && core.pc < (head[PC] as Address))) head = core.r.slice();
      if (core.pc === pc && core.sp === sp) return head;
    }
    return undefined;
  }

  return lookAhead(machine, (step) => {
    // The first round may only bring the registers into step.
    if (!goRound(step)) return undefined;
    const [before, { xpsr }] = [core.r.slice(), core];
    const floats = core.s.slice();
    core.accessCheck = note;
    try {
      const registers = goRound(step);
      const isSame =
        core.xpsr === xpsr &&
        before.every((value, index) => value === core.r[index]) &&
        floats.every((value, index) => value === core.s[index]) &&
        [...writes].every(([address, bytes]) =>
          bytes.every((byte, index) => memory.read(address + index, 1) === byte),
        );
      if (!registers || !isSame || readsDevice) return undefined;
      for (const address of writes.keys()) reads.delete(address);
      return { reads, registers };
    } finally {
      core.accessCheck = accessCheck;
    }
  });
}
