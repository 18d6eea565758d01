// The calls that no recording makes. After a statement, `// = …` gives the values of its line in the call log.
import { createSystem } from '@rtos/system';
import { expect, test } from 'vitest';
import { recordings } from '../../../../tooling/test/recordings';
import { callLog, scenarioDesign } from '../index';
import { CALLS } from './index';

const STATIC = {
  configSUPPORT_STATIC_ALLOCATION: 1,
  configUSE_TIMERS: 1,
  configUSE_SB_COMPLETED_CALLBACK: 1,
};
const TRACE = {
  configUSE_TRACE_FACILITY: 1,
  configUSE_STATS_FORMATTING_FUNCTIONS: 1,
  configGENERATE_RUN_TIME_STATS: 1,
};

/** `test` is a task of priority 1, and `device` is a handler on line 1. A tick is 1,000 cycles. */
const CASES = {
  'arithmetic, masks and registers': {
    test: `
      add(0xffffffff, 3) // = 2
      subtract(1, 2) // = 4294967295
      less(1, 2) // = 1
      pdTICKS_TO_MS(7) // = 7
      configASSERT(1)
      xPortIsInsideInterrupt() // = 0
      NVIC_SetPriority(1, 6)
      readWord(0xe000e400) // = 24576
      portENTER_CRITICAL()
      writeWord(0xe000e200, 2)
      portSET_INTERRUPT_MASK_FROM_ISR() // = 80
      portCLEAR_INTERRUPT_MASK_FROM_ISR(80)
      equal(runs, 0) // = 1
      portEXIT_CRITICAL()
      taskDISABLE_INTERRUPTS()
      NVIC_SetPendingIRQ(1)
      equal(runs, 1) // = 1
      taskENABLE_INTERRUPTS()
      portDISABLE_INTERRUPTS()
      NVIC_SetPendingIRQ(1)
      equal(runs, 2) // = 1
      portENABLE_INTERRUPTS()
      portYIELD()
      equal(runs, 3) // = 1`,
    device: `
      runs = add(runs, 1)
      xPortIsInsideInterrupt() // = 1
      portEND_SWITCHING_ISR(pdFALSE)`,
  },
  'delays and timeouts': {
    test: `
      vTaskSetTimeOutState(&timeout)
      left = 10
      vTaskDelayUntil(&wake, 4) // = 4
      xTaskCheckForTimeOut(&timeout, &left) // = 0 0 6
      work(7000)
      xTaskCheckForTimeOut(&timeout, &left) // = 1 0 0
      xTaskPeriodicDelay(&wake, 3) // = 2 10
      xTaskGetTickCount() // = 13`,
  },
  'what a task has': {
    config: { ...TRACE, configUSE_APPLICATION_TASK_TAG: 1, configNUM_THREAD_LOCAL_STORAGE_POINTERS: 1 },
    test: `
      me = xTaskGetCurrentTaskHandle() // = 536871440
      xTaskGetHandle("test") // = 536871440
      idle = xTaskGetIdleTaskHandle()
      pcTaskGetName(idle) // = "IDLE"
      useStack(40)
      uxTaskGetStackHighWaterMark(NULL) // = 100
      uxTaskGetStackHighWaterMark2(idle) // = 110
      vTaskSetTaskNumber(me, 9)
      vTaskSetTaskNumber(NULL, 8)
      uxTaskGetTaskNumber(me) // = 9
      nobody = 0
      uxTaskGetTaskNumber(nobody) // = 0
      vTaskSetApplicationTaskTag(NULL, 5)
      xTaskGetApplicationTaskTag(me) // = 5
      vTaskSetThreadLocalStoragePointer(NULL, 0, 6)
      pvTaskGetThreadLocalStoragePointer(me, 0) // = 6
      pvTaskGetThreadLocalStoragePointer(me, 1) // = 0
      NVIC_SetPendingIRQ(1)`,
    device: `
      xTaskGetApplicationTaskTagFromISR(me) // = 5
      uxTaskPriorityGetFromISR(me) // = 1
      uxTaskBasePriorityGetFromISR(idle) // = 0`,
  },
  'status and run time': {
    config: { ...TRACE, configMAX_TASK_NAME_LEN: 5 },
    test: `
      work(500)
      vTaskDelay(2)
      ulTaskGetRunTimeCounter(NULL) // = 500
      ulTaskGetRunTimePercent(NULL) // = 25
      ulTaskGetIdleRunTimeCounter() // = 1500
      ulTaskGetIdleRunTimePercent() // = 75
      vTaskGetInfo(NULL) // = 536871440 1 0 1 1 500 536870920 110
      uxTaskGetSystemState() // = 2 536871440 1 0 1 1 500 536870920 110 536872056 2 1 0 0 1500 536871536 110
      vTaskList() // = "test\\tX\\t1\\t110\\t1\\r\\nIDLE\\tR\\t0\\t110\\t2\\r\\n"
      vTaskListTasks() // = "test\\tX\\t1\\t110\\t1\\r\\nIDLE\\tR\\t0\\t110\\t2\\r\\n"
      vTaskGetRunTimeStats() // = "test\\t500\\t\\t25%\\r\\nIDLE\\t1500\\t\\t75%\\r\\n"
      vTaskGetRunTimeStatistics() // = "test\\t500\\t\\t25%\\r\\nIDLE\\t1500\\t\\t75%\\r\\n"
      uxTaskCallForEachTask(visit, 10, &total) // = 2 2000
      equal(sum, 21) // = 1`,
    visit: `
      sum = add(sum, eState)
      sum = add(sum, pvContext)`,
  },
  'indexed notifications': {
    config: { configTASK_NOTIFICATION_ARRAY_ENTRIES: 2 },
    test: `
      me = xTaskGetCurrentTaskHandle()
      NVIC_SetPendingIRQ(1)
      xTaskNotifyAndQueryIndexed(me, 1, 0, eIncrement, &before) // = 1 6
      ulTaskNotifyValueClearIndexed(NULL, 1, 1) // = 7
      xTaskNotifyStateClearIndexed(NULL, 1) // = 1
      xTaskNotifyWaitIndexed(1, 0, 0, &value, 0) // = 0 6
      xTaskNotifyWait(0, 0, &value, 0) // = 1 9`,
    device: `
      xTaskNotifyIndexedFromISR(me, 1, 2, eSetBits, NULL) // = 1
      xTaskNotifyAndQueryIndexedFromISR(me, 1, 4, eSetBits, &before, NULL) // = 1 2
      xTaskNotifyAndQueryFromISR(me, 9, eSetValueWithOverwrite, &before, &woken) // = 1 0 0`,
  },
  'queues, semaphores and the registry': {
    config: { configQUEUE_REGISTRY_SIZE: 1 },
    test: `
      q = xQueueCreate(2, 1)
      set = xQueueCreateSet(2)
      xQueueAddToSet(q, set)
      xQueueRemoveFromSet(q, set) // = 1
      xQueueAddToSet(q, set) // = 1
      uxQueueGetQueueLength(q) // = 2
      uxQueueGetQueueItemSize(q) // = 1
      xQueueSendToBack(q, 0x1ff, 0) // = 1
      mutex = xSemaphoreCreateMutex()
      xSemaphoreTake(mutex, 0)
      NVIC_SetPendingIRQ(1)
      equal(member, q) // = 1
      item = 0x200
      xQueueReceive(q, &item, 0) // = 1 767
      vQueueAddToRegistry(q, "bytes")
      pcQueueGetName(q) // = "bytes"
      vQueueUnregisterQueue(q)
      pcQueueGetName(q) // = 0
      before = xPortGetFreeHeapSize()
      vSemaphoreDelete(mutex)
      after = xPortGetFreeHeapSize()
      subtract(after, before) // = 88`,
    device: `
      xQueueIsQueueEmptyFromISR(q) // = 0
      xQueueIsQueueFullFromISR(q) // = 0
      xQueueSendToBackFromISR(q, 2, NULL) // = 1
      xQueueIsQueueFullFromISR(q) // = 1
      member = xQueueSelectFromSetFromISR(set)
      uxSemaphoreGetCountFromISR(mutex) // = 0
      xSemaphoreGetMutexHolderFromISR(mutex) // = 536871440`,
  },
  'timers and event groups': {
    config: { configUSE_TIMERS: 1 },
    test: `
      timer = xTimerCreate("blink", 2, pdTRUE, 7, expired)
      pcTimerGetName(timer) // = "blink"
      xTimerGetReloadMode(timer) // = 1
      uxTimerGetReloadMode(timer) // = 1
      daemon = xTimerGetTimerDaemonTaskHandle()
      pcTaskGetName(daemon) // = "Tmr Svc"
      group = xEventGroupCreate()
      xTimerStart(timer, 0)
      xEventGroupWaitBits(group, 1, pdFALSE, pdFALSE, 9) // = 0
      xTaskGetTickCount() // = 2
      pvTimerGetTimerID(timer) // = 8`,
    expired: `
      vTimerSetTimerID(xTimer, 8)
      vEventGroupDelete(group)`,
  },
  'static objects': {
    config: STATIC,
    test: `
      free = xPortGetFreeHeapSize()
      task = xTaskCreateStatic(sleeper, "sleeper", 64, NULL, 2, stack, &buffer)
      xTaskGetStaticBuffers(NULL, &storage, &block) // = 0 0 0
      xTaskGetStaticBuffers(task, &storage, &block)
      subtract(block, storage) // = 256
      q = xQueueCreateStatic(2, 4, items, &buffer)
      xQueueGetStaticBuffers(q, &storage, &block)
      subtract(storage, q) // = 76
      binary = xSemaphoreCreateBinaryStatic(&buffer)
      xSemaphoreGetStaticBuffer(binary, &block)
      equal(block, binary) // = 1
      counting = xSemaphoreCreateCountingStatic(3, 2, &buffer)
      uxSemaphoreGetCount(counting) // = 2
      mutex = xSemaphoreCreateMutexStatic(&buffer)
      xSemaphoreTake(mutex, 0) // = 1
      recursive = xSemaphoreCreateRecursiveMutexStatic(&buffer)
      xSemaphoreTakeRecursive(recursive, 0) // = 1
      set = xQueueCreateSetStatic(2, items, &buffer)
      xQueueAddToSet(q, set) // = 1
      group = xEventGroupCreateStatic(&buffer)
      xEventGroupGetStaticBuffer(group, &block)
      equal(block, group) // = 1
      timer = xTimerCreateStatic("timer", 5, pdFALSE, 0, sleeper, &buffer)
      xTimerGetStaticBuffer(timer, &block)
      equal(block, timer) // = 1
      stream = xStreamBufferCreateStatic(8, 1, bytes, &buffer)
      xStreamBufferGetStaticBuffers(stream, &storage, &block)
      subtract(storage, block) // = 44
      batches = xStreamBatchingBufferCreateStatic(8, 2, bytes, &buffer)
      xStreamBufferSpacesAvailable(batches) // = 7
      messages = xMessageBufferCreateStatic(8, bytes, &buffer)
      xMessageBufferGetStaticBuffers(messages, &storage, &block)
      equal(block, messages) // = 1
      left = xPortGetFreeHeapSize()
      equal(left, free) // = 1`,
    sleeper: 'vTaskSuspend(NULL)',
  },
  'numbers and types': {
    config: { configUSE_TRACE_FACILITY: 1, configUSE_TIMERS: 1 },
    test: `
      q = xSemaphoreCreateBinary()
      ucQueueGetQueueType(q) // = 3
      vQueueSetQueueNumber(q, 1)
      uxQueueGetQueueNumber(q) // = 1
      group = xEventGroupCreate()
      vEventGroupSetNumber(group, 2)
      uxEventGroupGetNumber(group) // = 2
      timer = xTimerCreate("timer", 5, pdFALSE, 0, device)
      vTimerSetTimerNumber(timer, 3)
      uxTimerGetTimerNumber(timer) // = 3
      messages = xMessageBufferCreate(8)
      ucStreamBufferGetStreamBufferType(messages) // = 1
      vStreamBufferSetStreamBufferNumber(messages, 4)
      uxStreamBufferGetStreamBufferNumber(messages) // = 4`,
  },
  buffers: {
    config: { configTASK_NOTIFICATION_ARRAY_ENTRIES: 2 },
    test: `
      free = xPortGetFreeHeapSize()
      batches = xStreamBatchingBufferCreate(3, 2)
      vStreamBufferSetStreamBufferNotificationIndex(batches, 1)
      uxStreamBufferGetStreamBufferNotificationIndex(batches) // = 1
      xStreamBufferSend(batches, 1, 2, 0) // = 2
      xStreamBufferReceive(batches, &sum, 8, 1) // = 0 0
      xStreamBufferSend(batches, 3, 9, 0) // = 1
      xStreamBufferIsFull(batches) // = 1
      messages = xMessageBufferCreate(10)
      xMessageBufferSend(messages, 1, 2, 0)
      xMessageBufferSpaceAvailable(messages) // = 4
      xMessageBufferIsFull(messages) // = 1
      xStreamBufferNextMessageLengthBytes(messages) // = 2
      NVIC_SetPendingIRQ(1)
      xStreamBufferIsEmpty(batches) // = 1
      xMessageBufferIsEmpty(messages) // = 1
      vStreamBufferDelete(batches)
      vMessageBufferDelete(messages)
      left = xPortGetFreeHeapSize()
      equal(left, free) // = 1`,
    device: `
      xStreamBufferResetFromISR(batches) // = 1
      xMessageBufferResetFromISR(messages) // = 1`,
  },
  'buffer callbacks': {
    config: STATIC,
    test: `
      a = xStreamBufferCreateWithCallback(8, 1, count, NULL)
      b = xStreamBufferCreateStaticWithCallback(8, 1, bytes, &buffer, count, count)
      c = xStreamBatchingBufferCreateWithCallback(8, 1, count, NULL)
      d = xStreamBatchingBufferCreateStaticWithCallback(8, 3, bytes, &buffer, count, NULL)
      e = xMessageBufferCreateWithCallback(8, NULL, count)
      f = xMessageBufferCreateStaticWithCallback(8, bytes, &buffer, count, NULL)
      xStreamBufferSend(a, 1, 2, 0)
      equal(last, a) // = 1
      xStreamBufferSend(b, 1, 2, 0)
      xStreamBufferReceive(b, &sum, 8, 0) // = 2 33
      xStreamBufferSend(c, 1, 2, 0)
      xStreamBufferSend(d, 1, 2, 0)
      xMessageBufferSend(e, 1, 2, 0)
      equal(last, c) // = 1
      NVIC_SetPendingIRQ(1)
      add(calls, 0) // = 5
      equal(inside, pdTRUE) // = 1`,
    count: `
      calls = add(calls, 1)
      last = xStreamBuffer
      inside = xIsInsideISR`,
    device: `
      xMessageBufferSendFromISR(f, 1, 2, NULL) // = 2
      xStreamBufferSendCompletedFromISR(a, NULL) // = 0
      xStreamBufferReceiveCompletedFromISR(a, NULL) // = 0
      xMessageBufferSendCompletedFromISR(f, &woken) // = 0 0
      xMessageBufferReceiveCompletedFromISR(f, &woken) // = 0 0`,
  },
  'co-routines': {
    config: { configUSE_CO_ROUTINES: 1, configUSE_IDLE_HOOK: 1 },
    test: `
      input = xQueueCreate(1, 4)
      output = xQueueCreate(1, 4)
      xCoRoutineCreate(adder, 0, 10) // = 1
      vTaskDelay(1)
      NVIC_SetPendingIRQ(1)
      vTaskDelay(3)
      crQUEUE_RECEIVE_FROM_ISR(output, &sum, &woken) // = 1 15 0`,
    vApplicationIdleHook: 'vCoRoutineSchedule()',
    adder: `
      crSTART(xHandle)
      crQUEUE_RECEIVE(xHandle, input, &item, 9, &result) // = 5 1
      crDELAY(xHandle, 2)
      xTaskGetTickCount() // = 3
      item = add(item, uxIndex)
      crQUEUE_SEND(xHandle, output, item, 0, &result) // = 1
      crDELAY(xHandle, 0)
      crEND()
      crDELAY(xHandle, 100)`,
    device: 'crQUEUE_SEND_FROM_ISR(input, 5, pdFALSE) // = 1',
  },
  'the least free heap': {
    test: `
      block = pvPortMalloc(1000)
      vPortFree(block)
      before = xPortGetMinimumEverFreeHeapSize()
      xPortResetHeapMinimumEverFreeHeapSize()
      after = xPortGetMinimumEverFreeHeapSize()
      subtract(after, before) // = 1008
      vPortInitialiseBlocks()`,
  },
};

