import type { Region } from '@rtos/memory';
import type { Id } from './state';

export type MemoryAccess = 'read' | 'write' | 'execute';

/** A region of the memory protection unit, as the hardware applies it. */
export interface ProtectedRegion extends Region {
  /** Where regions overlap, the highest decides. */
  readonly number: number;
  /** A one for each eighth, from the lowest, that the region leaves to those below it. */
  readonly disabledSubregions: number;
  /** What such code may do there: any of `r`, `w` and `x`, in that order. */
  readonly privileged: string;
  readonly unprivileged: string;
}

/** What unprivileged code may do in a region. With `privileged-`, it may do nothing. None of them lets code be executed. */
export type RegionAccess = 'read-write' | 'read-only' | 'privileged-read-write' | 'privileged-read-only';

/** `MemoryRegion_t`: a region as a task asks for it. */
export interface MemoryRegion extends Region {
  /** A number is `ulParameters`, as the port's `portMPU_REGION_` macros give it. */
  readonly access: RegionAccess | number;
}

/** What the kernel tells a port of a new task. */
export interface TaskRights {
  readonly name: string;
  /** `portPRIVILEGE_BIT` */
  readonly isPrivileged: boolean;
  readonly stack: Region;
  /** A restricted task has a list, even if it is empty. */
  readonly regions: readonly MemoryRegion[] | undefined;
}

/** The part of a port that keeps tasks out of the kernel's memory, and out of each other's. */
export interface MemoryProtection {
  /** `portIS_PRIVILEGED`, of the code that is running. */
  readonly isPrivileged: boolean;
  addTask(task: Id, rights: TaskRights): void;
  /** `vTaskAllocateMPURegions` */
  setRegions(task: Id, regions: readonly MemoryRegion[] | undefined): void;
  removeTask(task: Id): void;
  /** `portSWITCH_TO_USER_MODE` */
  switchToUserMode(): void;
  /** Throws a `Fault` if the running code may not make the call of this C name. */
  checkCall(name: string): void;
}
