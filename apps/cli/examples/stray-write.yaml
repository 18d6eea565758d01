about: A logger writes one word too many, over the motor's limit. Try it with "--port cortex-m3-mpu".
constants:
  LOG_WORDS: 16
globals: |
  uint32_t log, limit;
functions:
  main: |
    log = reserve("log", 4 * LOG_WORDS);
    limit = reserve("limit", 32);
    writeWord(limit, 1500);
    xTaskCreateRestricted(logger, "logger", 128, NULL, 1, NULL, memoryRegion(log, 4 * LOG_WORDS, portMPU_REGION_READ_WRITE));
    xTaskCreateRestricted(motor, "motor", 128, NULL, 2, NULL, memoryRegion(limit, 32, portMPU_REGION_READ_ONLY));
    vTaskStartScheduler();

  logger: |
    for (;;) {
      // The cure is < for <=.
      for (int i = 0; i <= LOG_WORDS; i++) {
        work(50us);
        writeWord(log + 4 * i, 9000 + i);
        vTaskDelay(1);
      }
    }

  motor: |
    for (;;) {
      logValue("rpm limit", readWord(limit));
      work(300us);
      vTaskDelay(5);
    }
duration: 30ms
