/* What a FreeRTOSConfig.h may leave out, and what it may not say. */
#ifndef RTOS_SETTINGS_H
#define RTOS_SETTINGS_H

#if defined(configUSE_16_BIT_TICKS) && defined(configTICK_TYPE_WIDTH_IN_BITS)
#error Define configTICK_TYPE_WIDTH_IN_BITS or configUSE_16_BIT_TICKS, and not both.
#elif defined(configUSE_16_BIT_TICKS)
#define configTICK_TYPE_WIDTH_IN_BITS (configUSE_16_BIT_TICKS ? TICK_TYPE_WIDTH_16_BITS : TICK_TYPE_WIDTH_32_BITS)
#elif !defined(configTICK_TYPE_WIDTH_IN_BITS)
#error FreeRTOSConfig.h must define configTICK_TYPE_WIDTH_IN_BITS.
#endif
#if configTICK_TYPE_WIDTH_IN_BITS == TICK_TYPE_WIDTH_64_BITS
#error The model has 16-bit and 32-bit ticks. For 64 bits, link the real kernel and run that ELF file.
#endif
#if defined(configNUMBER_OF_CORES) && configNUMBER_OF_CORES != 1
#error The model has one core, so configNUMBER_OF_CORES must be 1.
#endif

#if !defined(INCLUDE_xTaskDelayUntil) && defined(INCLUDE_vTaskDelayUntil)
#define INCLUDE_xTaskDelayUntil INCLUDE_vTaskDelayUntil
#endif
#if !defined(INCLUDE_xSemaphoreGetMutexHolder) && defined(INCLUDE_xQueueGetMutexHolder)
#define INCLUDE_xSemaphoreGetMutexHolder INCLUDE_xQueueGetMutexHolder
#endif

#include "calls/defaults.h"

#ifdef configASSERT
#define configASSERT_DEFINED 1
#else
#define configASSERT_DEFINED 0
#define configASSERT(condition)
#endif

#ifndef configPRECONDITION
#define configPRECONDITION(condition) configASSERT(condition)
#endif
#ifndef configPRINTF
#define configPRINTF(arguments)
#endif
#ifndef configMIN
#define configMIN(a, b) ((a) < (b) ? (a) : (b))
#endif
#ifndef configMAX
#define configMAX(a, b) ((a) > (b) ? (a) : (b))
#endif
#ifndef configSTACK_DEPTH_TYPE
#define configSTACK_DEPTH_TYPE StackType_t
#endif
#ifndef configRUN_TIME_COUNTER_TYPE
#define configRUN_TIME_COUNTER_TYPE uint32_t
#endif
#ifndef configMESSAGE_BUFFER_LENGTH_TYPE
#define configMESSAGE_BUFFER_LENGTH_TYPE size_t
#endif
#ifndef configSTATS_BUFFER_MAX_LENGTH
#define configSTATS_BUFFER_MAX_LENGTH 0xFFFF
#endif
#ifndef configENABLE_BACKWARD_COMPATIBILITY
#define configENABLE_BACKWARD_COMPATIBILITY 1
#endif
#ifndef configNUMBER_OF_CORES
#define configNUMBER_OF_CORES 1
#endif
#ifndef configUSE_NEWLIB_REENTRANT
#define configUSE_NEWLIB_REENTRANT 0
#endif
#ifndef configUSE_TICKLESS_IDLE
#define configUSE_TICKLESS_IDLE 0
#endif
#ifndef configAPPLICATION_ALLOCATED_HEAP
#define configAPPLICATION_ALLOCATED_HEAP 0
#endif
#ifndef configKERNEL_PROVIDED_STATIC_MEMORY
#define configKERNEL_PROVIDED_STATIC_MEMORY 0
#endif
#ifndef configLIST_VOLATILE
#define configLIST_VOLATILE
#endif
#ifndef portUSING_MPU_WRAPPERS
#define portUSING_MPU_WRAPPERS 0
#endif
#ifndef portPRIVILEGE_BIT
#define portPRIVILEGE_BIT ((UBaseType_t)0)
#endif
#ifndef portNUM_CONFIGURABLE_REGIONS
#define portNUM_CONFIGURABLE_REGIONS 1
#endif

#ifndef traceISR_ENTER
#define traceISR_ENTER()
#endif
#ifndef traceISR_EXIT
#define traceISR_EXIT()
#endif
#ifndef traceISR_EXIT_TO_SCHEDULER
#define traceISR_EXIT_TO_SCHEDULER()
#endif

#if !portUSING_MPU_WRAPPERS
#define PRIVILEGED_FUNCTION
#define PRIVILEGED_DATA
#endif
#define portTIMER_CALLBACK_ATTRIBUTE
#define mtCOVERAGE_TEST_MARKER()
#define mtCOVERAGE_TEST_DELAY()

#if configGENERATE_RUN_TIME_STATS && !defined(portGET_RUN_TIME_COUNTER_VALUE) && !defined(portALT_GET_RUN_TIME_COUNTER_VALUE)
#error configGENERATE_RUN_TIME_STATS is 1, so FreeRTOSConfig.h must define portGET_RUN_TIME_COUNTER_VALUE().
#endif

#endif
