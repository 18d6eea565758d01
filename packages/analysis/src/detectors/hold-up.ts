import { type Cause, formatPriority } from '@rtos/core';
import { type Deed, Interrupt, type Runner } from '../scene/runners';
import type { Scene } from './detect';

/** Why a pending interrupt has not been taken. */
export interface HoldUp {
  /** A clause, to follow "because". */
  readonly reason: string;
  readonly fix: string;
  readonly by: Runner;
  readonly cause?: Cause;
}

export function isMaskedOff({ mask }: Scene, { priority }: Interrupt): boolean {
  return mask.global || (mask.level > 0 && !(priority < mask.level));
}

/** Several things may have held it off in turn. This blames the one that did so for longest. */
export function holdUpOf(scene: Scene, line: Interrupt): HoldUp {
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
  if (pendedAt === scene.now) {
    const fix = 'Count the events at their source, or raise the interrupt only once.';
    return { reason: 'it was raised twice on one cycle', fix, by: scene.running };
  }
  const [{ runner: by, cycles } = { runner: scene.running, cycles: 0 }] = scene.history.shares(
    pendedAt,
    scene.now,
  );
  const waited = scene.now - pendedAt;
  const extent =
    cycles === 0
      ? 'meanwhile'
      : `for ${cycles === waited ? 'all' : scene.time(cycles)} of the ${scene.time(waited)} in between`;
  const isInTheWay = by instanceof Interrupt && !(by.priority > line.priority && scene.lastMasked?.by === by);
  if (isInTheWay) return handlerHoldUp(scene, line, by, extent);
  return maskHoldUp(scene, line, by, scene.lastMasked?.by === by ? scene.lastMasked : undefined, extent);
}

function maskHoldUp(
  scene: Scene,
  line: Interrupt,
  by: Runner,
  masked: Deed | undefined,
  extent: string,
): HoldUp {
  const { level, global } = scene.mask;
  const canRiseAbove = line.role === 'device' && level > 0 && !global;
  const alternative = canRiseAbove
    ? `; a handler that makes no kernel call may be more urgent than ${formatPriority(level)} instead`
    : '';
  const isStillMasked = masked !== undefined && masked === scene.masked;
  const remedies = {
    main: 'Do slow set-up before the first kernel call, or in a task.',
    interrupt: `Shorten the masked stretch in ${by.label}.`,
    task: `Shorten the masked stretch, or use a mutex or vTaskSuspendAll, which leave interrupts on${alternative}.`,
  };
  return {
    reason: isStillMasked
      ? `${by.label} had ${scene.mask.nesting > 0 ? 'been in a critical section' : 'kept interrupts masked'} for ${scene.time(scene.now - masked.at)}`
      : `${by.label} kept interrupts masked ${extent}`,
    fix: remedies[by.kind],
    by,
    cause: masked?.asCauseWithCall('masked interrupts'),
  };
}

function handlerHoldUp(scene: Scene, line: Interrupt, by: Interrupt, extent: string): HoldUp {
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
    cause: scene.handlers.includes(by)
      ? { at: by.enteredAt, who: by.actor, action: 'began', source: by.origin }
      : undefined,
  };
}
