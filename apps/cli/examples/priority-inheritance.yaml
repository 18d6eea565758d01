about: A mutex ends a priority inversion, as its holder inherits the urgent priority.
config: { configCPU_CLOCK_HZ: 1000000 }
functions:
  main: |
    bus = xSemaphoreCreateMutex();
    xTaskCreate(control, "control", 128, NULL, 3, NULL);
    xTaskCreate(radio, "radio", 128, NULL, 2, NULL);
    xTaskCreate(logger, "logger", 128, NULL, 1, NULL);
    vTaskStartScheduler();

  control: |
    for (;;) {
      vTaskDelay(1ms);
      xSemaphoreTake(bus, portMAX_DELAY);
      work(1ms);
      xSemaphoreGive(bus);
      vTaskDelay(100ms);
    }

  # "logger" outranks it for as long as "control" waits for the bus.
  radio: |
    for (;;) {
      vTaskDelay(2ms);
      work(10ms);
      vTaskDelay(100ms);
    }

  logger: |
    for (;;) {
      xSemaphoreTake(bus, portMAX_DELAY);
      work(4ms);
      xSemaphoreGive(bus);
      vTaskDelay(100ms);
    }
duration: 20ms
