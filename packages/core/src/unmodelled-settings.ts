const ONE_CORE = 'the model has one core';
const LIBRARY_STATE = "each task also holds the C library's state, which the sizes here leave out";

/** Settings that change the device but not the model, once they exceed the value given. */
export const UNMODELLED_SETTINGS: readonly (readonly [setting: string, above: number, effect: string])[] = [
  ['configNUMBER_OF_CORES', 1, ONE_CORE],
  ['configNUM_CORES', 1, ONE_CORE],
  ['configUSE_TICKLESS_IDLE', 0, 'the model keeps ticking while it is idle'],
  ['configUSE_NEWLIB_REENTRANT', 0, LIBRARY_STATE],
  ['configUSE_PICOLIBC_TLS', 0, LIBRARY_STATE],
  ['configUSE_C_RUNTIME_TLS_SUPPORT', 0, LIBRARY_STATE],
  ['configENABLE_MPU', 0, 'the model has no MPU, and the size of a task leaves out its regions'],
  ['configSTACK_ALLOCATION_FROM_SEPARATE_HEAP', 0, 'the model takes stacks from the one heap'],
];
