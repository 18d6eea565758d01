/** `errCOULD_NOT_ALLOCATE_REQUIRED_MEMORY`, which is -1. */
export const OUT_OF_MEMORY = 0xffffffff;

/** `portPRIVILEGE_BIT`, in the priority of a new task. */
export const PRIVILEGE_BIT = 0x8000_0000;
