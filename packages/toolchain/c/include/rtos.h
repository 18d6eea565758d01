/* What a design needs beyond FreeRTOS: time for code that is not written yet, devices that interrupt, and marks for the trace. */
#ifndef RTOS_H
#define RTOS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
void rtosWork(uint32_t leastCycles, uint32_t mostCycles);
void rtosRaiseAfter(int irq, uint32_t leastCycles, uint32_t mostCycles);
void rtosRaiseEvery(int irq, uint32_t periodCycles, uint32_t jitterCycles);
void rtosLogValue(const char *name, int32_t value);
void rtosMark(const char *name);
void rtosMarkStart(const char *name);
void rtosMarkEnd(const char *name);
void rtosPrint(const char *text);
#ifdef __cplusplus
}
#endif

#define RTOS_FIRST_TWO(first, second, ...) first, second

/* Times are in cycles. These need FreeRTOS.h, for the clock. */
#define microseconds(count) ((uint32_t)((uint64_t)(count) * configCPU_CLOCK_HZ / 1000000u))
#define milliseconds(count) microseconds((count) * 1000ull)

/* work(cycles) takes that much processor time. With work(least, most), a plain run takes the least and exploring tries the rest. */
#define work(...) rtosWork(RTOS_FIRST_TWO(__VA_ARGS__, 0, 0))

/* raiseAfter(irq, cycles) or raiseAfter(irq, least, most) makes a line pending once, as a device does when its transfer ends. */
#define raiseAfter(irq, ...) rtosRaiseAfter(irq, RTOS_FIRST_TWO(__VA_ARGS__, 0, 0))

/* raiseEvery(irq, period) or raiseEvery(irq, period, jitter) makes a line pending again and again, from one period on. */
#define raiseEvery(irq, ...) rtosRaiseEvery(irq, RTOS_FIRST_TWO(__VA_ARGS__, 0, 0))

/* A named value, a moment, and the two ends of an interval. They reach traces and statistics. */
#define logValue(name, value) rtosLogValue(name, value)
#define mark(name) rtosMark(name)
#define markStart(name) rtosMarkStart(name)
#define markEnd(name) rtosMarkEnd(name)

/* Writes to the console, with no C library. */
#define print(text) rtosPrint(text)

#endif
