/* The kernel's data and its heap fill one region at the start of RAM. */
__SRAM_segment_start__ = ORIGIN(RAM);
__SRAM_segment_end__ = ORIGIN(RAM) + LENGTH(RAM);

.privileged_data : ALIGN(8) { __privileged_data_start__ = .; *(privileged_data) . = ALIGN(8); _eprivileged = .; } > RAM AT > FLASH
_siprivileged = LOADADDR(.privileged_data);

.privileged_heap (NOLOAD) :
{
    *(.bss.privileged_heap)
    . += (1 << LOG2CEIL(MAX(32, ABSOLUTE(.) - ORIGIN(RAM)))) - (ABSOLUTE(.) - ORIGIN(RAM));
    __privileged_data_end__ = .;
} > RAM AT > RAM
