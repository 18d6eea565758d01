import { type Address, type Cause, formatPriority } from '@rtos/core';
import { aboveCeiling } from '@rtos/port-cortex-m3';
import type { Checker } from './checker';

const ISER: Address = 0xe000_e100;
const IPR: Address = 0xe000_e400;
const SHPR: Address = 0xe000_ed18;
const MOST_LINES = 496;
/** The exception whose priority is the first byte of SHPR1, as an IRQ number. */
const FIRST_SHPR_IRQ = -12;

/** The calls in which the port checks the caller's priority, if it has assertions. */
const CHECKED_CALLS = [
  ...['xQueueGenericSendFromISR', 'xQueueGiveFromISR', 'xQueueReceiveFromISR', 'xQueuePeekFromISR'],
  ...['xTaskGenericNotifyFromISR', 'vTaskNotifyGiveFromISR', 'vTaskGenericNotifyGiveFromISR'],
  ...['xTaskResumeFromISR', 'xTaskGetTickCountFromISR', 'uxTaskPriorityGetFromISR'],
];

/** Gives the findings about an interrupt the line that set it up as their cause. */
export function watchInterruptSetUp(checker: Checker): void {
  const { machine } = checker;
  const enablings = new Map<number, Cause>();
  const priorities = new Map<number, { readonly priority: number; readonly cause: Cause }>();

  function notePriority(irq: number, priority: number, isAlone: boolean): void {
    // A core that has no byte access writes its neighbours' priorities back as they were.
    if (priority === (priorities.get(irq)?.priority ?? (isAlone ? -1 : 0))) return;
    priorities.set(irq, {
      priority,
      cause: { ...checker.here(), action: `set its priority to ${formatPriority(priority)}` },
    });
  }

  machine.peripherals.listeners.push({
    afterStore(address, value, width) {
      if (address < ISER) return;
      const firstIrq =
        address >= IPR && address < IPR + MOST_LINES
          ? address - IPR
          : address >= SHPR && address < SHPR + 12
            ? address - SHPR + FIRST_SHPR_IRQ
            : undefined;
      for (let lane = 0; firstIrq !== undefined && lane < width; lane++)
        notePriority(firstIrq + lane, (value >>> (8 * lane)) & 0xff, width === 1);
      for (let bit = 0; address < ISER + MOST_LINES / 8 && bit < 8 * width; bit++) {
        const irq = 8 * (address - ISER) + bit;
        if ((value >>> bit) & 1 && !enablings.has(irq))
          enablings.set(irq, { ...checker.here(), action: 'enabled the interrupt' });
      }
    },
  });

  machine.amendments.push((code, explanation) => {
    const irq = explanation.numbers?.irq ?? NaN;
    const [enabling, setting] = [enablings.get(irq), priorities.get(irq)];
    if (code === 'unhandled-interrupt') return { ...explanation, cause: enabling };
    if (code !== 'isr-priority') return explanation;
    const left = enabling && {
      ...enabling,
      action: 'enabled it, and left it at the priority that it has from reset',
    };
    return { ...explanation, cause: setting?.cause ?? left };
  });

  const origin = checker.freeRtos?.origins.maxSyscallInterruptPriority.kind;
  const knowsCeiling = origin !== undefined && origin !== 'assumed' && origin !== 'default';
  if (!checker.isOwnKernel || !knowsCeiling || !machine.hardware.chip.isMainline) return;
  checker.onEntry(CHECKED_CALLS, (callName) => {
    const { settings } = machine.cpu;
    const line = machine.hardware.nvic.current;
    if (line && line.irq >= 0 && line.priority < settings.maxSyscallInterruptPriority)
      throw aboveCeiling({ callName, settings }, line);
  });
}
