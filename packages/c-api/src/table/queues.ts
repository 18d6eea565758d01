import { type CHeader, header } from './declaration';

const FUNCTIONS = `
  void vQueueDelete(QueueHandle_t queue)
  BaseType_t xQueueGenericReset(QueueHandle_t queue, BaseType_t isNew)
  BaseType_t xQueueGenericSend(QueueHandle_t queue, const void *item, TickType_t wait, BaseType_t position)
  BaseType_t xQueueGenericSendFromISR(QueueHandle_t queue, const void *item, BaseType_t *woken, BaseType_t position)
  BaseType_t xQueueGiveFromISR(QueueHandle_t semaphore, BaseType_t *woken)
  BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t wait)
  BaseType_t xQueueReceiveFromISR(QueueHandle_t queue, void *item, BaseType_t *woken)
  BaseType_t xQueuePeek(QueueHandle_t queue, void *item, TickType_t wait)
  BaseType_t xQueuePeekFromISR(QueueHandle_t queue, void *item)
  BaseType_t xQueueSemaphoreTake(QueueHandle_t semaphore, TickType_t wait)
  UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue)
  UBaseType_t uxQueueMessagesWaitingFromISR(QueueHandle_t queue)
  UBaseType_t uxQueueSpacesAvailable(QueueHandle_t queue)
  BaseType_t xQueueIsQueueEmptyFromISR(QueueHandle_t queue)
  BaseType_t xQueueIsQueueFullFromISR(QueueHandle_t queue)
  UBaseType_t uxQueueGetQueueLength(QueueHandle_t queue)
  UBaseType_t uxQueueGetQueueItemSize(QueueHandle_t queue)
  [configSUPPORT_DYNAMIC_ALLOCATION]
  QueueHandle_t xQueueGenericCreate(UBaseType_t length, UBaseType_t itemSize, uint8_t type)
  [configSUPPORT_STATIC_ALLOCATION]
  QueueHandle_t xQueueGenericCreateStatic(UBaseType_t length, UBaseType_t itemSize, uint8_t *storage, StaticQueue_t *buffer, uint8_t type)
  BaseType_t xQueueGenericGetStaticBuffers(QueueHandle_t queue, uint8_t **storage, StaticQueue_t **buffer)
  [configUSE_MUTEXES configSUPPORT_DYNAMIC_ALLOCATION]
  QueueHandle_t xQueueCreateMutex(uint8_t type)
  [configUSE_MUTEXES configSUPPORT_STATIC_ALLOCATION]
  QueueHandle_t xQueueCreateMutexStatic(uint8_t type, StaticQueue_t *buffer)
  [configUSE_MUTEXES INCLUDE_xSemaphoreGetMutexHolder]
  TaskHandle_t xQueueGetMutexHolder(QueueHandle_t mutex)
  TaskHandle_t xQueueGetMutexHolderFromISR(QueueHandle_t mutex)
  [configUSE_RECURSIVE_MUTEXES]
  BaseType_t xQueueTakeMutexRecursive(QueueHandle_t mutex, TickType_t wait)
  BaseType_t xQueueGiveMutexRecursive(QueueHandle_t mutex)
  [configUSE_COUNTING_SEMAPHORES configSUPPORT_DYNAMIC_ALLOCATION]
  QueueHandle_t xQueueCreateCountingSemaphore(UBaseType_t most, UBaseType_t initial)
  [configUSE_COUNTING_SEMAPHORES configSUPPORT_STATIC_ALLOCATION]
  QueueHandle_t xQueueCreateCountingSemaphoreStatic(UBaseType_t most, UBaseType_t initial, StaticQueue_t *buffer)
  [configUSE_QUEUE_SETS configSUPPORT_DYNAMIC_ALLOCATION]
  QueueSetHandle_t xQueueCreateSet(UBaseType_t length)
  [configUSE_QUEUE_SETS configSUPPORT_STATIC_ALLOCATION]
  QueueSetHandle_t xQueueCreateSetStatic(UBaseType_t length, uint8_t *storage, StaticQueue_t *buffer)
  [configUSE_QUEUE_SETS]
  BaseType_t xQueueAddToSet(QueueSetMemberHandle_t member, QueueSetHandle_t set)
  BaseType_t xQueueRemoveFromSet(QueueSetMemberHandle_t member, QueueSetHandle_t set)
  QueueSetMemberHandle_t xQueueSelectFromSet(QueueSetHandle_t set, TickType_t wait)
  QueueSetMemberHandle_t xQueueSelectFromSetFromISR(QueueSetHandle_t set)
  [configQUEUE_REGISTRY_SIZE]
  void vQueueAddToRegistry(QueueHandle_t queue, const char *name)
  void vQueueUnregisterQueue(QueueHandle_t queue)
  const char *pcQueueGetName(QueueHandle_t queue)
  [configUSE_TRACE_FACILITY]
  void vQueueSetQueueNumber(QueueHandle_t queue, UBaseType_t number)
  UBaseType_t uxQueueGetQueueNumber(QueueHandle_t queue)
  uint8_t ucQueueGetQueueType(QueueHandle_t queue)
  [configUSE_CO_ROUTINES]
  BaseType_t xQueueCRSend(QueueHandle_t queue, const void *item, TickType_t wait)
  BaseType_t xQueueCRReceive(QueueHandle_t queue, void *item, TickType_t wait)
  BaseType_t xQueueCRSendFromISR(QueueHandle_t queue, const void *item, BaseType_t woken)
  BaseType_t xQueueCRReceiveFromISR(QueueHandle_t queue, void *item, BaseType_t *woken)
`;

