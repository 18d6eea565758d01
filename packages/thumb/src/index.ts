export { Core } from './core';
export type { Architecture, CoreDescription } from './description';
export type { Access, CoreFault } from './fault';
export type { AccessCheck } from './interpret/data-path';
export { isExceptionReturn, type StopReason } from './interpret/interpreter';
export type { CoreObserver, Wait } from './observers';
export type { CoreState } from './registers';
export type { SystemRegisters } from './system-registers';
export type { AccessListener, Watch } from './watches';
