/* What stands where the kernel would: its entry points, its memory, and the parts of the port that depend on the settings. */
#include "FreeRTOS.h"
#include "served.h"
#include "task.h"

#include "calls/entries.h"

/* Where the kernel's own tasks stand in a backtrace. */
SERVED(prvTimerTask)
#if configUSE_IDLE_HOOK
void prvIdleTask(void *unused)
{
    for (;;) vApplicationIdleHook();
}
#else
SERVED(prvIdleTask)
#endif

/* The model keeps the count. Reading it runs as instructions, so that a loop that polls it can be jumped over. */
static volatile TickType_t xTickCount = configINITIAL_TICK_COUNT;

TickType_t xTaskGetTickCount(void)
{
    if (sizeof xTickCount < 4) taskENTER_CRITICAL();
    const TickType_t count = xTickCount;
    if (sizeof xTickCount < 4) taskEXIT_CRITICAL();
    return count;
}

/* A configuration may rename these three to the names in the vector table. */
SERVED(xPortSysTickHandler)
SERVED(xPortPendSVHandler)
#if !portUSING_MPU_WRAPPERS
SERVED(vPortSVCHandler)
#endif
#ifndef xPortSysTickHandler
WEAK_ALIAS(SysTick_Handler, xPortSysTickHandler)
#endif
#ifndef xPortPendSVHandler
WEAK_ALIAS(PendSV_Handler, xPortPendSVHandler)
#endif
#if !defined(vPortSVCHandler) && !portUSING_MPU_WRAPPERS
WEAK_ALIAS(SVC_Handler, vPortSVCHandler)
#endif

#if configSUPPORT_DYNAMIC_ALLOCATION && RTOS_HEAP != 3 && RTOS_HEAP != 5 && !configAPPLICATION_ALLOCATED_HEAP
#if portUSING_MPU_WRAPPERS && RTOS_HEAP != 1 /* The array of heap_1.c is not privileged. */
__attribute__((section(".bss.privileged_heap")))
#endif
uint8_t ucHeap[configTOTAL_HEAP_SIZE] __attribute__((aligned(portBYTE_ALIGNMENT)));
#endif

/* For a configuration that takes its clock from CMSIS, in a program that does not say what it is. */
__attribute__((weak)) uint32_t SystemCoreClock = 72000000;

#if configUSE_POSIX_ERRNO
int FreeRTOS_errno;
#endif

__attribute__((weak)) void vPortSetupTimerInterrupt(void)
{
    enum { CSR, RVR, CVR, ENABLE = 1, TICKINT = 2, CLKSOURCE = 4 };
    volatile uint32_t *sysTick = (volatile uint32_t *)0xE000E010;
    const uint32_t clockHz = configSYSTICK_CLOCK_HZ ? configSYSTICK_CLOCK_HZ : configCPU_CLOCK_HZ;
    sysTick[CSR] = 0;
    sysTick[RVR] = clockHz / configTICK_RATE_HZ - 1;
    sysTick[CVR] = 0;
    sysTick[CSR] = ENABLE | TICKINT | (configSYSTICK_CLOCK_HZ ? 0 : CLKSOURCE);
}

#if __ARM_ARCH_6M__
void vPortYield(void)
{
    portNVIC_INT_CTRL_REG = portNVIC_PENDSVSET_BIT;
    __asm volatile("dsb; isb" ::: "memory");
}

uint32_t ulSetInterruptMask(void)
{
    uint32_t before;
    __asm volatile("mrs %0, primask; cpsid i" : "=r"(before)::"memory");
    return before;
}

void vClearInterruptMask(uint32_t saved) { __asm volatile("msr primask, %0" ::"r"(saved) : "memory"); }
#endif

#if configSUPPORT_STATIC_ALLOCATION && configKERNEL_PROVIDED_STATIC_MEMORY
#define PROVIDE_MEMORY(function, depth) \
    void function(StaticTask_t **buffer, StackType_t **stack, configSTACK_DEPTH_TYPE *stackDepth) \
    { \
        static StaticTask_t ownBuffer; \
        static StackType_t ownStack[depth]; \
        *buffer = &ownBuffer, *stack = ownStack, *stackDepth = depth; \
    }
PROVIDE_MEMORY(vApplicationGetIdleTaskMemory, configMINIMAL_STACK_SIZE)
#if configUSE_TIMERS
PROVIDE_MEMORY(vApplicationGetTimerTaskMemory, configTIMER_TASK_STACK_DEPTH)
#endif
#endif

/* The settings, as lines of NAME=VALUE in a section that is not loaded. One that is not a constant is left out. */
#define RECORD(name, value) \
    if (__builtin_constant_p(value)) \
        __asm(".pushsection .rtos.settings, \"\", %%progbits; .ascii \"" name "=%c0\\n\"; .popsection" ::"n"( \
            __builtin_constant_p(value) ? (int32_t)(value) : 0));

#if __ARM_ARCH_6M__
#undef configPRIO_BITS
#define configPRIO_BITS 2
#elif !defined(configPRIO_BITS)
#define configPRIO_BITS 4
#endif

__attribute__((used)) static void recordSettings(void)
{
    RECORD("version", tskKERNEL_VERSION_MAJOR * 10000 + tskKERNEL_VERSION_MINOR * 100 + tskKERNEL_VERSION_BUILD)
    RECORD("heap", configSUPPORT_DYNAMIC_ALLOCATION ? RTOS_HEAP : 0)
    RECORD("optimisation", RTOS_OPTIMISATION)
    RECORD("configASSERT_DEFINED", configASSERT_DEFINED)
#ifdef configUSE_PORT_OPTIMISED_TASK_SELECTION
    RECORD("configUSE_PORT_OPTIMISED_TASK_SELECTION", configUSE_PORT_OPTIMISED_TASK_SELECTION)
#endif
    RECORD("mpu", portUSING_MPU_WRAPPERS)
#include "calls/recorded.h"
}
