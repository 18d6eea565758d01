import { alignDown, formatPriority, type Settings, SETTINGS } from '@rtos/core';
import { type ConfigHeader, hasAssertions } from '../header';
import { HIGHEST_REGISTER_VALUE, priorityStep } from '../settings/priority-bits';
import { spellingsOf } from '../settings/spellings';
import type { Complaint } from './check';

/** A priority as `NVIC_SetPriority` takes it, and as its register holds it. */
export interface InterruptPriority {
  readonly level: number;
  readonly register: number;
}

/** From the most urgent to the least. */
export interface PriorityRange {
  readonly from: InterruptPriority;
  readonly to: InterruptPriority;
}

export interface InterruptFigures {
  readonly priorityBits: number;
  /** Undefined where the ceiling masks nothing or is no priority. */
  readonly mayCallKernel: PriorityRange | undefined;
  /** The priorities that a critical section does not hold off. */
  readonly mustNotCallKernel: PriorityRange;
}

const CEILING = SETTINGS.maxSyscallInterruptPriority.cName;

export function interruptFigures({
  priorityBits,
  maxSyscallInterruptPriority: ceiling,
}: Settings): InterruptFigures {
  const step = priorityStep(priorityBits);
  const range = (from: number, to: number): PriorityRange => ({
    from: { level: from, register: from * step },
    to: { level: to, register: to * step },
  });
  const lowest = (1 << priorityBits) - 1;
  // With 8 bits, bit 0 is a sub-priority, which masking passes over.
  const first = alignDown(ceiling, Math.max(step, 2)) / step;
  return first === 0 || first > lowest
    ? { priorityBits, mayCallKernel: undefined, mustNotCallKernel: range(0, lowest) }
    : { priorityBits, mayCallKernel: range(first, lowest), mustNotCallKernel: range(0, first - 1) };
}

export function* checkCeiling(settings: Settings, header: ConfigHeader): Iterable<Complaint> {
  const { maxSyscallInterruptPriority: ceiling, priorityBits } = settings;
  if (header.values[CEILING] !== ceiling) return;
  const complaint = (code: string, text: string): Complaint => ({
    code,
    setting: CEILING,
    message: `${CEILING} is ${text}`,
  });
  const step = priorityStep(priorityBits);
  const kept = alignDown(ceiling, Math.max(step, 2));
  const bitsAreKnown = spellingsOf('priorityBits').some((name) => name in header.values);
  const bits = `${bitsAreKnown ? '' : 'the assumed '}${priorityBits} priority bits`;
  const asserts = `V11 asserts on this when the scheduler starts${hasAssertions(header) ? '' : ', once configASSERT is defined'}.`;

  if (ceiling === 0) {
    yield complaint(
      'ceiling-zero',
      `0. A BASEPRI of 0 masks nothing, so critical sections protect nothing. ${asserts} Use at least ${shown(Math.max(step, 2))}.`,
    );
  } else if (ceiling > HIGHEST_REGISTER_VALUE) {
    const levels = 1 << priorityBits;
    const level = ceiling / step;
    const wasShiftedTwice = level % step === 0 && level / step < levels;
    const cause = wasShiftedTwice
      ? `Was it shifted twice? It should be the level << ${8 - priorityBits}.`
      : `${Number.isInteger(level) ? `That is level ${level}, and ` : 'And '}${bits} give only levels 0 to ${levels - 1}.`;
    yield complaint(
      'ceiling-too-high',
      `${ceiling}, above 255, but a priority register has 8 bits. ${cause}`,
    );
  } else if (ceiling % step !== 0 && ceiling < 1 << priorityBits) {
    yield complaint(
      'ceiling-unshifted',
      `${ceiling}, which looks unshifted. Some vendor ports, such as Nordic's, expect that. The standard ports want the register value: ` +
        `with ${bits}, ${ceiling} << ${8 - priorityBits} = ${shown(ceiling * step)}. ${asserts}`,
    );
  } else if (kept !== ceiling) {
    const cause =
      step === 1
        ? 'sets the low bit, which is only a sub-priority'
        : `sets low bits that are not implemented with ${bits}`;
    const mend =
      kept === 0
        ? `It acts as 0 and masks nothing: use at least ${shown(Math.max(step, 2))}.`
        : `Write ${shown(kept)}, which it acts as.`;
    yield complaint('ceiling-low-bits', `${shown(ceiling)}, which ${cause}. ${asserts} ${mend}`);
  }
}

function shown(register: number): string {
  return `${register} (${formatPriority(register)})`;
}
