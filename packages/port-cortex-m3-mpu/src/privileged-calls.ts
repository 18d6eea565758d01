import type { Explanation } from '@rtos/core';

/** The kernel's functions that have no wrapper to raise privilege, with `configUSE_MPU_WRAPPERS_V1`. */
const UNWRAPPED = [
  /^(?!task|port).*FromISR$/,
  /^(pvPortMalloc|pvPortCalloc|vPortFree|vPortInitialiseBlocks|vPortDefineHeapRegions|xPort\w+HeapSize)$/,
  /^(vPortSwitchToUserMode|xPortIsTaskPrivileged|xTaskGetCurrentTaskHandleForCore|vTaskStepTick)$/,
  /^(xTaskCreateRestricted(Static)?|vTaskAllocateMPURegions|portSWITCH_TO_USER_MODE|vTask(Start|End)Scheduler)$/,
  /^(pcTaskGetName|uxTaskBasePriorityGet|ulTaskGetRunTime(Counter|Percent))$/,
  /^(xTimerCreate(Static)?|xTimerPendFunctionCall|xTimerGetReloadMode)$/,
  /^uxQueueGetQueue(ItemSize|Length)$/,
  /GetStaticBuffers?$|StreamBufferNotificationIndex$|[GS]et(Task|Queue|Timer|StreamBuffer)?Number$|Get(Queue|StreamBuffer)Type$/,
  /^[xv]CoRoutine/,
];
const CRITICAL_SECTION = /^(task(ENTER|EXIT)_CRITICAL|vPort(Enter|Exit)Critical)$/;
const CORE_REGISTERS = /^NVIC_|^portYIELD_FROM_ISR$/;
/** These only write BASEPRI or PRIMASK. */
const MASKING = /^(task(DIS|EN)ABLE_INTERRUPTS|task(ENTER|EXIT)_CRITICAL_FROM_ISR|__(dis|en)able_irq)$/;

/** What comes of a call from unprivileged code. */
export type CallOutcome = 'runs' | 'kernel-code' | 'core-registers' | 'ignored';

export function outcomeOf(name: string, allowsCriticalSections: boolean): CallOutcome {
  if (CORE_REGISTERS.test(name)) return 'core-registers';
  if (MASKING.test(name)) return 'ignored';
  if (CRITICAL_SECTION.test(name)) return allowsCriticalSections ? 'runs' : 'kernel-code';
  return UNWRAPPED.some((pattern) => pattern.test(name)) ? 'kernel-code' : 'runs';
}

export function explainPrivilegedCall(name: string, task: string, outcome: CallOutcome): Explanation {
  const reason =
    outcome === 'core-registers'
      ? "It needs the core's registers, which answer unprivileged code with a bus fault."
      : "No wrapper raises privilege for it, and the MPU's region 6 (the kernel's code) gives unprivileged code no right to execute.";
  return {
    message: `Task "${task}" is unprivileged, and called ${name}. ${reason}`,
    fix: CRITICAL_SECTION.test(name)
      ? 'Guard the data with a mutex, or set configALLOW_UNPRIVILEGED_CRITICAL_SECTIONS to 1.'
      : name.endsWith('FromISR')
        ? 'In a task, use the form without FromISR.'
        : 'Make the call from main, or from a privileged task.',
    objects: [task],
  };
}
