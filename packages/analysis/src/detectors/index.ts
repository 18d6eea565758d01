import { detectBlockInCritical } from './block-in-critical';
import { detectBlockWhileSuspended } from './block-while-suspended';
import { detectDeadlineMiss } from './deadline-miss';
import { detectDeadlock } from './deadlock';
import { detectDeletedMutexHolder } from './deleted-mutex-holder';
import type { Detect } from './detect';
import { detectFault } from './fault';
import { detectFragmentation } from './fragmentation';
import { detectHeapExhausted } from './heap-exhausted';
import { detectIdleStarved } from './idle-starved';
import { detectLostEvent } from './lost-event';
import { detectLostTick } from './lost-tick';
import { detectMaskedBeforeStart } from './masked-before-start';
import { detectMissingYield } from './missing-yield';
import { detectPriorityInversion } from './priority-inversion';
import { detectStarvation } from './starvation';
import { detectTaskCallInIsr } from './task-call-in-isr';
import { detectTimerCallbackBlocks } from './timer-callback-blocks';
import { detectTimerQueueFull } from './timer-queue-full';
import { detectWarned } from './warned';
import { detectZeroDelay } from './zero-delay';

export const DETECTORS: readonly Detect[] = [
  detectBlockInCritical,
  detectBlockWhileSuspended,
  detectDeadlineMiss,
  detectDeadlock,
  detectDeletedMutexHolder,
  detectFault,
  detectFragmentation,
  detectHeapExhausted,
  detectIdleStarved,
  detectLostEvent,
  detectLostTick,
  detectMaskedBeforeStart,
  detectMissingYield,
  detectPriorityInversion,
  detectStarvation,
  detectTaskCallInIsr,
  detectTimerCallbackBlocks,
  detectTimerQueueFull,
  detectWarned,
  detectZeroDelay,
];
