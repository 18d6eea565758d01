about: A retry hides a race, until two interrupts each hit a window. Try "rtos explore two-interrupts".
config: { configCPU_CLOCK_HZ: 1000000 }
interrupts:
  adc: { irq: 5, priority: 0xa0, at: [100], jitter: 40ms }
  dma: { irq: 6, priority: 0xb0, at: [200], jitter: 40ms }
functions:
  main:
    - xTaskCreate(reader, "reader", 128, NULL, 1, NULL)
    - vTaskStartScheduler()

  # Each writes both halves of a sample, which are always equal.
  adc:
    - work(20)
    - low = add(low, 1)
    - high = add(high, 1)
  dma:
    - work(35)
    - low = add(low, 1)
    - high = add(high, 1)

  # Reads the halves, and if they differ, reads them once more. The cure is to retry until they agree.
  reader:
    - work(17000)
    - first = low
    - work(2)
    - second = high
    - whole = equal(first, second)
    - if (!whole) work(60)
    - if (!whole) first = low
    - if (!whole) work(2)
    - if (!whole) second = high
    - whole = equal(first, second)
    - configASSERT(whole)
    - vTaskDelete(NULL)
cycles: 50ms
