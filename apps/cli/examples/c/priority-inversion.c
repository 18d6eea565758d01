// Compiled firmware: a binary semaphore as a lock lets a middling task hold up an urgent one.
#include <stdlib.h>

#include "FreeRTOS.h"
#include "rtos.h"
#include "semphr.h"
#include "task.h"

static SemaphoreHandle_t bus;

static void useBus(uint32_t cycles)
{
    xSemaphoreTake(bus, portMAX_DELAY);
    work(cycles);
    xSemaphoreGive(bus);
}

static void control(void *unused)
{
    vTaskDelay(1);
    useBus(milliseconds(1));
    print("control has had the bus\n");
    vTaskDelay(3);
    exit(0);
}

// It never touches the bus, yet "control" has to wait for it.
static void radio(void *unused)
{
    for (vTaskDelay(2);; vTaskDelay(100)) work(milliseconds(10));
}

static void logger(void *unused)
{
    for (;; vTaskDelay(100)) useBus(milliseconds(4));
}

int main(void)
{
    bus = xSemaphoreCreateBinary(); // xSemaphoreCreateMutex, with no give after it, is the cure
    xSemaphoreGive(bus);
    xTaskCreate(control, "control", 128, NULL, 3, NULL);
    xTaskCreate(radio, "radio", 128, NULL, 2, NULL);
    xTaskCreate(logger, "logger", 128, NULL, 1, NULL);
    vTaskStartScheduler();
}
