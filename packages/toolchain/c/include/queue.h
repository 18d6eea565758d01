/* Queues and queue sets. */
#ifndef QUEUE_H
#define QUEUE_H

#include "FreeRTOS.h"
#include "task.h"

typedef struct QueueDefinition *QueueHandle_t, *QueueSetHandle_t, *QueueSetMemberHandle_t;

#define queueSEND_TO_BACK ((BaseType_t)0)
#define queueSEND_TO_FRONT ((BaseType_t)1)
#define queueOVERWRITE ((BaseType_t)2)
#define queueQUEUE_TYPE_BASE ((uint8_t)0)
#define queueQUEUE_TYPE_MUTEX ((uint8_t)1)
#define queueQUEUE_TYPE_COUNTING_SEMAPHORE ((uint8_t)2)
#define queueQUEUE_TYPE_BINARY_SEMAPHORE ((uint8_t)3)
#define queueQUEUE_TYPE_RECURSIVE_MUTEX ((uint8_t)4)
#define queueQUEUE_TYPE_SET ((uint8_t)5)

#include "calls/queue.h"

#if configQUEUE_REGISTRY_SIZE == 0
#define vQueueAddToRegistry(queue, name)
#define vQueueUnregisterQueue(queue)
#endif

#endif