const linesOf = (text) => text.trim().split(/\n\s*/);
const callIn = (line) => /(\w+)\(/.exec(line)?.[1];

function scenarioOf({ config, test: body, device = 'work(0)', ...others }) {
  const texts = {
    main: 'xTaskCreate(test, "test", 128, NULL, 1, NULL)\n vTaskStartScheduler()',
    test: `${body}\n vTaskEndScheduler()`,
    device,
    ...others,
  };
  return {
    config: { configCPU_CLOCK_HZ: 1e6, ...config },
    interrupts: { device: { irq: 1, priority: 0xa0 } },
    functions: Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, linesOf(text)])),
  };
}

const entriesOf = (log) => log.map((line) => line.split('\t').slice(2));

test.each(Object.entries(CASES))('%s', (_, description) => {
  const scenario = scenarioOf(description);
  const log = callLog(scenario);
  expect(entriesOf(log).slice(-2)).toEqual([['vTaskStartScheduler'], ['ends']]);
  for (const [owner, lines] of Object.entries(scenario.functions)) {
    const entries = entriesOf(
      log.filter((line) => line.includes(`\t${owner === 'adder' ? 'IDLE' : owner}\t`)),
    );
    let index = -1;
    for (const line of lines.filter((each) => callIn(each))) {
      const [name, expected] = [callIn(line), line.split('// = ')[1]];
      index = entries.findIndex(([what], at) => at > index && what === name);
      if (expected) expect(entries[index]?.slice(1).join(' '), line).toBe(expected);
    }
  }
});

