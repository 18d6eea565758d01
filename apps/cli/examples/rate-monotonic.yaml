about: Three periodic tasks whose worst response times are those of response-time analysis.
# The load is 81%, above the rate-monotonic bound of 78% for three tasks, and yet every deadline is met.
# Raise the work of "display" to 4100 and it misses its deadline.
config: { configCPU_CLOCK_HZ: 1000000 }
deadlines: { current: 4ms, speed: 6ms, display: 11ms }
functions:
  main:
    # The shorter the period, the higher the priority.
    - xTaskCreate(current, "current", 128, NULL, 3, NULL)
    - xTaskCreate(speed, "speed", 128, NULL, 2, NULL)
    - xTaskCreate(display, "display", 128, NULL, 1, NULL)
    - vTaskStartScheduler()

  current:
    - for (;;)
    - work(1000)
    - xTaskDelayUntil(&currentWake, 4)

  speed:
    - for (;;)
    - work(2000)
    - xTaskDelayUntil(&speedWake, 6)

  display:
    - for (;;)
    - work(3000)
    - xTaskDelayUntil(&displayWake, 13)
# All three periods fit a whole number of times, so the run covers every way in which they meet.
cycles: 156ms
