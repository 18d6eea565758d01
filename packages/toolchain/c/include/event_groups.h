/* Event groups. */
#ifndef EVENT_GROUPS_H
#define EVENT_GROUPS_H

#include "FreeRTOS.h"
#include "timers.h"

typedef struct EventGroupDef_t *EventGroupHandle_t;
typedef TickType_t EventBits_t;

/* The top byte is the kernel's own. */
#define eventEVENT_BITS_CONTROL_BYTES ((EventBits_t)~(portMAX_DELAY >> 8))

#include "calls/event_groups.h"

#endif
