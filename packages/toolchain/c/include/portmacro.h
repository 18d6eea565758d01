/* The port for Cortex-M. What is inline on a device is inline here, so that it takes the same cycles. */
#ifndef PORTMACRO_H
#define PORTMACRO_H

#define portCHAR char
#define portSHORT short
#define portLONG long
#define portFLOAT float
#define portDOUBLE double
#define portBASE_TYPE long
#define portSTACK_TYPE uint32_t
#define portPOINTER_SIZE_TYPE uint32_t

typedef long BaseType_t;
typedef unsigned long UBaseType_t;
typedef uint32_t StackType_t;
#if configTICK_TYPE_WIDTH_IN_BITS == TICK_TYPE_WIDTH_16_BITS
typedef uint16_t TickType_t;
#else
typedef uint32_t TickType_t;
#endif

#define portMAX_DELAY ((TickType_t)0xFFFFFFFFUL)
#define portTICK_PERIOD_MS ((TickType_t)1000 / configTICK_RATE_HZ)
#define portSTACK_GROWTH (-1)
#define portBYTE_ALIGNMENT 8
#define portBYTE_ALIGNMENT_MASK 7
#define portHAS_NESTED_INTERRUPTS 1
#define portINLINE inline
#define portFORCE_INLINE inline __attribute__((always_inline))
#define portDONT_DISCARD __attribute__((used))
#define portNOP()
#define portMEMORY_BARRIER() __asm volatile("" ::: "memory")
#define portGET_CORE_ID() 0
#define portTASK_USES_FLOATING_POINT()
#define portALLOCATE_SECURE_CONTEXT(stackBytes)
#define portSOFTWARE_BARRIER()
#define portASSERT_IF_IN_ISR()
#define portCRITICAL_NESTING_IN_TCB 0
#define portHAS_STACK_OVERFLOW_CHECKING 0
#define portARCH_NAME NULL
#define portTASK_FUNCTION(name, parameter) void name(void *parameter)
#define portTASK_FUNCTION_PROTO portTASK_FUNCTION
#define portNVIC_INT_CTRL_REG (*(volatile uint32_t *)0xE000ED04)
#define portNVIC_PENDSVSET_BIT (1UL << 28)

#define portENTER_CRITICAL() vPortEnterCritical()
#define portEXIT_CRITICAL() vPortExitCritical()
#define portYIELD_WITHIN_API portYIELD
#define portEND_SWITCHING_ISR portYIELD_FROM_ISR
#define RTOS_LEAVE_HANDLER(woken, askForSwitch) \
    do { if (woken) { traceISR_EXIT_TO_SCHEDULER(); askForSwitch; } else { traceISR_EXIT(); } } while (0)

static portFORCE_INLINE BaseType_t xPortIsInsideInterrupt(void)
{
    uint32_t exception;
    __asm volatile("mrs %0, ipsr" : "=r"(exception)::"memory");
    return exception != 0;
}

#if __ARM_ARCH_6M__

/* Armv6-M has no BASEPRI, so the kernel masks every interrupt. */
RTOS_BEGIN_C
void vPortYield(void);
uint32_t ulSetInterruptMask(void);
void vClearInterruptMask(uint32_t saved);
RTOS_END_C

#define portYIELD() vPortYield()
#define portYIELD_FROM_ISR(woken) RTOS_LEAVE_HANDLER(woken, portNVIC_INT_CTRL_REG = portNVIC_PENDSVSET_BIT)
#define portDISABLE_INTERRUPTS() __asm volatile("cpsid i" ::: "memory")
#define portENABLE_INTERRUPTS() __asm volatile("cpsie i" ::: "memory")
#define portSET_INTERRUPT_MASK_FROM_ISR() ulSetInterruptMask()
#define portCLEAR_INTERRUPT_MASK_FROM_ISR(saved) vClearInterruptMask(saved)
#define portASSERT_IF_INTERRUPT_PRIORITY_INVALID()

#else

static portFORCE_INLINE void vPortSetBASEPRI(uint32_t level)
{
    __asm volatile("msr basepri, %0" ::"r"(level) : "memory");
}

static portFORCE_INLINE void vPortRaiseBASEPRI(void)
{
    uint32_t scratch;
    __asm volatile("mov %0, %1; msr basepri, %0; isb; dsb" : "=r"(scratch) : "i"(configMAX_SYSCALL_INTERRUPT_PRIORITY) : "memory");
}

static portFORCE_INLINE uint32_t ulPortRaiseBASEPRI(void)
{
    uint32_t before;
    __asm volatile("mrs %0, basepri" : "=r"(before)::"memory");
    vPortRaiseBASEPRI();
    return before;
}

#if !portUSING_MPU_WRAPPERS
#define portYIELD() { portNVIC_INT_CTRL_REG = portNVIC_PENDSVSET_BIT; __asm volatile("dsb; isb" ::: "memory"); }
#define portYIELD_FROM_ISR(woken) RTOS_LEAVE_HANDLER(woken, portYIELD())
#endif
#define portDISABLE_INTERRUPTS() vPortRaiseBASEPRI()
#define portENABLE_INTERRUPTS() vPortSetBASEPRI(0)
#define portSET_INTERRUPT_MASK_FROM_ISR() ulPortRaiseBASEPRI()
#define portCLEAR_INTERRUPT_MASK_FROM_ISR(saved) vPortSetBASEPRI(saved)
#define portASSERT_IF_INTERRUPT_PRIORITY_INVALID() vPortValidateInterruptPriority()

#endif

#endif
