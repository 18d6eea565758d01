about: Three periodic tasks whose worst response times are those of response-time analysis.
# The load is 81%, above the rate-monotonic bound of 78% for three tasks, and yet every deadline is met.
# Raise the work of "display" to 4100us and it misses its deadline.
config: { configCPU_CLOCK_HZ: 1000000 }
deadlines: { current: 4ms, speed: 6ms, display: 11ms }
functions:
  main: |
    // The shorter the period, the higher the priority.
    xTaskCreate(current, "current", 128, NULL, 3, NULL);
    xTaskCreate(speed, "speed", 128, NULL, 2, NULL);
    xTaskCreate(display, "display", 128, NULL, 1, NULL);
    vTaskStartScheduler();

  current: |
    TickType_t lastWake = 0;
    for (;;) {
      work(1000us);
      xTaskDelayUntil(&lastWake, 4ms);
    }

  speed: |
    TickType_t lastWake = 0;
    for (;;) {
      work(2000us);
      xTaskDelayUntil(&lastWake, 6ms);
    }

  display: |
    TickType_t lastWake = 0;
    for (;;) {
      work(3000us);
      xTaskDelayUntil(&lastWake, 13ms);
    }
# All three periods fit a whole number of times, so the run covers every way in which they meet.
duration: 156ms
