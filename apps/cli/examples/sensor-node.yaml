about: A small product with nested interrupts, two queues and a shared bus, and a deadline that it misses.
config: { configCPU_CLOCK_HZ: 8000000, configTOTAL_HEAP_SIZE: 10240 }
costs: { contextSwitch: 84, interruptEntry: 12, interruptExit: 10 }
interrupts:
  adc: { irq: 18, priority: 0x60, every: 1900us, first: 900us }
  uart: { irq: 37, priority: 0xa0, every: 6300us, first: 2700us }
deadlines: { control: 2ms }
functions:
  main:
    - samples = xQueueCreate(6, 2)
    - commands = xQueueCreate(4, 1)
    - spi = xSemaphoreCreateMutex()
    - xTaskCreate(control, "control", 192, NULL, 4, NULL)
    - xTaskCreate(shell, "shell", 256, NULL, 3, NULL)
    - xTaskCreate(filter, "filter", 256, NULL, 2, NULL)
    - xTaskCreate(logger, "logger", 384, NULL, 1, NULL)
    - vTaskStartScheduler()

  adc:
    - work(700)
    - reading = add(reading, 37)
    - adcWoke = pdFALSE
    - xQueueSendFromISR(samples, reading, &adcWoke)
    - portYIELD_FROM_ISR(adcWoke)

  uart:
    - work(2400)
    - uartWoke = pdFALSE
    - xQueueSendFromISR(commands, 13, &uartWoke)
    - portYIELD_FROM_ISR(uartWoke)

  control:
    - useStack(240)
    - for (;;)
    - xSemaphoreTake(spi, portMAX_DELAY)
    - work(5000)
    - xSemaphoreGive(spi)
    - xTaskDelayUntil(&lastStep, 5)

  shell:
    - useStack(410)
    - for (;;)
    - xQueueReceive(commands, &command, portMAX_DELAY)
    - reply = pvPortMalloc(900)
    - work(5500)
    - vPortFree(reply)

  filter:
    - useStack(320)
    - for (;;)
    - xQueueReceive(samples, &sample, portMAX_DELAY)
    - work(2600)

  # It holds the bus for a whole page. The mutex lends it the priority of "control", which still has to wait.
  logger:
    - useStack(700)
    - for (;;)
    - vTaskDelay(7)
    - page = pvPortMalloc(2048)
    - xSemaphoreTake(spi, portMAX_DELAY)
    - work(26000)
    - xSemaphoreGive(spi)
    - vPortFree(page)
cycles: 30ms
