import type { Address } from '@rtos/memory';

/** How a port's compiler lays out data. Sizes are in bytes. */
export interface Layout {
  /** Of a pointer and of `size_t`. */
  readonly pointerSize: number;
  /** `portBYTE_ALIGNMENT`. */
  readonly alignment: number;
  /** Of `BaseType_t`. */
  readonly baseTypeSize: number;
  /** Of `StackType_t`, the unit of a stack depth. */
  readonly stackWordSize: number;
  /** `portSTACK_GROWTH`. */
  readonly stackGrowth: 'down' | 'up';
  /** `portCRITICAL_NESTING_IN_TCB`. */
  readonly criticalNestingInTask: boolean;
  /** Of `xMPU_SETTINGS`, on a port that keeps them in each task's control block. */
  readonly mpuSettingsSize?: number;
  /** Where the heap array lies unless the design says otherwise. */
  readonly heapAddress: Address;
  /** Where statically created objects are placed, upwards and around the heap. */
  readonly staticAddress: Address;
}

/** The 32-bit Arm layout, which a heap that is used alone also assumes. */
export const ARM_LAYOUT: Layout = Object.freeze({
  pointerSize: 4,
  alignment: 8,
  baseTypeSize: 4,
  stackWordSize: 4,
  stackGrowth: 'down',
  criticalNestingInTask: false,
  heapAddress: 0x2000_0000,
  staticAddress: 0x2010_0000,
});
