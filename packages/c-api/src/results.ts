/** `errCOULD_NOT_ALLOCATE_REQUIRED_MEMORY`, which is -1. */
export const OUT_OF_MEMORY = 0xffffffff;
