about: A driver starts a transfer and waits for it, but not long enough. Try "rtos explore dma-driver".
interrupts:
  sdio: { irq: 49, level: 7 }
constants:
  # The cure is to allow for the slowest block.
  TIMEOUT: 100ms
globals: SemaphoreHandle_t done;
functions:
  main: |
    done = xSemaphoreCreateBinary();
    xTaskCreate(logger, "logger", 256, NULL, 2, NULL);
    vTaskStartScheduler();

  # A card mostly takes 2 ms for a block, but far longer when it has to erase.
  bool writeBlock(void): |
    markStart("write");
    work(15us);
    raiseAfter(sdio, 2ms, 120ms);
    BaseType_t written = xSemaphoreTake(done, TIMEOUT);
    markEnd("write");
    return written == pdTRUE;

  sdio: |
    BaseType_t woken = pdFALSE;
    xSemaphoreGiveFromISR(done, &woken);
    portYIELD_FROM_ISR(woken);

  logger: |
    for (uint32_t blocks = 1;; blocks++) {
      work(400us);
      configASSERT(writeBlock());
      logValue("blocks", blocks);
      vTaskDelay(20ms);
    }
duration: 200ms
