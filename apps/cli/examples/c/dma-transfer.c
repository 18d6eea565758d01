// C, built as it is run: a driver starts a transfer, and sleeps until its interrupt says that it is done.
#include <stdio.h>
#include <stdlib.h>

#include "FreeRTOS.h"
#include "cmsis.h"
#include "rtos.h"
#include "task.h"

enum { DMA_IRQ = 11 };

static TaskHandle_t waiter;

void IRQ11_Handler(void)
{
    BaseType_t woken = pdFALSE;
    vTaskNotifyGiveFromISR(waiter, &woken);
    portYIELD_FROM_ISR(woken);
}

// A card mostly takes 2 ms, and now and then far longer. "rtos explore" tries the whole range.
static BaseType_t writeBlock(void)
{
    waiter = xTaskGetCurrentTaskHandle();
    markStart("write");
    raiseAfter(DMA_IRQ, milliseconds(2), milliseconds(120));
    const BaseType_t done = ulTaskNotifyTake(pdTRUE, pdMS_TO_TICKS(250)) > 0;
    markEnd("write");
    return done;
}

static void logger(void *unused)
{
    for (int block = 0; block < 5; block++) {
        work(microseconds(600));
        if (!writeBlock()) exit(1);
        printf("block %d is written at tick %lu\n", block, xTaskGetTickCount());
    }
    exit(0);
}

int main(void)
{
    xTaskCreate(logger, "logger", 256, NULL, 1, NULL);
    NVIC_SetPriority(DMA_IRQ, 6);
    NVIC_EnableIRQ(DMA_IRQ);
    vTaskStartScheduler();
}
