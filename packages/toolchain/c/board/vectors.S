/* The vector table. Each handler is weak, so a function of its name takes its place. Line n's is IRQn_Handler. */
    .file "vectors.S"
    .syntax unified
    .thumb
    .altmacro

#if __ARM_ARCH_6M__
#define LINES 32
#else
#define LINES 240
#endif

    .macro vector name
    .weak \name
    .thumb_set \name, Default_Handler
    .word \name
    .endm

    .macro line number
    vector IRQ\number\()_Handler
    .endm

    .section .isr_vector, "a", %progbits
    .global vectors
    .type vectors, %object
vectors:
    .word _estack, Reset_Handler
    vector NMI_Handler
    vector HardFault_Handler
    vector MemManage_Handler
    vector BusFault_Handler
    vector UsageFault_Handler
    .word 0, 0, 0, 0
    vector SVC_Handler
    vector DebugMon_Handler
    .word 0
    vector PendSV_Handler
    vector SysTick_Handler
    .set next_line, 0
    .rept LINES
    line %next_line
    .set next_line, next_line + 1
    .endr
    .size vectors, . - vectors

    .section .text.Default_Handler, "ax", %progbits
    .global Default_Handler
    .type Default_Handler, %function
Default_Handler:
    b .
    .size Default_Handler, . - Default_Handler
