# yaml-language-server: $schema=./scenario.schema.json
about: A UART interrupt feeds a parser, beside a control loop.
port: cortex-m3
config:
  configCPU_CLOCK_HZ: 72000000
  configTICK_RATE_HZ: 1000
  configTOTAL_HEAP_SIZE: 8192
interrupts:
  uart: { irq: 5, level: 10, every: 500us, jitter: 100us }
deadlines:
  control: 2ms
functions:
  main: |
    bytes = xQueueCreate(8, sizeof(uint8_t));
    xTaskCreate(control, "control", 128, NULL, 3, NULL);
    xTaskCreate(parser, "parser", 128, NULL, 2, NULL);
    vTaskStartScheduler();

  uart: |
    BaseType_t woken = pdFALSE;
    uint8_t byte = 0x55;
    work(200);
    xQueueSendFromISR(bytes, &byte, &woken);
    portYIELD_FROM_ISR(woken);

  # work stands for your own code, and takes that long. A plain number is cycles.
  control: |
    TickType_t lastWake = xTaskGetTickCount();
    for (;;) {
      work(1400us);
      xTaskDelayUntil(&lastWake, pdMS_TO_TICKS(10));
    }

  parser: |
    uint8_t byte;
    for (;;) {
      xQueueReceive(bytes, &byte, portMAX_DELAY);
      work(55us);
    }
duration: 50ms
