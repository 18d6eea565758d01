about: A mutex ends a priority inversion, as its holder inherits the urgent priority.
config: { configCPU_CLOCK_HZ: 1000000 }
functions:
  main:
    - bus = xSemaphoreCreateMutex()
    - xTaskCreate(control, "control", 128, NULL, 3, NULL)
    - xTaskCreate(radio, "radio", 128, NULL, 2, NULL)
    - xTaskCreate(logger, "logger", 128, NULL, 1, NULL)
    - vTaskStartScheduler()

  control:
    - for (;;)
    - vTaskDelay(1)
    - xSemaphoreTake(bus, portMAX_DELAY)
    - work(1000)
    - xSemaphoreGive(bus)
    - vTaskDelay(100)

  # "logger" outranks it for as long as "control" waits for the bus.
  radio:
    - for (;;)
    - vTaskDelay(2)
    - work(10000)
    - vTaskDelay(100)

  logger:
    - for (;;)
    - xSemaphoreTake(bus, portMAX_DELAY)
    - work(4000)
    - xSemaphoreGive(bus)
    - vTaskDelay(100)
cycles: 20ms
