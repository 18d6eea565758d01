/* The parts of the protected port that run as instructions: privilege, and the supervisor calls of a running scheduler. */
#include "FreeRTOS.h"

enum { NOT_PRIVILEGED = 1, STACKED_PC = 6 };

extern const uint8_t __syscalls_flash_start__[], __syscalls_flash_end__[];

static portFORCE_INLINE uint32_t control(void)
{
    uint32_t value;
    __asm volatile("mrs %0, control" : "=r"(value));
    return value;
}

static portFORCE_INLINE void setControl(uint32_t value) { __asm volatile("msr control, %0" ::"r"(value) : "memory"); }

long xIsPrivileged(void) { return !(control() & NOT_PRIVILEGED); }

void vResetPrivilege(void) { setControl(control() | NOT_PRIVILEGED); }

PRIVILEGED_FUNCTION __attribute__((used)) static void serveSupervisorCall(const uint32_t *frame)
{
    const uint8_t *next = (const uint8_t *)frame[STACKED_PC];
    const int mayRaise = !configENFORCE_SYSTEM_CALLS_FROM_KERNEL_ONLY || (next >= __syscalls_flash_start__ && next <= __syscalls_flash_end__);
    if (next[-2] == portSVC_YIELD) portNVIC_INT_CTRL_REG = portNVIC_PENDSVSET_BIT;
    if (next[-2] == portSVC_RAISE_PRIVILEGE && mayRaise) setControl(control() & ~NOT_PRIVILEGED);
}

PRIVILEGED_FUNCTION __attribute__((naked)) void vPortSVCHandler(void)
{
    __asm("mov r0, sp; tst lr, #4; it ne; mrsne r0, psp; b serveSupervisorCall");
}

#ifndef vPortSVCHandler
void SVC_Handler(void) __attribute__((weak, alias("vPortSVCHandler")));
#endif
