/* What the kernel would call. The model finds each by its name, so the linker must keep it, and miss it if it is not there. */
#include "FreeRTOS.h"
#include "message_buffer.h"
#include "task.h"
#include "timers.h"

#define KEEP(name) __attribute__((used, section(".rtos.called"))) static const void *const keep_##name = (const void *)&name;

void vPortSetupTimerInterrupt(void), prvIdleTask(void *), prvTimerTask(void *);
KEEP(vPortSetupTimerInterrupt)
KEEP(prvIdleTask)
KEEP(prvTimerTask)

#if configUSE_IDLE_HOOK
KEEP(vApplicationIdleHook)
#endif
#if configUSE_TICK_HOOK
KEEP(vApplicationTickHook)
#endif
#if configCHECK_FOR_STACK_OVERFLOW
KEEP(vApplicationStackOverflowHook)
#endif
#if configUSE_MALLOC_FAILED_HOOK && configSUPPORT_DYNAMIC_ALLOCATION
KEEP(vApplicationMallocFailedHook)
#endif
#if configUSE_TIMERS && configUSE_DAEMON_TASK_STARTUP_HOOK
KEEP(vApplicationDaemonTaskStartupHook)
#endif
#if configSUPPORT_STATIC_ALLOCATION
KEEP(vApplicationGetIdleTaskMemory)
#endif
#if configSUPPORT_STATIC_ALLOCATION && configUSE_TIMERS
KEEP(vApplicationGetTimerTaskMemory)
#endif

#if configSUPPORT_DYNAMIC_ALLOCATION && RTOS_HEAP == 3
#include <stdlib.h>
KEEP(malloc)
KEEP(free)
#elif configSUPPORT_DYNAMIC_ALLOCATION && RTOS_HEAP != 5
extern uint8_t ucHeap[];
KEEP(ucHeap)
#endif

#if portUSING_MPU_WRAPPERS && configALLOW_UNPRIVILEGED_CRITICAL_SECTIONS
const char rtos_unprivilegedCriticalSections = 1;
KEEP(rtos_unprivilegedCriticalSections)
#endif

#if configUSE_NEWLIB_REENTRANT
KEEP(_impure_ptr)
KEEP(_reclaim_reent)
#endif

/* The model reads where the members of these lie, since the settings move them. */
typedef StaticTask_t TCB_t;
const struct { TCB_t *task; TaskStatus_t *status; configMESSAGE_BUFFER_LENGTH_TYPE *messageLength; } rtosTypes;
KEEP(rtosTypes)

/* Each macro that the configuration gives to the kernel becomes a function, with the names in scope that it may use. */
#define MACRO(Result, name, parameters) Result rtos_##name parameters; KEEP(rtos_##name) Result rtos_##name parameters

#if defined(traceTASK_SWITCHED_IN) || defined(traceTASK_SWITCHED_OUT) || defined(traceTASK_INCREMENT_TICK)
TCB_t *volatile pxCurrentTCB;
#endif

#if configGENERATE_RUN_TIME_STATS && defined(portALT_GET_RUN_TIME_COUNTER_VALUE)
MACRO(configRUN_TIME_COUNTER_TYPE, portGET_RUN_TIME_COUNTER_VALUE, (void))
{
    configRUN_TIME_COUNTER_TYPE count;
    portALT_GET_RUN_TIME_COUNTER_VALUE(count);
    return count;
}
#elif configGENERATE_RUN_TIME_STATS
MACRO(configRUN_TIME_COUNTER_TYPE, portGET_RUN_TIME_COUNTER_VALUE, (void)) { return portGET_RUN_TIME_COUNTER_VALUE(); }
#endif
#ifdef portCONFIGURE_TIMER_FOR_RUN_TIME_STATS
MACRO(void, portCONFIGURE_TIMER_FOR_RUN_TIME_STATS, (void)) { portCONFIGURE_TIMER_FOR_RUN_TIME_STATS(); }
#endif
#ifdef traceTASK_SWITCHED_IN
MACRO(void, traceTASK_SWITCHED_IN, (void)) { traceTASK_SWITCHED_IN(); }
#endif
#ifdef traceTASK_SWITCHED_OUT
MACRO(void, traceTASK_SWITCHED_OUT, (void)) { traceTASK_SWITCHED_OUT(); }
#endif
#ifdef traceTASK_INCREMENT_TICK
MACRO(void, traceTASK_INCREMENT_TICK, (TickType_t xTickCount)) { traceTASK_INCREMENT_TICK(xTickCount); }
#endif
#ifdef traceTASK_CREATE
MACRO(void, traceTASK_CREATE, (TCB_t *pxNewTCB)) { traceTASK_CREATE(pxNewTCB); }
#endif
#ifdef traceTASK_DELETE
MACRO(void, traceTASK_DELETE, (TCB_t *pxTCB)) { traceTASK_DELETE(pxTCB); }
#endif
#ifdef portCLEAN_UP_TCB
MACRO(void, portCLEAN_UP_TCB, (TCB_t *pxTCB)) { portCLEAN_UP_TCB(pxTCB); }
#endif
#ifdef traceMALLOC
MACRO(void, traceMALLOC, (void *pvAddress, size_t uiSize)) { traceMALLOC(pvAddress, uiSize); }
#endif
#ifdef traceFREE
MACRO(void, traceFREE, (void *pvAddress, size_t uiSize)) { traceFREE(pvAddress, uiSize); }
#endif
#ifdef sbSEND_COMPLETED
MACRO(void, sbSEND_COMPLETED, (StreamBufferHandle_t pxStreamBuffer)) { sbSEND_COMPLETED(pxStreamBuffer); }
#endif
#ifdef sbRECEIVE_COMPLETED
MACRO(void, sbRECEIVE_COMPLETED, (StreamBufferHandle_t pxStreamBuffer)) { sbRECEIVE_COMPLETED(pxStreamBuffer); }
#endif
#ifdef sbSEND_COMPLETE_FROM_ISR
MACRO(void, sbSEND_COMPLETE_FROM_ISR, (StreamBufferHandle_t pxStreamBuffer, BaseType_t *pxHigherPriorityTaskWoken))
{
    sbSEND_COMPLETE_FROM_ISR(pxStreamBuffer, pxHigherPriorityTaskWoken);
}
#endif
#ifdef sbRECEIVE_COMPLETED_FROM_ISR
MACRO(void, sbRECEIVE_COMPLETED_FROM_ISR, (StreamBufferHandle_t pxStreamBuffer, BaseType_t *pxHigherPriorityTaskWoken))
{
    sbRECEIVE_COMPLETED_FROM_ISR(pxStreamBuffer, pxHigherPriorityTaskWoken);
}
#endif

#ifdef configIDLE_TASK_NAME
const char rtos_configIDLE_TASK_NAME[] = configIDLE_TASK_NAME;
KEEP(rtos_configIDLE_TASK_NAME)
#endif
#ifdef configTIMER_SERVICE_TASK_NAME
const char rtos_configTIMER_SERVICE_TASK_NAME[] = configTIMER_SERVICE_TASK_NAME;
KEEP(rtos_configTIMER_SERVICE_TASK_NAME)
#endif