const MACROS = `
  xQueueCreate(length, itemSize) = xQueueGenericCreate(length, itemSize, queueQUEUE_TYPE_BASE)
  xQueueCreateStatic(length, itemSize, storage, buffer) = xQueueGenericCreateStatic(length, itemSize, storage, buffer, queueQUEUE_TYPE_BASE)
  xQueueGetStaticBuffers(queue, storage, buffer) = xQueueGenericGetStaticBuffers(queue, storage, buffer)
  xQueueReset(queue) = xQueueGenericReset(queue, pdFALSE)
  xQueueSend(queue, item, wait) = xQueueGenericSend(queue, item, wait, queueSEND_TO_BACK)
  xQueueSendToBack(queue, item, wait) = xQueueGenericSend(queue, item, wait, queueSEND_TO_BACK)
  xQueueSendToFront(queue, item, wait) = xQueueGenericSend(queue, item, wait, queueSEND_TO_FRONT)
  xQueueOverwrite(queue, item) = xQueueGenericSend(queue, item, 0, queueOVERWRITE)
  xQueueSendFromISR(queue, item, woken) = xQueueGenericSendFromISR(queue, item, woken, queueSEND_TO_BACK)
  xQueueSendToBackFromISR(queue, item, woken) = xQueueGenericSendFromISR(queue, item, woken, queueSEND_TO_BACK)
  xQueueSendToFrontFromISR(queue, item, woken) = xQueueGenericSendFromISR(queue, item, woken, queueSEND_TO_FRONT)
  xQueueOverwriteFromISR(queue, item, woken) = xQueueGenericSendFromISR(queue, item, woken, queueOVERWRITE)
`;

const SEMAPHORE_MACROS = `
  xSemaphoreCreateBinary() = xQueueGenericCreate(1, 0, queueQUEUE_TYPE_BINARY_SEMAPHORE)
  xSemaphoreCreateBinaryStatic(buffer) = xQueueGenericCreateStatic(1, 0, NULL, buffer, queueQUEUE_TYPE_BINARY_SEMAPHORE)
  xSemaphoreCreateCounting(most, initial) = xQueueCreateCountingSemaphore(most, initial)
  xSemaphoreCreateCountingStatic(most, initial, buffer) = xQueueCreateCountingSemaphoreStatic(most, initial, buffer)
  xSemaphoreCreateMutex() = xQueueCreateMutex(queueQUEUE_TYPE_MUTEX)
  xSemaphoreCreateMutexStatic(buffer) = xQueueCreateMutexStatic(queueQUEUE_TYPE_MUTEX, buffer)
  xSemaphoreCreateRecursiveMutex() = xQueueCreateMutex(queueQUEUE_TYPE_RECURSIVE_MUTEX)
  xSemaphoreCreateRecursiveMutexStatic(buffer) = xQueueCreateMutexStatic(queueQUEUE_TYPE_RECURSIVE_MUTEX, buffer)
  xSemaphoreGetStaticBuffer(semaphore, buffer) = xQueueGenericGetStaticBuffers((QueueHandle_t)semaphore, NULL, buffer)
  vSemaphoreDelete(semaphore) = vQueueDelete((QueueHandle_t)semaphore)
  xSemaphoreTake(semaphore, wait) = xQueueSemaphoreTake(semaphore, wait)
  xSemaphoreTakeFromISR(semaphore, woken) = xQueueReceiveFromISR((QueueHandle_t)semaphore, NULL, woken)
  xSemaphoreTakeRecursive(mutex, wait) = xQueueTakeMutexRecursive(mutex, wait)
  xSemaphoreGive(semaphore) = xQueueGenericSend((QueueHandle_t)semaphore, NULL, 0, queueSEND_TO_BACK)
  xSemaphoreGiveFromISR(semaphore, woken) = xQueueGiveFromISR((QueueHandle_t)semaphore, woken)
  xSemaphoreGiveRecursive(mutex) = xQueueGiveMutexRecursive(mutex)
  xSemaphoreGetMutexHolder(mutex) = xQueueGetMutexHolder(mutex)
  xSemaphoreGetMutexHolderFromISR(mutex) = xQueueGetMutexHolderFromISR(mutex)
  uxSemaphoreGetCount(semaphore) = uxQueueMessagesWaiting((QueueHandle_t)semaphore)
  uxSemaphoreGetCountFromISR(semaphore) = uxQueueMessagesWaitingFromISR((QueueHandle_t)semaphore)
`;

export const QUEUE: CHeader = header('queue', FUNCTIONS, MACROS);
export const SEMAPHORE: CHeader = header('semphr', '', SEMAPHORE_MACROS);
