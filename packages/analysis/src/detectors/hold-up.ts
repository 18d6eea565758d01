import { type Cause, formatPriority } from '@rtos/core';
import { totalOf } from '../scene/history';
import type { Interrupt, Runner } from '../scene/runners';
import type { Scene } from './detect';

/** Why a pending interrupt has not been taken. */
export interface HoldUp {
  /** A clause, to follow "because". */
  readonly reason: string;
  readonly fix: string;
  readonly by: Runner;
  readonly cause?: Cause;
}

export function holdUpOf(scene: Scene, line: Interrupt): HoldUp {
  const { disabled } = line;
  if (disabled !== undefined) {
    return {
      reason: 'it was disabled',
      fix: 'Enable the interrupt again before it comes twice.',
      by: disabled.by,
      cause: disabled.asCause(`disabled ${line.label}`),
    };
  }
  return maskHoldUp(scene, line) ?? handlerHoldUp(scene, line);
}

export function isMaskedOff({ mask }: Scene, { priority }: Interrupt): boolean {
  return mask.global || (mask.level > 0 && !(priority < mask.level));
}

function maskHoldUp(scene: Scene, line: Interrupt): HoldUp | undefined {
  const { masked, mask } = scene;
  if (masked === undefined || !isMaskedOff(scene, line)) return undefined;
  // A handler's own mask adds nothing for an interrupt that could not preempt it anyway.
  if (scene.handlers.some(({ priority }) => priority <= line.priority)) return undefined;
  const { by } = masked;
  const duration = scene.time(scene.now - masked.at);
  const canRiseAbove = line.role === 'device' && !mask.global;
  return {
    reason: `${by.label} had ${mask.nesting > 0 ? 'been in a critical section' : 'kept interrupts masked'} for ${duration}`,
    fix:
      by.kind === 'main'
        ? 'Do slow set-up before the first kernel call, or in a task.'
        : `Shorten the masked stretch, or guard it with a mutex or vTaskSuspendAll, which leave interrupts on${
            canRiseAbove
              ? ` (or, if the handler makes no kernel call, make it more urgent than ${formatPriority(mask.level)})`
              : ''
          }.`,
    by,
    cause: masked.asCauseWithCall('masked interrupts'),
  };
}

function handlerHoldUp(scene: Scene, line: Interrupt): HoldUp {
  const since = Number.isNaN(line.pendedAt) ? scene.now : line.pendedAt;
  const shares = scene.history.shares(since, scene.now);
  const by = shares[0]?.runner ?? scene.running;
  if (by === line) {
    return {
      reason: 'its own handler was still busy with an earlier one',
      fix: 'Shorten the handler to less than the time between two arrivals, and leave the rest to a task.',
      by,
    };
  }
  if (shares.length === 0) {
    return {
      reason: 'it came twice on one cycle',
      fix: 'Count the events at their source, since pending is only one bit.',
      by,
    };
  }
  const all = shares.length === 1 ? 'all' : scene.time(shares[0]?.cycles ?? 0);
  const entered = scene.handlers.find((handler) => handler === by);
  const outrank = line.role === 'device' ? `, or make ${line.label} more urgent than it` : '';
  return {
    reason: `${by.label}, which it could not preempt, ran for ${all} of the ${scene.time(totalOf(shares))} in between`,
    fix: `Shorten ${by.label} by leaving its slow work to a task${outrank}.`,
    by,
    cause: entered && { at: entered.enteredAt, who: entered.actor, action: 'began', source: entered.origin },
  };
}
