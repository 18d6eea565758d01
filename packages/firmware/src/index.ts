export type { Board } from './board/board';
export { readBoard } from './board/board-file';
export { type BoardOptions, defineBoard } from './board/define-board';
export type { BoardDevice, BoardInterrupt, Masks, Replacement, SerialInput, Uart } from './board/options';
export type { BudgetResult, Budgets } from './budgets/budgets';
export { type Firmware, isFirmware, machineOf } from './firmware';
export { type FirmwareOptions, loadFirmware } from './load';
export type { Machine } from './machine/machine';
export type { FirmwareTask } from './machine/tasks';
export type { CValue } from './machine/variables';
export type {
  CallNode,
  CodePlace,
  ContextProfile,
  FileCoverage,
  FunctionProfile,
  HeapSite,
  MainStackProfile,
  MaskedStretch,
  Profile,
  StackFrame,
  StackProfile,
} from './profile/profile';
export { profileOf, type Profiler } from './profile/profiler';
export { type FirmwareSummary, summariseFirmware } from './summary';

// The rest is for the command line and the viewer.

/** @internal */
export { suggestBoard } from './board/suggest';
/** @internal */
export { GdbSession } from './gdb/server';
/** @internal */
export { Inspector } from './inspect/inspector';
/** @internal */
export { runRoughlyUntil } from './inspect/run-until';
/** @internal */
export type { CallView, ContextView, Instant, MachineView } from './inspect/view';
/** @internal */
export { lcovOf, speedscopeOf } from './profile/exports';
/** @internal */
export { describeKernel, type KernelDescription } from './settings/describe-kernel';
