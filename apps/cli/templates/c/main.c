// A sensor interrupts every millisecond, and a task takes its readings from a queue.
#include <stdio.h>

#include "FreeRTOS.h"
#include "cmsis.h"
#include "queue.h"
#include "rtos.h"
#include "task.h"

enum { SENSOR_IRQ = 5 };

static QueueHandle_t readings;
volatile uint32_t readingCount;

void IRQ5_Handler(void)
{
    const uint32_t reading = 42;
    BaseType_t woken = pdFALSE;
    xQueueSendFromISR(readings, &reading, &woken);
    portYIELD_FROM_ISR(woken);
}

static void process(void *unused)
{
    for (;;) {
        uint32_t reading;
        xQueueReceive(readings, &reading, portMAX_DELAY);
        work(microseconds(200)); // stands for code that is not written yet
        if (++readingCount % 250 == 0) printf("%lu readings\n", readingCount);
    }
}

int main(void)
{
    readings = xQueueCreate(8, sizeof(uint32_t));
    xTaskCreate(process, "process", 256, NULL, 2, NULL);
    NVIC_SetPriority(SENSOR_IRQ, 10);
    NVIC_EnableIRQ(SENSOR_IRQ);
    raiseEvery(SENSOR_IRQ, milliseconds(1));
    vTaskStartScheduler();
}
