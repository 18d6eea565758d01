import { detectSchedulerNotStarted, detectYieldBeforeStart } from './before-start';
import { detectBlockInCritical } from './block-in-critical';
import { detectBlockWhileSuspended } from './block-while-suspended';
import { detectBufferInUse } from './buffer-in-use';
import { detectDeadlineMiss } from './deadline-miss';
import { detectDeadlock } from './deadlock';
import { detectDeletedMutexHolder } from './deleted-mutex-holder';
import { detectDeletedWithWaiter } from './deleted-with-waiter';
import type { Detect } from './detect';
import { detectEventBitLock } from './event-bit-lock';
import { detectFault } from './fault';
import { detectIdleStarved } from './idle-starved';
import { detectLeftSuspended } from './left-suspended';
import { detectLockStarved } from './lock-starved';
import { detectLostEvent } from './lost-event';
import { detectLostInterrupt } from './lost-interrupt';
import { detectLostResume } from './lost-resume';
import { detectLostTick } from './lost-tick';
import { detectMaskedBeforeStart } from './masked-before-start';
import { detectMessageTooLong } from './message-too-long';
import { detectMissingYield } from './missing-yield';
import { detectNeverGiven } from './never-given';
import { detectNoMemory } from './no-memory';
import { detectNotificationClash } from './notification-clash';
import { detectPriorityInversion } from './priority-inversion';
import { detectPriorityKept } from './priority-kept';
import { detectQueueRing } from './queue-ring';
import { detectRecursiveMutexMisuse } from './recursive-mutex';
import { detectStarvation } from './starvation';
import { detectTaskCallInIsr } from './task-call-in-isr';
import { detectTicksOverflow } from './ticks-overflow';
import { detectTimerCallbackBlocks } from './timer-callback-blocks';
import { detectTimerLate } from './timer-late';
import { detectTimerQueueFull } from './timer-queue-full';
import { detectUseAfterFree } from './use-after-free';
import { detectWarned } from './warned';
import { detectZeroDelay } from './zero-delay';

export const DETECTORS: readonly Detect[] = [
  detectBlockInCritical,
  detectBlockWhileSuspended,
  detectBufferInUse,
  detectDeadlineMiss,
  detectDeadlock,
  detectDeletedMutexHolder,
  detectDeletedWithWaiter,
  detectEventBitLock,
  detectFault,
  detectIdleStarved,
  detectLeftSuspended,
  detectLockStarved,
  detectLostEvent,
  detectLostInterrupt,
  detectLostResume,
  detectLostTick,
  detectMaskedBeforeStart,
  detectMessageTooLong,
  detectMissingYield,
  detectNeverGiven,
  detectNoMemory,
  detectNotificationClash,
  detectPriorityInversion,
  detectPriorityKept,
  detectQueueRing,
  detectRecursiveMutexMisuse,
  detectSchedulerNotStarted,
  detectStarvation,
  detectTaskCallInIsr,
  detectTicksOverflow,
  detectTimerCallbackBlocks,
  detectTimerLate,
  detectTimerQueueFull,
  detectUseAfterFree,
  detectWarned,
  detectYieldBeforeStart,
  detectZeroDelay,
];
