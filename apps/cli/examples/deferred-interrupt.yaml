about: An interrupt hands its work to a task through a binary semaphore.
config: { configCPU_CLOCK_HZ: 8000000 }
costs: { contextSwitch: 84, interruptEntry: 12, interruptExit: 10 }
interrupts:
  adc: { irq: 18, level: 10, every: 2500us, first: 1300us }
functions:
  main: |
    sampleReady = xSemaphoreCreateBinary();
    xTaskCreate(filter, "filter", 256, NULL, 3, NULL);
    xTaskCreate(display, "display", 256, NULL, 1, NULL);
    vTaskStartScheduler();

  # The handler does as little as it can, and asks for a switch so that the task runs as it returns.
  adc: |
    BaseType_t woken = pdFALSE;
    work(50us);
    xSemaphoreGiveFromISR(sampleReady, &woken);
    portYIELD_FROM_ISR(woken);

  filter: |
    for (;;) {
      xSemaphoreTake(sampleReady, portMAX_DELAY);
      work(750us);
    }

  display: |
    TickType_t lastRefresh = 0;
    for (;;) {
      work(4ms);
      xTaskDelayUntil(&lastRefresh, 10ms);
    }
duration: 20ms
