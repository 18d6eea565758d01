about: A count is lost if a pulse lands in one cycle of 100,000. Try "rtos explore lost-update".
config: { configCPU_CLOCK_HZ: 1000000 }
interrupts:
  pulse: { irq: 5, level: 10, at: [100], jitter: 100ms }
globals: volatile uint32_t count;
functions:
  main: |
    xTaskCreate(meter, "meter", 128, NULL, 1, NULL);
    vTaskStartScheduler();

  pulse: |
    count++;

  meter: |
    work(41ms);
    // count++ is a load, an add and a store. The cure is a critical section around these three lines.
    uint32_t loaded = count;
    work(1);
    count = loaded + 1;
    vTaskDelay(70ms);
    configASSERT(count == 2);
    vTaskDelete(NULL);
duration: 120ms
