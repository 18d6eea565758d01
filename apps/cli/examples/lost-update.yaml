about: A count is lost if a pulse lands in one cycle of 100,000. Try "rtos explore lost-update".
config: { configCPU_CLOCK_HZ: 1000000 }
interrupts:
  pulse: { irq: 5, priority: 0xa0, at: [100], jitter: 100ms }
functions:
  main:
    - xTaskCreate(meter, "meter", 128, NULL, 1, NULL)
    - vTaskStartScheduler()

  pulse:
    - count = add(count, 1)

  meter:
    - work(41000)
    # count++ is a load, an add and a store. The cure is a critical section around these three lines.
    - loaded = count
    - work(1)
    - count = add(loaded, 1)
    - vTaskDelay(70)
    - both = equal(count, 2)
    - configASSERT(both)
    - vTaskDelete(NULL)
cycles: 120ms
