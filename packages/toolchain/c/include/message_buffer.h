/* Message buffers, which are stream buffers that keep the length of each message. */
#ifndef FREERTOS_MESSAGE_BUFFER_H
#define FREERTOS_MESSAGE_BUFFER_H

#include "FreeRTOS.h"
#include "stream_buffer.h"

typedef StreamBufferHandle_t MessageBufferHandle_t;

#include "calls/message_buffer.h"

#endif