test('every call is made by a recording or by a case here', () => {
  const logs = [
    ...recordings.map(({ log }) => log),
    ...Object.values(CASES).map((each) => callLog(scenarioOf(each))),
  ];
  const returned = new Set(logs.flatMap(entriesOf).map(([what]) => what));
  // It never returns to its caller, and every case ends with it.
  expect([...CALLS.keys()].filter((name) => !returned.has(name))).toEqual(['vTaskEndScheduler']);
});

function faultOf(description) {
  const system = createSystem(scenarioDesign(scenarioOf(description)));
  system.run();
  return `${system.fault?.code}: ${system.fault?.message}`;
}

test.each([
  [
    'q = xQueueCreate(1, 4)\n xQueueReceive(q, NULL, 0)',
    'xQueueReceive was given NULL to store an item of "q" in',
  ],
  [
    'q = xQueueCreate(1, 4)\n xQueueReceiveFromISR(q, 0, NULL)',
    'xQueueReceiveFromISR was given NULL to store',
  ],
  ['q = xQueueCreate(1, 4)\n xSemaphoreTake(q, 0)', 'which is not a semaphore'],
  ['s = xSemaphoreCreateBinary()\n xQueuePeekFromISR(s, &item)', 'no items to peek at'],
  ['g = xEventGroupCreate()\n xQueueSend(g, 1, 0)', 'which is an event group'],
  ['xTaskCheckForTimeOut(&timeout, &left)', 'which was never set'],
  ['configASSERT(0)', 'assertion'],
])('a fault: %s', (body, message) => expect(faultOf({ test: body })).toContain(message));

