import { type Cause, formatPriority } from '@rtos/core';
import { type CallRecord, Interrupt, type ActorState } from '../state/actors';
import type { RunState } from './detect';

/** Why a pending interrupt has not been taken. */
export interface CauseOfDelay {
  /** A clause, to follow "because". */
  readonly reason: string;
  readonly fix: string;
  readonly by: ActorState;
  readonly cause?: Cause;
}

export function isMaskedOff({ mask }: RunState, { priority }: Interrupt): boolean {
  return mask.global || (mask.level > 0 && !(priority < mask.level));
}

/** Several things may have held it off in turn. This blames the one that did so for longest. */
export function causeOfDelay(state: RunState, line: Interrupt): CauseOfDelay {
  const { disabled, pendedAt } = line;
  if (disabled !== undefined) {
    const cause = disabled.asCause(`disabled ${line.label}`);
    return {
      reason: 'it was disabled',
      fix: 'Enable it again before it comes twice.',
      by: disabled.by,
      cause,
    };
  }
  if (pendedAt === state.now) {
    const fix = 'Count the events at their source, or raise the interrupt only once.';
    return { reason: 'it was raised twice on one cycle', fix, by: state.running };
  }
  const [{ runner: by, cycles } = { runner: state.running, cycles: 0 }] = state.history.shares(
    pendedAt,
    state.now,
  );
  const waited = state.now - pendedAt;
  const extent =
    cycles === 0
      ? 'meanwhile'
      : `for ${cycles === waited ? 'all' : state.time(cycles)} of the ${state.time(waited)} in between`;
  const isInTheWay = by instanceof Interrupt && !(by.priority > line.priority && state.lastMasked?.by === by);
  if (isInTheWay) return delayByHandler(state, line, by, extent);
  return delayByMask(state, line, by, state.lastMasked?.by === by ? state.lastMasked : undefined, extent);
}

function delayByMask(
  state: RunState,
  line: Interrupt,
  by: ActorState,
  masked: CallRecord | undefined,
  extent: string,
): CauseOfDelay {
  const { level, global } = state.mask;
  const canRiseAbove = line.role === 'device' && level > 0 && !global;
  const alternative = canRiseAbove
    ? `; a handler that makes no kernel call may be more urgent than ${formatPriority(level)} instead`
    : '';
  const isStillMasked = masked !== undefined && masked === state.masked;
  const remedies = {
    main: 'Do slow set-up before the first kernel call, or in a task.',
    interrupt: `Shorten the masked stretch in ${by.label}.`,
    task: `Shorten the masked stretch, or use a mutex or vTaskSuspendAll, which leave interrupts on${alternative}.`,
  };
  return {
    reason: isStillMasked
      ? `${by.label} had ${state.mask.nesting > 0 ? 'been in a critical section' : 'kept interrupts masked'} for ${state.time(state.now - masked.at)}`
      : `${by.label} kept interrupts masked ${extent}`,
    fix: remedies[by.kind],
    by,
    cause: masked?.asCauseWithCall('masked interrupts'),
  };
}

function delayByHandler(state: RunState, line: Interrupt, by: Interrupt, extent: string): CauseOfDelay {
  if (by === line) {
    return {
      reason: 'its own handler was still busy with an earlier one',
      fix: 'Shorten the handler to less than the time between two arrivals, and leave the rest to a task.',
      by,
    };
  }
  const outrank = line.role === 'device' ? `, or make "${line.name}" more urgent than "${by.name}"` : '';
  return {
    reason: `${by.label}, which it could not preempt, ran ${extent}`,
    fix:
      by.role === 'switch'
        ? 'Switch tasks less often, or lower the cost of a switch.'
        : `Leave the slow work of ${by.label} to a task${outrank}.`,
    by,
    cause: state.handlers.includes(by)
      ? { at: by.enteredAt, who: by.actor, action: 'began', source: by.origin }
      : undefined,
  };
}
