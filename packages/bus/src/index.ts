export type { EventType, RtosEvent } from '@rtos/core';
export { Bus, type EventHandlers } from './bus';
