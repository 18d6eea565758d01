/** Calls of CMSIS-RTOS, and the kernel's calls that they come to. */
const CMSIS: Readonly<Record<string, string>> = {
  osDelay: 'vTaskDelay',
  osDelayUntil: 'vTaskDelayUntil',
  osKernelStart: 'vTaskStartScheduler',
  'osKernelGetTickCount osKernelSysTick': 'xTaskGetTickCount',
  'osThreadNew osThreadCreate': 'xTaskCreate',
  osThreadYield: 'taskYIELD',
  'osThreadFlagsSet osSignalSet': 'xTaskNotify',
  'osThreadFlagsWait osSignalWait': 'xTaskNotifyWait',
  'osMutexNew osMutexCreate': 'xSemaphoreCreateMutex',
  'osSemaphoreNew osSemaphoreCreate': 'xSemaphoreCreateCounting',
  'osMutexAcquire osMutexWait osSemaphoreAcquire osSemaphoreWait': 'xSemaphoreTake',
  'osMutexRelease osSemaphoreRelease': 'xSemaphoreGive',
  'osMessageQueueNew osMessageCreate': 'xQueueCreate',
  'osMessageQueuePut osMessagePut': 'xQueueSend',
  'osMessageQueueGet osMessageGet': 'xQueueReceive',
  osEventFlagsNew: 'xEventGroupCreate',
  osEventFlagsSet: 'xEventGroupSetBits',
  osEventFlagsWait: 'xEventGroupWaitBits',
  'osTimerNew osTimerCreate': 'xTimerCreate',
  osTimerStart: 'xTimerStart',
};

/** What to write for a call of another library, with a leading space. */
export function foreignCallHint(name: string): string | undefined {
  if (/^os[A-Z]/.test(name)) {
    const own = Object.entries(CMSIS).find(([names]) => names.split(' ').includes(name))?.[1];
    return ` It is of CMSIS-RTOS, and a scenario makes FreeRTOS's own calls${own ? `: use ${own}` : ''}.`;
  }
  if (name === 'HAL_Delay')
    return ' It spins, so work(5ms) stands for it. vTaskDelay(5ms) lets other tasks run.';
  if (/^(HAL|LL)_/.test(name))
    return ' Let work(20us) stand for a driver, and raiseAfter for the transfer that it starts.';
  if (/^(f|s|sn)?printf$|^puts$/.test(name))
    return ' Let work(200us) stand for its time. logValue("name", x) shows a value.';
  if (name === 'malloc' || name === 'free') return ' Use pvPortMalloc and vPortFree.';
  return name === 'assert' ? ' Use configASSERT.' : undefined;
}
