/* The vector table and the kernel's code fill one region at the start of flash. The names are those that the real port asks for. */
__FLASH_segment_start__ = ORIGIN(FLASH);
__FLASH_segment_end__ = ORIGIN(FLASH) + LENGTH(FLASH);
__privileged_functions_start__ = ORIGIN(FLASH);

.privileged_functions :
{
    *(privileged_functions privileged_functions.*)
    . = ALIGN(1 << LOG2CEIL(ABSOLUTE(.)));
    __privileged_functions_end__ = .;
    __syscalls_flash_start__ = .;
    *(freertos_system_calls)
    __syscalls_flash_end__ = .;
} > FLASH