test('the queue calls work on a semaphore, with NULL for its item', () => {
  const log = callLog(
    scenarioOf({
      test: 's = xSemaphoreCreateCounting(1, 1)\n xQueuePeek(s, NULL, 0)\n xQueueReceive(s, NULL, 0)\n xQueuePeek(s, NULL, 0)',
    }),
  );
  expect(entriesOf(log).slice(3, 6).map(String)).toEqual(['xQueuePeek,1', 'xQueueReceive,1', 'xQueuePeek,0']);
});

test('the start-up and overflow hooks are functions with their C names', () => {
  const log = callLog(
    scenarioOf({
      config: {
        configUSE_TIMERS: 1,
        configUSE_DAEMON_TASK_STARTUP_HOOK: 1,
        configCHECK_FOR_STACK_OVERFLOW: 2,
      },
      test: 'useStack(1000)',
      vApplicationDaemonTaskStartupHook: 'work(5)',
      vApplicationStackOverflowHook: 'pcTaskGetName(xTask)',
    }),
  );
  expect(log.slice(2)).toEqual([
    '5\tTmr Svc\twork',
    '5\ttest\truns',
    '5\ttest\tpcTaskGetName\t"test"',
    '5\ttest\tfaults',
  ]);
});

test('a call that a setting turns off is refused as the file is read, by the name of that setting', () => {
  const run = (body, config) => () => callLog(scenarioOf({ test: body, config }));
  expect(run('xSemaphoreCreateMutexStatic(&buffer)')).toThrow('configSUPPORT_STATIC_ALLOCATION is 0');
  expect(run('vCoRoutineSchedule()')).toThrow('configUSE_CO_ROUTINES is 0');
  expect(run('ulTaskGetIdleRunTimeCounter()', { ...TRACE, INCLUDE_xTaskGetIdleTaskHandle: 0 })).toThrow(
    'INCLUDE_xTaskGetIdleTaskHandle is 0',
  );
});
