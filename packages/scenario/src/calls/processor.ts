import { act, cached, type CallDefinition, compute, family } from './definition';

function claimOf(text: string): string | undefined {
  if (text === '') return undefined;
  return /^\w+$/.test(text) ? `"${text}" is 0` : `${text} is false`;
}

export const PROCESSOR_CALLS: readonly CallDefinition[] = family([], {
  'void work(cycles, [most])': (site, cycles, most = cycles) =>
    cached(
      site,
      [cycles, most],
      act(() => site.rtos.work(cycles.value, most.value)),
    ),
  'void raiseAfter(interrupt, least, [most])': (site, interrupt, least, most = least) =>
    act(() => site.rtos.raiseAfter(interrupt.value, least.value, most.value)),
  'void useStack(bytes)': ({ rtos }, bytes) => act(() => rtos.useStack(bytes.value)),
  'add(a, b)': (_, a, b) => compute(() => (a.value + b.value) >>> 0),
  'subtract(a, b)': (_, a, b) => compute(() => (a.value - b.value) >>> 0),
  'equal(a, b)': (_, a, b) => compute(() => (a.value === b.value ? 1 : 0)),
  'less(a, b)': (_, a, b) => compute(() => (a.value < b.value ? 1 : 0)),
  'void configASSERT(condition)': ({ rtos }, condition) =>
    act(() => rtos.assert(condition.value, claimOf(condition.name))),
  'pdMS_TO_TICKS(ms)': ({ rtos }, ms) => compute(() => rtos.ticksFromMs(ms.value)),
  'pdTICKS_TO_MS(ticks)': ({ rtos }, ticks) => compute(() => rtos.msFromTicks(ticks.value) >>> 0),
  'readWord(address)': ({ rtos }, address) => act(() => rtos.read(address.value)),
  'void writeWord(address, value)': ({ rtos }, address, value) =>
    act(() => rtos.write(address.value, value.value)),

  'void taskENTER_CRITICAL|portENTER_CRITICAL()': ({ rtos }) => act(() => rtos.enterCritical()),
  'void taskEXIT_CRITICAL|portEXIT_CRITICAL()': ({ rtos }) => act(() => rtos.exitCritical()),
  'taskENTER_CRITICAL_FROM_ISR|portSET_INTERRUPT_MASK_FROM_ISR()': ({ rtos }) =>
    act(() => rtos.enterCriticalFromISR()),
  'void taskEXIT_CRITICAL_FROM_ISR|portCLEAR_INTERRUPT_MASK_FROM_ISR(saved)': ({ rtos }, saved) =>
    act(() => rtos.exitCriticalFromISR(saved.value)),
  'void taskDISABLE_INTERRUPTS|portDISABLE_INTERRUPTS()': ({ rtos }) => act(() => rtos.maskInterrupts()),
  'void taskENABLE_INTERRUPTS|portENABLE_INTERRUPTS()': ({ rtos }) => act(() => rtos.unmaskInterrupts()),
  'xPortIsInsideInterrupt()': ({ rtos }) => compute(() => (rtos.inInterrupt ? 1 : 0)),

  'void NVIC_SetPendingIRQ(irq)': ({ rtos }, irq) => act(() => rtos.interrupts.setPending(irq.value)),
  'void NVIC_ClearPendingIRQ(irq)': ({ rtos }, irq) => act(() => rtos.interrupts.clearPending(irq.value)),
  'void NVIC_EnableIRQ(irq)': ({ rtos }, irq) => act(() => rtos.interrupts.enable(irq.value)),
  'void NVIC_DisableIRQ(irq)': ({ rtos }, irq) => act(() => rtos.interrupts.disable(irq.value)),
  'void NVIC_SetPriority(irq, level)': ({ rtos }, irq, level) =>
    act(() => rtos.interrupts.setLevel(irq.value, level.value)),
  'void NVIC_SetPriorityGrouping(grouping)': ({ rtos }, grouping) =>
    act(() => rtos.interrupts.setPriorityGrouping(grouping.value)),
  'void __disable_irq()': ({ rtos }) => act(() => rtos.interrupts.disableAll()),
  'void __enable_irq()': ({ rtos }) => act(() => rtos.interrupts.enableAll()),
});
