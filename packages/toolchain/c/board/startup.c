/* From reset to main. */
#include <stdint.h>

extern uint32_t _sidata[], _sdata[], _edata[], _sbss[], _ebss[];
extern void (*const __init_array_start[])(void), (*const __init_array_end[])(void);
int main(void);
void exit(int status) __attribute__((noreturn));

__attribute__((weak)) void SystemInit(void) {}

__attribute__((noreturn, optimize("no-tree-loop-distribute-patterns"))) void Reset_Handler(void)
{
#ifdef __ARM_FP
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20; /* CPACR: full access to the FPU */
    __asm volatile("dsb\n\tisb" ::: "memory");
#endif
    for (uint32_t *from = _sidata, *to = _sdata; to < _edata;) *to++ = *from++;
#if RTOS_MPU
    extern uint32_t _siprivileged[], __privileged_data_start__[], _eprivileged[];
    for (uint32_t *from = _siprivileged, *to = __privileged_data_start__; to < _eprivileged;) *to++ = *from++;
#endif
    for (uint32_t *to = _sbss; to < _ebss;) *to++ = 0;
    SystemInit();
    for (void (*const *constructor)(void) = __init_array_start; constructor < __init_array_end; constructor++) (*constructor)();
    exit(main());
}
