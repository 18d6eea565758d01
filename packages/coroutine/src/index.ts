export { CoRoutine, type CoRoutineOptions, createCoRoutine, scheduleCoRoutines } from './co-routine';
export { receiveFromCoRoutineFromISR, sendToCoRoutineFromISR } from './from-isr';
