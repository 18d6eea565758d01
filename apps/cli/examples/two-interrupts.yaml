about: A retry hides a race, until two interrupts each hit a window. Try "rtos explore two-interrupts".
config: { configCPU_CLOCK_HZ: 1000000 }
interrupts:
  adc: { irq: 5, level: 10, at: [100], jitter: 40ms }
  dma: { irq: 6, level: 11, at: [200], jitter: 40ms }
globals: volatile uint32_t low, high;
functions:
  main: |
    xTaskCreate(reader, "reader", 128, NULL, 1, NULL);
    vTaskStartScheduler();

  # Each writes both halves of a sample, which are always equal.
  adc: |
    work(20us);
    low++;
    high++;
  dma: |
    work(35us);
    low++;
    high++;

  bool readWhole(void): |
    uint32_t first = low;
    work(2);
    return first == high;

  # If the halves differ, it reads them once more. The cure is to retry until they agree.
  reader: |
    work(17ms);
    if (!readWhole()) {
      work(60us);
      configASSERT(readWhole());
    }
    vTaskDelete(NULL);
duration: 50ms
