import type { InterruptController, InterruptSnapshot, Mask, Operation } from '@rtos/core';
import { userFrameOf } from '@rtos/cpu';
import type { Kernel } from '@rtos/scheduler';
import { checkPriorityBits, nameOfLine, priorityOfLevel } from './interrupt-priority';

/** The interrupt controller, as a design uses it: `rtos.interrupts`. The C names are those of CMSIS. */
export class InterruptsApi {
  constructor(private readonly kernel: Kernel) {}

  /** Every line that has a handler, with its priority and its enable, pending and active bits. */
  get lines(): InterruptSnapshot[] {
    return this.kernel.processor.interrupts.inspect();
  }

  /** How many of the top bits of a priority the device implements. */
  get priorityBits(): number {
    return this.kernel.processor.interrupts.priorityBits;
  }

  get mask(): Mask {
    return this.kernel.processor.mask;
  }

  /** `NVIC_SetPendingIRQ` */
  setPending(irq: number, ...unwanted: never[]): Operation {
    if (unwanted.length > 0) {
      this.kernel.cpu.warn('ignored-option', {
        message: `setPending takes only the number of a line, so interrupt ${irq} came at once.`,
        fix: `For one that comes later, write yield* rtos.raiseAfter(${irq}, '2ms').`,
        objects: [nameOfLine(this.kernel, irq)],
        source: userFrameOf(new Error()),
      });
    }
    this.kernel.pass(irq);
    return this.call('NVIC_SetPendingIRQ', (controller) => controller.setPending(irq));
  }

  /** `NVIC_ClearPendingIRQ` */
  clearPending(irq: number): Operation {
    this.kernel.pass(irq);
    return this.call('NVIC_ClearPendingIRQ', (controller) => controller.clearPending(irq));
  }

  /** `NVIC_EnableIRQ` */
  enable(irq: number): Operation {
    this.kernel.pass(irq);
    return this.call('NVIC_EnableIRQ', (controller) => controller.setEnabled(irq, true));
  }

  /** `NVIC_DisableIRQ` */
  disable(irq: number): Operation {
    this.kernel.pass(irq);
    return this.call('NVIC_DisableIRQ', (controller) => controller.setEnabled(irq, false));
  }

  /** `NVIC_SetPriority` */
  setLevel(irq: number, level: number): Operation {
    return this.call('NVIC_SetPriority', (controller) =>
      controller.setPriority(irq, priorityOfLevel(this.kernel, nameOfLine(this.kernel, irq), level)),
    );
  }

  /** Like `setLevel`, but given the value of the register: `0xa0`, and not `10`. */
  setPriority(irq: number, priority: number): Operation {
    return this.call('NVIC_SetPriority', (controller) => {
      controller.setPriority(irq, priority);
      checkPriorityBits(this.kernel, irq, priority, (level) => `rtos.interrupts.setLevel(${irq}, ${level})`);
    });
  }

  /** `NVIC_SetPriorityGrouping` */
  setPriorityGrouping(grouping: number): Operation {
    return this.call('NVIC_SetPriorityGrouping', (controller) => controller.setPriorityGrouping(grouping));
  }

  /** `__disable_irq`: holds off every interrupt, those above the kernel's ceiling too. */
  disableAll(): Operation {
    return this.call('__disable_irq', () => this.kernel.processor.setGlobalMask(true));
  }

  /** `__enable_irq` */
  enableAll(): Operation {
    return this.call('__enable_irq', () => this.kernel.processor.setGlobalMask(false));
  }

  private call(name: string, action: (controller: InterruptController) => void): Operation {
    return this.kernel.call(name, 'any', undefined, () => action(this.kernel.processor.interrupts));
  }
}
