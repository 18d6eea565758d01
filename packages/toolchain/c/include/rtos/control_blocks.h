/* The buffers of static objects, each as large as the real control block. A task's has the member names that trace macros use. */
#ifndef RTOS_CONTROL_BLOCKS_H
#define RTOS_CONTROL_BLOCKS_H

#if configUSE_NEWLIB_REENTRANT
#include <reent.h>
#endif

/* An array of no elements takes no room, so each member's length says whether the settings give it. */
#define RTOS_IF(condition) [(condition) ? 1 : 0]
#define RTOS_BOTH_ALLOCATIONS (configSUPPORT_STATIC_ALLOCATION && configSUPPORT_DYNAMIC_ALLOCATION)

typedef ListItem_t StaticListItem_t;
typedef MiniListItem_t StaticMiniListItem_t;
typedef List_t StaticList_t;

typedef struct xSTATIC_TCB {
    StackType_t *pxTopOfStack;
#if portUSING_MPU_WRAPPERS
    xMPU_SETTINGS xMPUSettings;
#endif
    ListItem_t xStateListItem, xEventListItem;
    UBaseType_t uxPriority;
    StackType_t *pxStack;
    char pcTaskName[configMAX_TASK_NAME_LEN];
#if configRECORD_STACK_HIGH_ADDRESS
    StackType_t *pxEndOfStack;
#endif
#if configUSE_TRACE_FACILITY
    UBaseType_t uxTCBNumber, uxTaskNumber;
#endif
#if configUSE_MUTEXES
    UBaseType_t uxBasePriority, uxMutexesHeld;
#endif
#if configUSE_APPLICATION_TASK_TAG
    BaseType_t (*pxTaskTag)(void *);
#endif
#if configNUM_THREAD_LOCAL_STORAGE_POINTERS
    void *pvThreadLocalStoragePointers[configNUM_THREAD_LOCAL_STORAGE_POINTERS];
#endif
#if configGENERATE_RUN_TIME_STATS
    configRUN_TIME_COUNTER_TYPE ulRunTimeCounter;
#endif
#if configUSE_NEWLIB_REENTRANT
    struct _reent xTLSBlock;
#endif
#if configUSE_TASK_NOTIFICATIONS
    uint32_t ulNotifiedValue[configTASK_NOTIFICATION_ARRAY_ENTRIES];
    uint8_t ucNotifyState[configTASK_NOTIFICATION_ARRAY_ENTRIES];
#endif
#if RTOS_BOTH_ALLOCATIONS || (portUSING_MPU_WRAPPERS && configSUPPORT_DYNAMIC_ALLOCATION)
    uint8_t ucStaticallyAllocated;
#endif
#if INCLUDE_xTaskAbortDelay
    uint8_t ucDelayAborted;
#endif
#if configUSE_POSIX_ERRNO
    int iTaskErrno;
#endif
} StaticTask_t;

typedef struct xSTATIC_QUEUE {
    void *pointers[4];
    List_t waitLists[2];
    UBaseType_t uxMessagesWaiting, uxLength, uxItemSize;
    uint8_t locks[2];
    __extension__ uint8_t isStatic RTOS_IF(RTOS_BOTH_ALLOCATIONS);
    __extension__ void *set RTOS_IF(configUSE_QUEUE_SETS);
    __extension__ UBaseType_t number RTOS_IF(configUSE_TRACE_FACILITY);
    __extension__ uint8_t type RTOS_IF(configUSE_TRACE_FACILITY);
} StaticQueue_t;
typedef StaticQueue_t StaticSemaphore_t;

typedef struct xSTATIC_EVENT_GROUP {
    TickType_t bits;
    List_t waitList;
    __extension__ UBaseType_t number RTOS_IF(configUSE_TRACE_FACILITY);
    __extension__ uint8_t isStatic RTOS_IF(RTOS_BOTH_ALLOCATIONS);
} StaticEventGroup_t;

typedef struct xSTATIC_TIMER {
    const char *name;
    ListItem_t item;
    TickType_t period;
    void *id, *callback;
    __extension__ UBaseType_t number RTOS_IF(configUSE_TRACE_FACILITY);
    uint8_t status;
} StaticTimer_t;

typedef struct xSTATIC_STREAM_BUFFER {
    size_t positions[4];
    void *pointers[3];
    uint8_t flags;
    __extension__ UBaseType_t number RTOS_IF(configUSE_TRACE_FACILITY);
    __extension__ void *callbacks[configUSE_SB_COMPLETED_CALLBACK ? 2 : 0];
    UBaseType_t notificationIndex;
} StaticStreamBuffer_t;
typedef StaticStreamBuffer_t StaticMessageBuffer_t;

#endif
