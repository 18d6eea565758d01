export type { Address, Region } from '@rtos/memory';
export { type AllowRule, parseAllowRule } from './allow';
export type { Assumption } from './assumption';
export {
  type CostOptions,
  type Costs,
  MEASURED_COSTS_NAMES,
  type MeasuredCostsName,
  NO_COSTS,
  resolveCosts,
} from './costs';
export { cyclesIn, type Duration, type TickDuration } from './duration';
export { Fault, InputError, InternalError, isFault, isInputError, isInternalError } from './errors';
export {
  type CallScope,
  type Emitters,
  EVENT_TYPES,
  type EventType,
  type RtosEvent,
  silentEmitters,
  type WakeCause,
} from './events';
export {
  type Actor,
  type BacktraceFrame,
  type Cause,
  type Explanation,
  FAULT_CODES,
  type FaultCode,
  type Finding,
  type FindingCode,
  type SourceLocation,
  WARNING_CODES,
  type WarningCode,
} from './findings';
export type { Heap, HeapBlock, HeapEnvironment, HeapScheme, HeapStatistics } from './heap';
export { InterruptLine } from './interrupt-line';
export { isrFormOf } from './isr-forms';
export { ARM_LAYOUT, type Layout } from './layout';
export { type ObjectSizes, objectSizes } from './object-sizes';
export type { Body, Operation, Steps } from './operation';
export type {
  Alarm,
  Board,
  Handler,
  InterruptController,
  KernelVectors,
  Port,
  Processor,
  StackImage,
  TickTimer,
} from './port';
export { checkIrq, unbalancedCriticalExit } from './port-faults';
export type {
  MemoryAccess,
  MemoryProtection,
  MemoryRegion,
  ProtectedRegion,
  RegionAccess,
  TaskRights,
} from './protection';
export { type SettingDefinition, SETTINGS } from './setting-table';
export {
  CONFIG_NAMES,
  resolveSettings,
  type SettingName,
  type Settings,
  settingsFromConfig,
  tickPeriodOf,
  turnedOffMessage,
} from './settings';
export {
  type Allocation,
  type ContextWord,
  type HandlerRole,
  type HeapSnapshot,
  type Id,
  type InterruptSnapshot,
  MAIN_ID,
  type Mask,
  NO_ID,
  type ObjectKind,
  type ObjectSnapshot,
  type StackSnapshot,
  type SystemState,
  type TaskLists,
  type TaskSnapshot,
  type TaskState,
  type WaitReason,
} from './state';
export { didYouMean } from './suggest';
export { alignDown, alignUp, type Cycles, FOREVER, formatPriority, formatTime, type Ticks } from './units';
export type { Variation } from './variation';
/** @internal */
export { exactLineOf, withExactLines } from './findings';
/** @internal */
export { adviceInTypeScript, typeScriptNameOf } from './advice';
/** @internal */
export { UNMODELLED_SETTINGS } from './unmodelled-settings';
