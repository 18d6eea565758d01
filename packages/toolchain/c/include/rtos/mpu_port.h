/* What the port for the Cortex-M3's MPU adds to the plain one. A call raises privilege for its length, as with wrappers V1. */
#ifndef RTOS_MPU_PORT_H
#define RTOS_MPU_PORT_H

#ifndef configUSE_MPU_WRAPPERS_V1
#define configUSE_MPU_WRAPPERS_V1 1
#elif !configUSE_MPU_WRAPPERS_V1
#warning The model follows configUSE_MPU_WRAPPERS_V1 = 1. To run wrappers V2, link the real kernel and run that file.
#endif
#ifndef configALLOW_UNPRIVILEGED_CRITICAL_SECTIONS
#define configALLOW_UNPRIVILEGED_CRITICAL_SECTIONS 1
#endif
#ifndef configENFORCE_SYSTEM_CALLS_FROM_KERNEL_ONLY
#define configENFORCE_SYSTEM_CALLS_FROM_KERNEL_ONLY 0
#endif

#define portUSING_MPU_WRAPPERS 1
#define portPRIVILEGE_BIT 0x80000000UL
#define portNUM_CONFIGURABLE_REGIONS 3
#define portTOTAL_NUM_REGIONS_IN_TCB 4
#define portFIRST_CONFIGURABLE_REGION 0UL
#define portLAST_CONFIGURABLE_REGION 2UL
#define portSTACK_REGION 3UL
#define portGENERAL_PERIPHERALS_REGION 4UL
#define portUNPRIVILEGED_FLASH_REGION 5UL
#define portPRIVILEGED_FLASH_REGION 6UL
#define portPRIVILEGED_RAM_REGION 7UL

/* Fields of MPU_RASR. */
#define portMPU_REGION_PRIVILEGED_READ_WRITE (1UL << 24)
#define portMPU_REGION_PRIVILEGED_READ_WRITE_UNPRIV_READ_ONLY (2UL << 24)
#define portMPU_REGION_READ_WRITE (3UL << 24)
#define portMPU_REGION_PRIVILEGED_READ_ONLY (5UL << 24)
#define portMPU_REGION_READ_ONLY (6UL << 24)
#define portMPU_REGION_CACHEABLE_BUFFERABLE (7UL << 16)
#define portMPU_REGION_EXECUTE_NEVER (1UL << 28)

#define PRIVILEGED_FUNCTION __attribute__((section("privileged_functions")))
#define PRIVILEGED_DATA __attribute__((section("privileged_data")))
#define FREERTOS_SYSTEM_CALL __attribute__((section("freertos_system_calls")))

/* A task may not write ICSR, so it asks for a switch by SVC. */
#define portSVC_YIELD 101
#define portSVC_RAISE_PRIVILEGE 102
#define portYIELD() __asm volatile("svc %0" ::"i"(portSVC_YIELD) : "memory")
#define portRAISE_PRIVILEGE() __asm volatile("svc %0" ::"i"(portSVC_RAISE_PRIVILEGE) : "memory");
#define portYIELD_FROM_ISR(woken) do { if (woken) portNVIC_INT_CTRL_REG = portNVIC_PENDSVSET_BIT; } while (0)
#define portIS_PRIVILEGED() xIsPrivileged()
#define portIS_TASK_PRIVILEGED() xPortIsTaskPrivileged()
#define portRESET_PRIVILEGE() vResetPrivilege()
#define portSWITCH_TO_USER_MODE() vPortSwitchToUserMode()

RTOS_BEGIN_C
long xIsPrivileged(void);
void vResetPrivilege(void);
RTOS_END_C

/* The model keeps the regions itself. A task that is not running has its context here. */
typedef struct MPU_SETTINGS {
    uint32_t regions[5 * portTOTAL_NUM_REGIONS_IN_TCB], ulContext[20], ulTaskFlags;
} xMPU_SETTINGS;

#endif
