/* The board that `rtos build` links for. The main stack starts at the top of RAM, and malloc grows up towards it. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 256K
}

ENTRY(Reset_Handler)

_estack = ORIGIN(RAM) + LENGTH(RAM);
_Min_Stack_Size = 8K;

SECTIONS
{
    .isr_vector : { KEEP(*(.isr_vector)) } > FLASH
    /* With the MPU: privileged_code.ld */
    .text : { *(.text .text.*) KEEP(*(.init)) KEEP(*(.fini)) } > FLASH
    .rodata : { *(.rodata .rodata.*) KEEP(*(.rtos.called)) } > FLASH
    .ARM.extab : { *(.ARM.extab*) } > FLASH
    .ARM.exidx : { __exidx_start = .; *(.ARM.exidx*) __exidx_end = .; } > FLASH

    .init_array : ALIGN(4)
    {
        __init_array_start = .;
        KEEP(*(.preinit_array*))
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*)))
        KEEP(*(.init_array))
        __init_array_end = .;
    } > FLASH

    .fini_array : ALIGN(4)
    {
        __fini_array_start = .;
        KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*)))
        KEEP(*(.fini_array))
        __fini_array_end = .;
    } > FLASH

    /* With the MPU: privileged_data.ld */
    .data : ALIGN(8) { _sdata = .; *(.data .data.*) . = ALIGN(4); _edata = .; } > RAM AT > FLASH
    _sidata = LOADADDR(.data);
    .bss (NOLOAD) : ALIGN(8) { _sbss = .; *(.bss .bss.* COMMON) . = ALIGN(8); _ebss = .; } > RAM AT > RAM
    .noinit (NOLOAD) : { *(.noinit .noinit.*) . = ALIGN(8); end = .; _end = .; } > RAM

    .rtos.settings 0 (INFO) : { KEEP(*(.rtos.settings)) }
    .rtos.macros 0 (INFO) : { KEEP(*(.rtos.macros)) }
}

_sstack = _estack - _Min_Stack_Size;
ASSERT(end <= _sstack, "The variables, configTOTAL_HEAP_SIZE among them, and a main stack of 8 KiB do not fit in the board's 256 KiB of RAM.")
