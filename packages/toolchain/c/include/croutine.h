/* Co-routines. The body of one is a switch, and each place where it hands control back is a case of it. */
#ifndef CO_ROUTINE_H
#define CO_ROUTINE_H

#include "FreeRTOS.h"
#include "queue.h"

typedef void *CoRoutineHandle_t;
typedef void (*crCOROUTINE_CODE)(CoRoutineHandle_t self, UBaseType_t index);

typedef struct corCoRoutineControlBlock {
    crCOROUTINE_CODE pxCoRoutineFunction;
    ListItem_t xGenericListItem, xEventListItem;
    UBaseType_t uxPriority, uxIndex;
    uint16_t uxState;
} CRCB_t;

#define RTOS_RESUME_AT(self) (((CRCB_t *)(self))->uxState)
#define RTOS_HAND_BACK(self, place) RTOS_RESUME_AT(self) = place; return; case place:
#define RTOS_TRANSFER(self, call, queue, item, wait, result) \
    do { \
        if ((*(result) = call(queue, item, wait)) == errQUEUE_BLOCKED) { crSET_STATE0(self) *(result) = call(queue, item, 0); } \
        if (*(result) == errQUEUE_YIELD) { crSET_STATE1(self) *(result) = pdPASS; } \
    } while (0)

#define crSTART(self) switch (RTOS_RESUME_AT(self)) { case 0:
#define crEND() }
#define crSET_STATE0(self) RTOS_HAND_BACK(self, 2 * __LINE__)
#define crSET_STATE1(self) RTOS_HAND_BACK(self, 2 * __LINE__ + 1)
#define crDELAY(self, ticks) do { if ((ticks) > 0) vCoRoutineAddToDelayedList(ticks, NULL); crSET_STATE0(self); } while (0)
#define crQUEUE_SEND(self, queue, item, wait, result) RTOS_TRANSFER(self, xQueueCRSend, queue, item, wait, result)
#define crQUEUE_RECEIVE(self, queue, item, wait, result) RTOS_TRANSFER(self, xQueueCRReceive, queue, item, wait, result)

#include "calls/croutine.h"

#endif
