import type { Address, Cycles, MemoryRegion, Operation, SettingName, Steps, TaskState } from '@rtos/core';
import type { Outcome } from '@rtos/cpu';
import { abortDelay } from '../delays';
import { codeOf, invalidArgument } from '../faults';
import type { Kernel } from '../kernel';
import { Handle } from '../kernel-object';
import { deleteTask } from '../lifecycle';
import {
  clearNotificationState,
  type Notification,
  notify,
  notifyFromISR,
  type NotifyResult,
  slotOf,
} from '../notifications';
import { setPriority } from '../priorities';
import { resume, resumeFromISR, suspend } from '../suspension';
import type { Tcb } from '../tcb';
import { checkedRegions } from '../regions';
import { stateOf } from '../task-state';

/** The C name of a notification call, which has an indexed twin. */
export function indexed(name: string, index: number | undefined, suffix: string = ''): string {
  return index === undefined ? name + suffix : `${name}Indexed${suffix}`;
}

/** `cycles` as a share of `total`, as the kernel rounds it. */
export function percentOf(cycles: Cycles, total: Cycles): number {
  const onePercent = Math.floor(total / 100);
  return onePercent === 0 ? 0 : Math.floor(cycles / onePercent);
}

/** What the run-time counter reads. It starts with the scheduler. */
export function totalRunCycles(kernel: Kernel): Cycles {
  const { now, startedAt, firmware } = kernel;
  return firmware?.totalRunTime ?? Math.max(0, now - startedAt);
}

/** A task (`TaskHandle_t`). Properties inspect it without side effects; methods act, and need `yield*`. */
export class Task extends Handle<Tcb> {
  private constructor(
    private readonly kernel: Kernel,
    tcb: Tcb,
  ) {
    super(tcb);
  }

  /** The one handle of a control block. */
  static of(kernel: Kernel, tcb: Tcb): Task {
    return (tcb.handle ??= new Task(kernel, tcb)) as Task;
  }

  /** `eTaskGetState` */
  get state(): TaskState {
    return stateOf(this.kernel, this.controlBlock);
  }

  /** `uxTaskPriorityGet`: its own priority, or one that it has inherited. */
  get priority(): number {
    return this.controlBlock.priority;
  }

  /** `uxTaskBasePriorityGet` */
  get basePriority(): number {
    return this.controlBlock.basePriority;
  }

  /** `uxTaskGetStackHighWaterMark`: the fewest words that its stack ever had to spare. */
  get stackHighWaterMark(): number {
    if (this.kernel.firmware) return this.kernel.firmware.highWaterMarkOf(this.controlBlock);
    return Math.max(0, Math.floor(this.controlBlock.stack.headroomBytes / this.kernel.layout.stackWordSize));
  }

  /** `ulTaskGetRunTimeCounter`. As on a device, it includes the interrupts that came while the task ran. */
  get runCycles(): Cycles {
    const { cpu, switchedAt, now, firmware } = this.kernel;
    if (firmware) return firmware.runTimeOf(this.controlBlock);
    return this.controlBlock.runCycles + (cpu.thread === this.controlBlock.context ? now - switchedAt : 0);
  }

  /** `ulTaskGetRunTimePercent`: its share of the time since the scheduler started, rounded down. */
  get runPercent(): number {
    return percentOf(this.runCycles, totalRunCycles(this.kernel));
  }

  /** The lowest address of its stack. */
  get stackAddress(): Address {
    return this.controlBlock.stack.address;
  }

  /** `uxTaskGetTaskNumber` */
  get number(): number {
    return this.controlBlock.traceNumber;
  }

  /** `xTaskGetApplicationTaskTag` */
  get tag(): unknown {
    return this.controlBlock.tag;
  }

  /** `pvTaskGetThreadLocalStoragePointer`, by index. */
  get threadLocals(): readonly unknown[] {
    return this.controlBlock.threadLocals;
  }

  /** Its notification values, by index. */
  get notificationValues(): number[] {
    return this.controlBlock.notifications.map(({ value }) => value);
  }

  /** `vTaskDelete`. None of the task's `finally` blocks runs, as on a device. */
  delete(): Operation {
    return this.call('vTaskDelete', 'includeDelete', () => deleteTask(this.kernel, this.controlBlock));
  }

  /** `vTaskAllocateMPURegions`. They replace the task's regions from the next switch on. With none, it has all RAM. */
  setRegions(regions?: readonly MemoryRegion[]): Operation {
    const { kernel, controlBlock } = this;
    return kernel.call('vTaskAllocateMPURegions', 'task', controlBlock, () => {
      const checked = regions && checkedRegions(kernel, regions);
      kernel.processor.protection?.setRegions(controlBlock.id, checked);
    });
  }

  /** `vTaskSuspend` */
  suspend(): Operation {
    return this.call('vTaskSuspend', 'includeSuspend', () => suspend(this.kernel, this.controlBlock));
  }

  /** `vTaskResume` */
  resume(): Operation {
    return this.call('vTaskResume', 'includeSuspend', () => resume(this.kernel, this.controlBlock));
  }

  /** `xTaskResumeFromISR`. True if the handler should ask for a switch. */
  resumeFromISR(): Operation<boolean> {
    return this.kernel.call('xTaskResumeFromISR', 'isr', this.controlBlock, () => {
      this.kernel.require('includeSuspend');
      this.kernel.require('includeResumeFromISR');
      return resumeFromISR(this.kernel, this.controlBlock);
    });
  }

