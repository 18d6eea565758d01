/** The kernel calls that have a twin for interrupts. */
const HAS_ISR_FORM =
  /^(xQueue(Send|Receive|Peek|Overwrite|SelectFromSet)|xSemaphore(Give|Take)$|xTaskNotify(Indexed|Give|GiveIndexed)?$|xEventGroup(Set|Clear)Bits|xTimer(Start|Stop|Reset|ChangePeriod|PendFunctionCall)|x(Stream|Message)Buffer(Send|Receive|Reset)|uxQueueMessagesWaiting|uxTaskPriorityGet|xTaskGetTickCount|vTaskResume)/;

/** The C name of what an interrupt should call in place of a task's call, if there is such a call. */
export function isrFormOf(callName: string): string | undefined {
  if (/^task(ENTER|EXIT)_CRITICAL$/.test(callName)) return `${callName}_FROM_ISR`;
  if (callName === 'taskYIELD') return 'portYIELD_FROM_ISR';
  if (!HAS_ISR_FORM.test(callName)) return undefined;
  return `${callName.replace(/^vTaskResume/, 'xTaskResume').replace(/^xTaskNotifyGive/, 'vTaskNotifyGive')}FromISR`;
}
