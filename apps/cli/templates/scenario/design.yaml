# yaml-language-server: $schema=./scenario.schema.json
about: A UART interrupt feeds a parser, beside a control loop.
port: cortex-m3
config:
  configCPU_CLOCK_HZ: 72000000
  configTICK_RATE_HZ: 1000
  configTOTAL_HEAP_SIZE: 8192
interrupts:
  uart: { irq: 5, priority: 0xa0, every: 500us, jitter: 100us }
deadlines:
  control: 2ms
functions:
  main:
    - bytes = xQueueCreate(8, 1)
    - xTaskCreate(control, "control", 128, NULL, 3, NULL)
    - xTaskCreate(parser, "parser", 128, NULL, 2, NULL)
    - vTaskStartScheduler()

  uart:
    - work(200)
    - woken = pdFALSE
    - xQueueSendFromISR(bytes, 0x55, &woken)
    - portYIELD_FROM_ISR(woken)

  # work(n) stands for your own code, and takes n cycles.
  control:
    - for (;;)
    - work(100000)
    - xTaskDelayUntil(&lastWake, pdMS_TO_TICKS(10))

  parser:
    - for (;;)
    - xQueueReceive(bytes, &byte, portMAX_DELAY)
    - work(4000)
cycles: 50ms
