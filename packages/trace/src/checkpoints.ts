import type { RtosEvent } from '@rtos/core';
import { CHUNK_EVENTS } from './format/limits';

const EVENTS_PER_RECAP_EVENT = 32;

/** How many events to let pass after a checkpoint. A large state is saved less often, so its share stays small. */
export function checkpointSpacing(recap: readonly RtosEvent[]): number {
  return Math.max(CHUNK_EVENTS, recap.length * EVENTS_PER_RECAP_EVENT);
}
