about: Tasks of several sizes come and go, and heap_4, which merges what is freed, keeps up.
config: { configCPU_CLOCK_HZ: 1000000, configTOTAL_HEAP_SIZE: 8192 }
heap: { scheme: 4 }
functions:
  main: |
    xTaskCreate(server, "server", 128, NULL, 2, NULL);
    vTaskStartScheduler();

  # Only one job is alive at a time, and each needs a larger stack than the last.
  server: |
    for (uint16_t depth = 200;; depth += 100) {
      xTaskCreate(job, "job", depth, NULL, 1, NULL);
      logValue("free bytes", xPortGetFreeHeapSize());
      vTaskDelay(5ms);
    }

  job: |
    work(3ms);
    vTaskDelete(NULL);
duration: 40ms
