export { createEventGroup, EventGroup, type WaitBitsOptions } from './event-group';
