import { SETTINGS } from '@rtos/core';
import { defineAll } from './compiler';
import { STDBOOL } from './standard-headers';

/** What `FreeRTOS.h` has defined by the time that it includes the configuration. */
export const BEFORE_HEADER = defineAll({
  INC_FREERTOS_H: '',
  TICK_TYPE_WIDTH_16_BITS: 0,
  TICK_TYPE_WIDTH_32_BITS: 1,
  TICK_TYPE_WIDTH_64_BITS: 2,
});

const LATE_MACROS = {
  ...Object.fromEntries(
    Object.values(SETTINGS).flatMap(({ cName, kernelDefault }) =>
      kernelDefault === undefined ? [] : [[cName, Number(kernelDefault)]],
    ),
  ),
  configSYSTICK_CLOCK_HZ: '(configCPU_CLOCK_HZ)',
  configSTACK_DEPTH_TYPE: 'StackType_t',
  configRUN_TIME_COUNTER_TYPE: 'uint32_t',
  configMESSAGE_BUFFER_LENGTH_TYPE: 'size_t',
  'configMAX(a, b)': '((a) > (b) ? (a) : (b))',
  'configMIN(a, b)': '((a) < (b) ? (a) : (b))',
  portCHAR: 'char',
  portSHORT: 'short',
  portLONG: 'long',
  portFLOAT: 'float',
  portDOUBLE: 'double',
  portBASE_TYPE: 'long',
  portSTACK_TYPE: 'uint32_t',
  portPOINTER_SIZE_TYPE: 'uint32_t',
  portTickType: 'TickType_t',
  portBYTE_ALIGNMENT: 8,
  portMAX_DELAY: '((TickType_t) -1)',
  portTICK_PERIOD_MS: '((TickType_t) 1000 / configTICK_RATE_HZ)',
  portTICK_RATE_MS: 'portTICK_PERIOD_MS',
  portPRIVILEGE_BIT: '((UBaseType_t) 0)',
  pdFALSE: 0,
  pdTRUE: 1,
  pdFAIL: 0,
  pdPASS: 1,
  'pdMS_TO_TICKS(ms)': '((TickType_t) ((uint64_t) (ms) * (uint64_t) configTICK_RATE_HZ / 1000))',
  'pdTICKS_TO_MS(ticks)': '((TickType_t) ((uint64_t) (ticks) * 1000 / (uint64_t) configTICK_RATE_HZ))',
  tskIDLE_PRIORITY: '0U',
};

/**
 * What the kernel and its Cortex-M port define after the configuration. A setting's value may use these, since
 * it is expanded later still, but an `#if` in the header cannot see them.
 */
export function afterHeader(tickBits: number): string {
  const macros = Object.entries(LATE_MACROS).map(
    ([name, body]) => `#ifndef ${name.replace(/\(.*/, '')}\n${defineAll({ [name]: body })}#endif\n`,
  );
  return `${macros.join('')}
#ifndef true
${STDBOOL}
#endif
; typedef uint${tickBits}_t TickType_t; typedef uint32_t StackType_t;
typedef long BaseType_t; typedef unsigned long UBaseType_t;`;
}
