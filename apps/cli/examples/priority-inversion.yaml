about: A binary semaphore as a lock lets a middling task hold up an urgent one.
config: { configCPU_CLOCK_HZ: 1000000 }
functions:
  main:
    - bus = xSemaphoreCreateBinary()
    - xSemaphoreGive(bus)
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

  # It never touches the bus, yet "control" has to wait for it.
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
