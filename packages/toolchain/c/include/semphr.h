/* Semaphores and mutexes, which are queues of items with no size. */
#ifndef SEMAPHORE_H
#define SEMAPHORE_H

#include "FreeRTOS.h"
#include "queue.h"

typedef QueueHandle_t SemaphoreHandle_t;

#define semBINARY_SEMAPHORE_QUEUE_LENGTH ((UBaseType_t)1)
#define semSEMAPHORE_QUEUE_ITEM_LENGTH ((UBaseType_t)0)
#define semGIVE_BLOCK_TIME ((TickType_t)0)

/* The older way to create one, after which it is available. */
#define vSemaphoreCreateBinary(semaphore) do { if (((semaphore) = xSemaphoreCreateBinary())) (void)xSemaphoreGive(semaphore); } while (0)

#include "calls/semphr.h"

#endif
