// Designs that look a little like a mistake, and are none.
import { expect, test } from 'vitest';
import { run } from '../fixtures/board';

const SLEEP = 'loop | vTaskDelay(50)';
const GIVE = 'w = pdFALSE | xSemaphoreGiveFromISR(s, &w) | portYIELD_FROM_ISR(w)';

test.each(
  Object.entries({
    'a ring of waits with a time limit in it': {
      main: 'a = xSemaphoreCreateMutex() | b = xSemaphoreCreateMutex()',
      tasks: {
        one: [
          2,
          `xSemaphoreTake(a, 0) | vTaskDelay(1) | xSemaphoreTake(b, 3) | xSemaphoreGive(a) | ${SLEEP}`,
        ],
        two: [2, `xSemaphoreTake(b, 0) | vTaskDelay(2) | xSemaphoreTake(a, EVER) | ${SLEEP}`],
      },
    },
    'a less urgent producer that is preempted while its consumer waits': {
      main: 's = xSemaphoreCreateBinary()',
      tasks: {
        consumer: [3, 'loop | xSemaphoreTake(s, EVER) | work(10)'],
        middle: [2, 'loop | vTaskDelay(2) | work(1500)'],
        producer: [1, 'loop | work(2500) | xSemaphoreGive(s)'],
      },
    },
    'two workers that share one signal': {
      main: 's = xSemaphoreCreateBinary() | xSemaphoreGive(s)',
      tasks: {
        quick: [3, 'vTaskDelay(1) | loop | xSemaphoreTake(s, EVER)'],
        middle: [2, `vTaskDelay(2) | work(3000) | ${SLEEP}`],
        slow: [1, 'loop | xSemaphoreTake(s, EVER) | work(4000)'],
      },
      interrupts: { key: [{ at: [6000] }, GIVE] },
    },
    'a handshake of two semaphores': {
      main: 'empty = xSemaphoreCreateBinary() | full = xSemaphoreCreateBinary() | xSemaphoreGive(empty)',
      tasks: {
        producer: [3, 'loop | xSemaphoreTake(empty, EVER) | work(100) | xSemaphoreGive(full)'],
        middle: [2, 'loop | vTaskDelay(2) | work(700)'],
        consumer: [1, 'loop | xSemaphoreTake(full, EVER) | work(2500) | xSemaphoreGive(empty)'],
      },
    },
    'a task that has used up a primed signal': {
      main: 's = xSemaphoreCreateBinary() | xSemaphoreGive(s)',
      tasks: { app: [1, 'loop | xSemaphoreTake(s, EVER)'] },
    },
    'a holder that sleeps while a less urgent task runs': {
      main: 's = xSemaphoreCreateBinary() | xSemaphoreGive(s)',
      tasks: {
        high: [3, `vTaskDelay(1) | xSemaphoreTake(s, EVER) | xSemaphoreGive(s) | ${SLEEP}`],
        middle: [2, `vTaskDelay(2) | work(1000) | ${SLEEP}`],
        low: [1, `xSemaphoreTake(s, EVER) | vTaskDelay(5) | xSemaphoreGive(s) | ${SLEEP}`],
      },
    },
    'a holder that a more urgent task than the waiter preempts': {
      main: 's = xSemaphoreCreateBinary() | xSemaphoreGive(s)',
      tasks: {
        top: [3, `vTaskDelay(2) | work(3000) | ${SLEEP}`],
        waiter: [2, `vTaskDelay(1) | xSemaphoreTake(s, EVER) | xSemaphoreGive(s) | ${SLEEP}`],
        low: [1, `xSemaphoreTake(s, EVER) | work(2500) | xSemaphoreGive(s) | ${SLEEP}`],
      },
    },
    'no yield for a task that is no more urgent': {
      main: 's = xSemaphoreCreateBinary()',
      tasks: { busy: [2, 'loop | work(5000)'], peer: [2, 'loop | xSemaphoreTake(s, EVER)'] },
      interrupts: { key: [{ at: [1500] }, 'xSemaphoreGiveFromISR(s, NULL)'] },
    },
    'no yield in a cooperative design': {
      config: { configUSE_PREEMPTION: 0 },
      main: 's = xSemaphoreCreateBinary()',
      tasks: { busy: [1, 'loop | work(900) | taskYIELD()'], taker: [2, 'loop | xSemaphoreTake(s, EVER)'] },
      interrupts: { key: [{ at: [1500] }, 'xSemaphoreGiveFromISR(s, NULL)'] },
    },
    'no yield in the tick hook': {
      config: { configUSE_TICK_HOOK: 1 },
      main: 's = xSemaphoreCreateBinary()',
      tasks: { taker: [2, 'loop | xSemaphoreTake(s, EVER)'] },
      functions: { vApplicationTickHook: 'xSemaphoreGiveFromISR(s, NULL)' },
    },
    'a yield that the suspended scheduler puts off': {
      main: 's = xSemaphoreCreateBinary()',
      tasks: {
        taker: [2, 'loop | xSemaphoreTake(s, EVER)'],
        busy: [1, `vTaskSuspendAll() | work(4000) | xTaskResumeAll() | ${SLEEP}`],
      },
      interrupts: { key: [{ at: [1500] }, GIVE] },
    },
    'the kernel suspending itself for a wait that costs time': {
      costs: { queueBlock: 300, contextSwitch: 40, tick: 10, kernelCall: 3 },
      main: 's = xSemaphoreCreateBinary()',
      tasks: { taker: [2, 'loop | xSemaphoreTake(s, 1)'] },
      interrupts: { key: [{ every: 1370 }, GIVE] },
    },
    'a task whose send fails': {
      main: 'q = xQueueCreate(1, 4)',
      tasks: { app: [1, 'loop | xQueueSend(q, 1, 1)'] },
    },
    'a mailbox that an interrupt overwrites': {
      main: 'q = xQueueCreate(1, 4)',
      interrupts: { adc: [{ every: 300 }, 'xQueueOverwriteFromISR(q, 1, NULL)'] },
    },
    'main masking on purpose': {
      main: '__disable_irq() | xQueueCreate(1, 4) | work(3000)',
      interrupts: { i2c: [{ at: [500] }, 'work(5)'] },
    },
    'an interrupt above the ceiling during main': {
      main: 'xQueueCreate(1, 4) | work(3000)',
      interrupts: { motor: [{ at: [500], priority: 0x20 }, 'work(5)'] },
    },
    'a main that takes two seconds after creating a task': {
      cycles: 2_100_000,
      main: 'xTaskCreate(app, "app", 128, NULL, 1, NULL) | work(2000000)',
      functions: { app: SLEEP },
    },
    'an idle task that never runs': { cycles: 1_500_000, tasks: { busy: [1, 'loop | work(90000)'] } },
    'a task that is suspended for two seconds': {
      cycles: 2_100_000,
      tasks: {
        boss: [2, `vTaskSuspend(app_handle) | work(2000000) | vTaskResume(app_handle) | ${SLEEP}`],
        app: [1, SLEEP],
      },
    },
    'a task that leaves its periodic loop': {
      deadlines: { app: 1000 },
      tasks: {
        app: [
          1,
          'xTaskDelayUntil(&wake, 1) | xTaskDelayUntil(&wake, 1) | work(100) | vTaskDelay(8) | loop | work(100) | vTaskDelay(3)',
        ],
      },
    },
    'periods of two lengths': {
      cycles: 18_000,
      tasks: { app: [1, 'loop | xTaskDelayUntil(&wake, 1) | work(7500) | xTaskDelayUntil(&wake, 9)'] },
    },
    'a period across the wrap of the tick count': {
      config: { configUSE_16_BIT_TICKS: 1, configINITIAL_TICK_COUNT: 65530 },
      tasks: { app: [1, 'wake = xTaskGetTickCount() | loop | work(3900) | xTaskDelayUntil(&wake, 4)'] },
    },
    'a deadline for a task that is slow to reach its first wait': {
      deadlines: { app: 500 },
      tasks: { boot: [2, `work(3000) | ${SLEEP}`], app: [1, 'loop | vTaskDelay(2) | work(100)'] },
    },
    'a request for no bytes': { main: 'pvPortMalloc(0)' },
  }),
)('%s', (_, design) => {
  expect(run(design).findings).toEqual([]);
});
