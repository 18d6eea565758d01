about: A small product with nested interrupts, two queues and a shared bus, and a deadline that it misses.
config: { configCPU_CLOCK_HZ: 8000000, configTOTAL_HEAP_SIZE: 10240 }
costs: { contextSwitch: 84, interruptEntry: 12, interruptExit: 10 }
interrupts:
  adc: { irq: 18, level: 6, every: 1900us, first: 900us }
  uart: { irq: 37, level: 10, every: 6300us, first: 2700us }
deadlines: { control: 2ms }
functions:
  main: |
    samples = xQueueCreate(6, sizeof(uint16_t));
    commands = xQueueCreate(4, sizeof(char));
    spi = xSemaphoreCreateMutex();
    xTaskCreate(control, "control", 192, NULL, 4, NULL);
    xTaskCreate(shell, "shell", 256, NULL, 3, NULL);
    xTaskCreate(filter, "filter", 256, NULL, 2, NULL);
    xTaskCreate(logger, "logger", 384, NULL, 1, NULL);
    vTaskStartScheduler();

  adc: |
    static uint16_t reading;
    BaseType_t woken = pdFALSE;
    work(700);
    reading += 37;
    xQueueSendFromISR(samples, &reading, &woken);
    portYIELD_FROM_ISR(woken);

  uart: |
    BaseType_t woken = pdFALSE;
    work(300us);
    xQueueSendFromISR(commands, '\r', &woken);
    portYIELD_FROM_ISR(woken);

  control: |
    TickType_t lastStep = 0;
    useStack(240);
    for (;;) {
      xSemaphoreTake(spi, portMAX_DELAY);
      work(625us);
      xSemaphoreGive(spi);
      xTaskDelayUntil(&lastStep, 5ms);
    }

  shell: |
    char command;
    useStack(410);
    for (;;) {
      xQueueReceive(commands, &command, portMAX_DELAY);
      void *reply = pvPortMalloc(900);
      work(5500);
      vPortFree(reply);
    }

  filter: |
    uint16_t sample;
    useStack(320);
    for (;;) {
      xQueueReceive(samples, &sample, portMAX_DELAY);
      work(325us);
    }

  # It holds the bus for a whole page. The mutex lends it the priority of "control", which still has to wait.
  logger: |
    useStack(700);
    for (;;) {
      vTaskDelay(7ms);
      void *page = pvPortMalloc(2048);
      xSemaphoreTake(spi, portMAX_DELAY);
      work(3250us);
      xSemaphoreGive(spi);
      vPortFree(page);
    }
duration: 30ms
