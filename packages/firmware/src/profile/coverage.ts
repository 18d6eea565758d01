import type { Cycles } from '@rtos/core';
import { isUsersFile } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import { keyOf } from './places';
import type { ContextProfile, FileCoverage } from './profile';
import type { Routines } from './routines';

/** No line has this much code, but a damaged table may say so. */
const LONGEST_RANGE_BYTES = 0x1_0000;
const NOP = 0xbf00;
const ARMV6_NOP = 0x46c0;

/** The cycles of each line that has instructions. The core must have been counting them. */
export function coverageOf(
  { elf, core, memory, traps }: Machine,
  routines: Routines,
  contexts: readonly ContextProfile[],
): FileCoverage[] {
  const spent = core.cyclesByAddress();
  const files = new Map<string, Map<number, Cycles>>();
  for (const { start, end, file, line } of elf.debug.lineRanges()) {
    for (let address = start; address < Math.min(end, start + LONGEST_RANGE_BYTES); address += 2) {
      const cycles = spent.get(address);
      // The padding and the constants after a function are given to its last line, and a replaced function has no code.
      const isNoCode = (): boolean =>
        elf.symbols.isData(address) ||
        traps.isReplaced(address) ||
        !memory.kindAt(address, 2) ||
        [NOP, ARMV6_NOP].includes(memory.read(address, 2));
      if (cycles === undefined && isNoCode()) continue;
      const lines = files.get(file) ?? new Map<number, Cycles>();
      // An instruction that ran is worth at least one, so that 0 always means "never".
      files.set(
        file,
        lines.set(line, (lines.get(line) ?? 0) + (cycles === undefined ? 0 : Math.max(1, cycles))),
      );
    }
  }

  const calls = new Map<string, number>();
  for (const each of contexts.flatMap(({ functions }) => functions))
    calls.set(keyOf(each), (calls.get(keyOf(each)) ?? 0) + each.calls);
  const defined = new Set(
    elf.symbols.all.filter(({ kind }) => kind === 'function').map(({ address }) => routines.at(address)),
  );
  const functionsIn = (file: string): FileCoverage['functions'] =>
    [...defined]
      .flatMap((routine) =>
        routine?.source?.file === file ? [{ function: routine.name, source: routine.source }] : [],
      )
      .map((place) => ({
        function: place.function,
        line: place.source.line,
        calls: calls.get(keyOf(place)) ?? 0,
      }))
      .sort((a, b) => a.line - b.line);

  return [...files]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([file, lines]) => ({
      file,
      isUsers: isUsersFile({ file, line: 0 }),
      lines: [...lines].sort(([a], [b]) => a - b).map(([line, cycles]) => ({ line, cycles })),
      functions: functionsIn(file),
    }));
}
