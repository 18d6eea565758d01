import { createSystem } from '@rtos/system';
import { expect, test } from 'vitest';
import { scenarioDesign } from '../index';

function run(main, task, port = 'cortex-m3-mpu') {
  const functions = {
    main: `data = reserve("data", 32); ${main}; vTaskStartScheduler();`,
    task: `${task}; vTaskSuspend(NULL);`,
  };
  const config = { configSUPPORT_STATIC_ALLOCATION: 1 };
  const system = createSystem(
    scenarioDesign({ port, config, globals: 'uint32_t data;', functions, duration: '2ms' }),
  );
  system.run();
  return system.fault?.message ?? 'no fault';
}

const WRITE = 'writeWord(data, 1)';
const region = (rights) => `memoryRegion(data, 32, portMPU_REGION_${rights})`;
const restricted = (rest, form = '') => `xTaskCreateRestricted${form}(task, "task", 128, NULL, ${rest})`;

test.each([
  [restricted(`1, NULL, ${region('READ_WRITE')}`), WRITE, 'no fault'],
  [
    restricted(`1, NULL, NULL, ${region('READ_ONLY')}`, 'Static'),
    WRITE,
    'in "data", and has no right to write there. The MPU\'s region 1',
  ],
  [restricted('1, NULL'), WRITE, 'No region of the MPU covers it'],
  [restricted('1, NULL, data'), WRITE, 'which is no region'],
  [
    'xTaskCreate(task, "task", 128, NULL, 1 | portPRIVILEGE_BIT, NULL)',
    'configASSERT(portIS_PRIVILEGED() && uxTaskPriorityGet(NULL) == 1)',
    'no fault',
  ],
  ['xTaskCreate(task, "task", 128, NULL, 1, NULL)', WRITE, 'no right to use its own stack'],
  [
    restricted('1 | portPRIVILEGE_BIT, NULL'),
    `vTaskAllocateMPURegions(NULL, ${region('READ_ONLY')}); taskYIELD(); portSWITCH_TO_USER_MODE(); readWord(data); ${WRITE}`,
    'lets unprivileged code only read',
  ],
])('%s, and then %s', (main, task, text) => expect(run(main, task)).toContain(text));

test('the same calls run unchecked on another port', () => {
  expect(
    run(restricted('1 | portPRIVILEGE_BIT, NULL'), `portSWITCH_TO_USER_MODE(); ${WRITE}`, 'cortex-m0'),
  ).toBe('no fault');
});
