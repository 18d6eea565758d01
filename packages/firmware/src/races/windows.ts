import type { Address, Cycles } from '@rtos/core';
import type { Context } from '@rtos/cpu';
import { overlap } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import type { Access } from './access';

const NEAR_BYTES = 16;
const LONGEST_WINDOW_CYCLES: Cycles = 4096;
const LONGEST_STATEMENT_CYCLES: Cycles = 16;
const MOST_REPORTS_OF_A_PLACE = 6;

interface Window {
  readonly first: Access;
  readonly second: Access;
}

interface Word {
  by: Context;
  wasWritten: boolean;
  /** The latest window of each place, since another took the word. */
  readonly latest: Map<Address, Window>;
  /** Since a conflict, the places whose first window is out already. Undefined until there has been one. */
  reported: Set<Address> | undefined;
}

/**
 * Tells exploring where an interrupt would have to land: between two accesses that belong together, to memory that others use
 * too. The windows just before and just after another's access are the ones that a small shift of timing can bring under it.
 */
export class RaceWindows {
  private readonly words = new Map<Address, Word>();
  private readonly reportCounts = new Map<Address, number>();

  constructor(private readonly machine: Machine) {}

  /** `earlier` are the latest accesses of the same task or handler. */
  note(access: Access, earlier: readonly Access[]): void {
    const key = Math.floor(access.address / 4);
    const word = this.words.get(key) ?? {
      by: access.by,
      wasWritten: false,
      latest: new Map(),
      reported: undefined,
    };
    this.words.set(key, word);
    if (word.by !== access.by && (word.wasWritten || access.isWrite)) {
      for (const window of word.latest.values()) this.report(window);
      word.latest.clear();
      word.reported = new Set();
    }
    word.wasWritten ||= access.isWrite;
    word.by = access.by;
    const first = earlier.findLast((each) => belongTogether(each, access));
    if (first === undefined || this.machine.hardware.nvic.primask) return;
    word.latest.set(access.pc, { first, second: access });
    if (word.reported?.has(access.pc) !== false) return;
    word.reported.add(access.pc);
    this.report({ first, second: access });
  }

  private report({ first, second }: Window): void {
    const count = (this.reportCounts.get(second.pc) ?? 0) + 1;
    if (count > MOST_REPORTS_OF_A_PLACE) return;
    this.reportCounts.set(second.pc, count);
    const { cpu, now: at } = this.machine;
    cpu.emit.raceWindow?.({
      type: 'raceWindow',
      at,
      place: `${second.pc} ${count}`,
      from: first.at,
      length: second.at - first.at,
    });
  }
}

function belongTogether(first: Access, second: Access): boolean {
  const cycles = second.at - first.at;
  if (overlap(first, second)) return !first.isWrite && second.isWrite && cycles <= LONGEST_WINDOW_CYCLES;
  const isNear = Math.abs(first.address - second.address) <= NEAR_BYTES;
  return isNear && first.isWrite === second.isWrite && cycles > 0 && cycles <= LONGEST_STATEMENT_CYCLES;
}
