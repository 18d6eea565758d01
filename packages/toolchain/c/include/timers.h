/* Software timers, and functions that the timer task calls. */
#ifndef TIMERS_H
#define TIMERS_H

#include "FreeRTOS.h"
#include "task.h"

typedef struct tmrTimerControl *TimerHandle_t;
typedef void (*TimerCallbackFunction_t)(TimerHandle_t timer);
typedef void (*PendedFunction_t)(void *first, uint32_t second);

#define tmrCOMMAND_EXECUTE_CALLBACK_FROM_ISR ((BaseType_t)-2)
#define tmrCOMMAND_EXECUTE_CALLBACK ((BaseType_t)-1)
#define tmrCOMMAND_START_DONT_TRACE ((BaseType_t)0)
#define tmrCOMMAND_START ((BaseType_t)1)
#define tmrCOMMAND_RESET ((BaseType_t)2)
#define tmrCOMMAND_STOP ((BaseType_t)3)
#define tmrCOMMAND_CHANGE_PERIOD ((BaseType_t)4)
#define tmrCOMMAND_DELETE ((BaseType_t)5)
#define tmrCOMMAND_START_FROM_ISR ((BaseType_t)6)
#define tmrCOMMAND_RESET_FROM_ISR ((BaseType_t)7)
#define tmrCOMMAND_STOP_FROM_ISR ((BaseType_t)8)
#define tmrCOMMAND_CHANGE_PERIOD_FROM_ISR ((BaseType_t)9)
#define tmrFIRST_FROM_ISR_COMMAND tmrCOMMAND_START_FROM_ISR
#define xTimerGenericCommand(timer, command, ...) \
    ((command) < tmrFIRST_FROM_ISR_COMMAND ? xTimerGenericCommandFromTask : xTimerGenericCommandFromISR)(timer, command, __VA_ARGS__)

RTOS_BEGIN_C
void vApplicationDaemonTaskStartupHook(void);
#if configSUPPORT_STATIC_ALLOCATION
void vApplicationGetTimerTaskMemory(StaticTask_t **buffer, StackType_t **stack, configSTACK_DEPTH_TYPE *stackDepth);
#endif
RTOS_END_C

#include "calls/timers.h"

#endif
