about: Two tasks take two mutexes in opposite orders, while a third carries on.
config: { configCPU_CLOCK_HZ: 1000000 }
functions:
  main: |
    spi = xSemaphoreCreateMutex();
    flash = xSemaphoreCreateMutex();
    xTaskCreate(update, "update", 128, NULL, 3, NULL);
    xTaskCreate(logger, "logger", 128, NULL, 2, NULL);
    xTaskCreate(blink, "blink", 128, NULL, 1, NULL);
    vTaskStartScheduler();

  update: |
    for (;;) {
      vTaskDelay(5ms);
      xSemaphoreTake(flash, portMAX_DELAY);
      work(300us);
      xSemaphoreTake(spi, portMAX_DELAY);
      work(700us);
      xSemaphoreGive(spi);
      xSemaphoreGive(flash);
    }

  logger: |
    for (;;) {
      xSemaphoreTake(spi, portMAX_DELAY);
      work(1500us);
      xSemaphoreTake(flash, portMAX_DELAY);
      work(500us);
      xSemaphoreGive(flash);
      xSemaphoreGive(spi);
      vTaskDelay(2ms);
    }

  blink: |
    for (;;) {
      work(200us);
      vTaskDelay(3ms);
    }
duration: 30ms
