import type { Address, Region } from '@rtos/core';
import type { Frame } from '@rtos/elf';
import { counted, formatCount } from '@rtos/text';
import { endOf } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import { lookAhead } from './look-ahead';

const MOST_STEPS = 100_000;
const MOST_FRAMES = 4096;
const MOST_NAMED = 3;
/** A stack pointer that jumps further has been overwritten. */
const LONGEST_STEP_BYTES = 1 << 20;
const [SP, PC] = [13, 15];

export interface Deepest {
  readonly lowestSp: Address;
  /** A sentence, with a space before it. */
  readonly largest: string;
  readonly isRecursive: boolean;
}

/** How deep a stack that has reached `sp` would go, as far as that shows if the code `goesOn`, and what fills it then. */
export function describeDeepest(machine: Machine, stack: Region, sp: Address, goesOn: boolean): Deepest {
  const { core } = machine;
  const stepsToDeepest = goesOn ? lookAhead(machine, (step) => countStepsToDeepest(machine, step)) : 0;
  return lookAhead(machine, (step) => {
    for (let count = 0; count < stepsToDeepest; count++) step();
    const lowestSp = stepsToDeepest > 0 ? Math.min(sp, core.sp) : sp;
    const functions = [...framesByFunction(machine, stack, lowestSp)].sort(
      ([, a], [, b]) => b.bytes - a.bytes,
    );
    const named = functions
      .slice(0, MOST_NAMED)
      .map(
        ([name, { bytes, calls }]) =>
          `${name} (${counted(bytes, 'byte')}${calls > 1 ? ` in ${formatCount(calls)} calls` : ''})`,
      );
    return {
      lowestSp,
      largest: named.length > 0 ? ` The largest frames: ${named.join(', ')}.` : '',
      isRecursive: (functions[0]?.[1].calls ?? 0) > 1,
    };
  });
}

function countStepsToDeepest({ core }: Machine, step: () => boolean): number {
  let [lowest, stepsThere] = [core.sp, 0];
  for (let steps = 1; steps <= MOST_STEPS && step() && core.sp > lowest - LONGEST_STEP_BYTES; steps++)
    if (core.sp < lowest) [lowest, stepsThere] = [core.sp, steps];
  return stepsThere;
}

function framesByFunction(
  machine: Machine,
  stack: Region,
  lowestSp: Address,
): Map<string, { bytes: number; calls: number }> {
  const { elf, memory } = machine;
  const isOnStack = ({ registers }: Frame): boolean =>
    (registers[SP] as Address) >= lowestSp && (registers[SP] as Address) <= endOf(stack);
  const totals = new Map<string, { bytes: number; calls: number }>();
  let frame = [...machine.frames()].find(isOnStack);
  for (let count = 0; frame && isOnStack(frame) && count < MOST_FRAMES; count++) {
    const name = elf.debug
      .callsAt((frame.registers[PC] as Address) - (frame.isCaller ? 1 : 0))
      .at(-1)?.function;
    const unwound = elf.unwind(frame, (address) => memory.peek(address));
    if (name === undefined || unwound === undefined) break;
    const { bytes, calls } = totals.get(name) ?? { bytes: 0, calls: 0 };
    if (unwound.frameBytes > 0) totals.set(name, { bytes: bytes + unwound.frameBytes, calls: calls + 1 });
    frame = unwound.caller;
  }
  return totals;
}
