// Compiled firmware: an interrupt hands its samples to a task through a queue.
#include <stdlib.h>

#include "FreeRTOS.h"
#include "cmsis.h"
#include "queue.h"
#include "rtos.h"
#include "task.h"

enum { ADC_IRQ = 18 };

static QueueHandle_t samples;
volatile int32_t average;

// The handler does as little as it can, and asks for a switch so that the task runs as it returns.
void IRQ18_Handler(void)
{
    static uint32_t noise = 1;
    noise = noise * 1664525 + 1013904223;
    const uint16_t sample = 2000 + (noise >> 24);
    BaseType_t woken = pdFALSE;
    xQueueSendFromISR(samples, &sample, &woken);
    portYIELD_FROM_ISR(woken);
}

static void filter(void *unused)
{
    for (;;) {
        uint16_t sample;
        xQueueReceive(samples, &sample, portMAX_DELAY);
        average += (sample - average) >> 2;
        logValue("average", average);
        work(microseconds(750)); // stands for code that is not written yet
    }
}

static void display(void *unused)
{
    TickType_t lastRefresh = xTaskGetTickCount();
    for (int refresh = 0; refresh < 2; refresh++) {
        work(milliseconds(4));
        print(average > 1500 ? "the reading has settled\n" : "the reading is rising\n");
        xTaskDelayUntil(&lastRefresh, pdMS_TO_TICKS(10));
    }
    exit(0);
}

int main(void)
{
    samples = xQueueCreate(4, sizeof(uint16_t));
    xTaskCreate(filter, "filter", 128, NULL, 3, NULL);
    xTaskCreate(display, "display", 128, NULL, 1, NULL);
    NVIC_SetPriority(ADC_IRQ, 10);
    NVIC_EnableIRQ(ADC_IRQ);
    raiseEvery(ADC_IRQ, microseconds(2500));
    vTaskStartScheduler();
}