  /** `vTaskPrioritySet` */
  setPriority(priority: number): Operation {
    this.kernel.pass(priority);
    return this.call('vTaskPrioritySet', 'includePrioritySet', () =>
      setPriority(this.kernel, this.controlBlock, priority),
    );
  }

  /** `xTaskAbortDelay`. False if the task was not waiting. */
  abortDelay(): Operation<boolean> {
    return this.call('xTaskAbortDelay', 'includeAbortDelay', (): Steps<boolean> =>
      abortDelay(this.kernel, this.controlBlock),
    );
  }

  /**
   * `xTaskNotify`, `xTaskNotifyAndQuery` and their indexed forms.
   *
   * @example yield* logger.notify({ action: 'set-bits', value: 0b10 });
   */
  notify(notification: Notification = {}): Operation<NotifyResult> {
    this.kernel.slips?.checkOptions('notify', notification, ['action', 'value', 'index']);
    const name = indexed('xTaskNotify', notification.index);
    this.kernel.pass(notification.index, notification.value, notification.action);
    return this.kernel.call(name, 'task', this.controlBlock, () =>
      notify(this.kernel, this.controlBlock, notification),
    );
  }

  /** `xTaskNotifyFromISR`, `xTaskNotifyAndQueryFromISR` and their indexed forms. */
  notifyFromISR(notification: Notification = {}): Operation<NotifyResult> {
    this.kernel.slips?.checkOptions('notifyFromISR', notification, ['action', 'value', 'index']);
    const name = indexed('xTaskNotify', notification.index, 'FromISR');
    this.kernel.pass(notification.index, notification.value, notification.action);
    return this.kernel.call(name, 'isr', this.controlBlock, () =>
      notifyFromISR(this.kernel, this.controlBlock, notification),
    );
  }

  /** `xTaskNotifyGive` and `xTaskNotifyGiveIndexed`: the notification as a counting semaphore. */
  notifyGive(index?: number): Operation<NotifyResult> {
    return this.kernel.call(indexed('xTaskNotifyGive', index), 'task', this.controlBlock, () =>
      notify(this.kernel, this.controlBlock, { action: 'increment', index }),
    );
  }

  /** `vTaskNotifyGiveFromISR` and `vTaskNotifyGiveIndexedFromISR` */
  notifyGiveFromISR(index?: number): Operation<NotifyResult> {
    return this.kernel.call(indexed('vTaskNotifyGive', index, 'FromISR'), 'isr', this.controlBlock, () =>
      notifyFromISR(this.kernel, this.controlBlock, { action: 'increment', index }),
    );
  }

  /** `xTaskNotifyStateClear`. True if a notification was pending. */
  clearNotification(index?: number): Operation<boolean> {
    return this.kernel.call(indexed('xTaskNotifyStateClear', index), 'task', this.controlBlock, () =>
      this.kernel.critical(
        () => clearNotificationState(slotOf(this.kernel, this.controlBlock, index ?? 0)),
        this.kernel.cost.notifyClear,
      ),
    );
  }

  /** `ulTaskNotifyValueClear`. Gives the value as it was. */
  clearNotificationBits(bits: number, index?: number): Operation<number> {
    return this.kernel.call(indexed('ulTaskNotifyValueClear', index), 'task', this.controlBlock, () =>
      this.kernel.critical(() => {
        const slot = slotOf(this.kernel, this.controlBlock, index ?? 0);
        const { value } = slot;
        slot.value = (value & ~bits) >>> 0;
        return value;
      }, this.kernel.cost.notifyClear),
    );
  }

  /** `vTaskSetTaskNumber` */
  setNumber(number: number): Operation {
    return this.call(
      'vTaskSetTaskNumber',
      'useTraceFacility',
      () => void (this.controlBlock.traceNumber = number),
    );
  }

  /** `vTaskSetApplicationTaskTag` */
  setTag(tag: unknown): Operation {
    return this.call('vTaskSetApplicationTaskTag', 'useApplicationTaskTag', () =>
      this.kernel.critical(() => void (this.controlBlock.tag = tag)),
    );
  }

  /** `xTaskCallApplicationTaskHook`: runs the tag, a generator function, in the caller. Undefined if there is no tag. */
  callHook(parameter?: unknown): Operation<unknown> {
    const { controlBlock } = this;
    return this.call('xTaskCallApplicationTaskHook', 'useApplicationTaskTag', function* (): Steps<unknown> {
      const { tag, label } = controlBlock;
      if (typeof tag === 'function') return yield* codeOf(tag(parameter), `the hook of ${label}`);
      if (!tag) return undefined;
      throw invalidArgument(
        `xTaskCallApplicationTaskHook was given ${label}, whose tag is not a function.`,
        'Set the tag to a generator function, or only read it.',
      );
    });
  }

  /** `vTaskSetThreadLocalStoragePointer`. An index beyond `threadLocalPointers` is ignored, as in C. */
  setThreadLocal(index: number, value: unknown): Operation {
    return this.call('vTaskSetThreadLocalStoragePointer', 'threadLocalPointers', () => {
      if (!Number.isInteger(index))
        throw invalidArgument(`${index} is not an index.`, 'Give a whole number.');
      if (index >= 0 && index < this.kernel.settings.threadLocalPointers)
        this.controlBlock.threadLocals[index] = value;
    });
  }

  private call<Result>(name: string, setting: SettingName, body: () => Outcome<Result>): Operation<Result> {
    return this.kernel.call(name, 'task', this.controlBlock, () => {
      this.kernel.require(setting);
      return body();
    });
  }
}
