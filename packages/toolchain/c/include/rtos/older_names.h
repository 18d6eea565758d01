/* Names from earlier versions, unless configENABLE_BACKWARD_COMPATIBILITY is 0. */
#ifndef RTOS_OLDER_NAMES_H
#define RTOS_OLDER_NAMES_H

#define portTickType TickType_t
#define portTICK_RATE_MS portTICK_PERIOD_MS
#define pdTASK_CODE TaskFunction_t
#define pdTASK_HOOK_CODE TaskHookFunction_t
#define tmrTIMER_CALLBACK TimerCallbackFunction_t
#define xTaskHandle TaskHandle_t
#define xQueueHandle QueueHandle_t
#define xQueueSetHandle QueueSetHandle_t
#define xQueueSetMemberHandle QueueSetMemberHandle_t
#define xSemaphoreHandle SemaphoreHandle_t
#define xTimerHandle TimerHandle_t
#define xCoRoutineHandle CoRoutineHandle_t
#define xTimeOutType TimeOut_t
#define xMemoryRegion MemoryRegion_t
#define xTaskParameters TaskParameters_t
#define xTaskStatusType TaskStatus_t
#define xList List_t
#define xListItem ListItem_t
#define eTaskStateGet eTaskGetState
#define vTaskGetTaskInfo vTaskGetInfo
#define pcTaskGetTaskName pcTaskGetName
#define pcTimerGetTimerName pcTimerGetName
#define pcQueueGetQueueName pcQueueGetName
#define xTaskGetIdleRunTimeCounter ulTaskGetIdleRunTimeCounter

#endif
