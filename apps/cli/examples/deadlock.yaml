about: Two tasks take two mutexes in opposite orders, while a third carries on.
config: { configCPU_CLOCK_HZ: 1000000 }
functions:
  main:
    - spi = xSemaphoreCreateMutex()
    - flash = xSemaphoreCreateMutex()
    - xTaskCreate(update, "update", 128, NULL, 3, NULL)
    - xTaskCreate(logger, "logger", 128, NULL, 2, NULL)
    - xTaskCreate(blink, "blink", 128, NULL, 1, NULL)
    - vTaskStartScheduler()

  update:
    - for (;;)
    - vTaskDelay(5)
    - xSemaphoreTake(flash, portMAX_DELAY)
    - work(300)
    - xSemaphoreTake(spi, portMAX_DELAY)
    - work(700)
    - xSemaphoreGive(spi)
    - xSemaphoreGive(flash)

  logger:
    - for (;;)
    - xSemaphoreTake(spi, portMAX_DELAY)
    - work(1500)
    - xSemaphoreTake(flash, portMAX_DELAY)
    - work(500)
    - xSemaphoreGive(flash)
    - xSemaphoreGive(spi)
    - vTaskDelay(2)

  blink:
    - for (;;)
    - work(200)
    - vTaskDelay(3)
cycles: 30ms
