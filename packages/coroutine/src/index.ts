export { CoRoutine, type CoRoutineOptions, createCoRoutine, scheduleCoRoutines } from './co-routine';
export { receiveFromCoRoutineFromISR, sendToCoRoutineFromISR } from './from-isr';
/** @internal */
export type { Attempt } from './transfer';
