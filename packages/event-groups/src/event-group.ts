import type { Operation, Steps, TickDuration } from '@rtos/core';
import {
  creationName,
  type KernelAccess,
  ObjectHandle,
  type ObjectOptions,
  type Outcome,
  place,
  stepsOf,
} from '@rtos/scheduler';
import { deferFromISR, type IsrResult } from '@rtos/timers';
import { GroupControlBlock } from './group-control-block';

export interface WaitBitsOptions {
  /** Wait for all of the bits. The default is any. */
  readonly all?: boolean;
  /** Clear the awaited bits when they come. */
  readonly clear?: boolean;
}

/** `xEventGroupCreate` and `xEventGroupCreateStatic`. */
export function createEventGroup(
  { kernel }: KernelAccess,
  options: ObjectOptions = {},
): Operation<EventGroup> {
  kernel.slips?.checkOptions('createEventGroup', options, ['name', 'storage']);
  return kernel.call(
    creationName('xEventGroupCreate', options),
    'task',
    undefined,
    function* (): Steps<EventGroup> {
      kernel.require('useEventGroups');
      const placement = yield* place(kernel, 'event-group', options, kernel.sizes.eventGroup);
      const group = new EventGroup(new GroupControlBlock(kernel, placement).publish());
      kernel.spend(kernel.cost.createGroup);
      return group;
    },
  );
}

/** 24 flags that tasks can wait for, or 8 with 16-bit ticks. */
export class EventGroup extends ObjectHandle<GroupControlBlock> {
  /** `xEventGroupGetBits` */
  get bits(): number {
    return this.controlBlock.bits;
  }

  /** `xEventGroupSetBits`. Gives the bits after the woken tasks' own have been cleared. */
  set(bits: number): Operation<number> {
    this.controlBlock.kernel.pass(bits);
    return this.call('xEventGroupSetBits', (group) => group.set(group.checked(bits)));
  }

  /** `xEventGroupClearBits`. Gives the bits as they were. */
  clear(bits: number): Operation<number> {
    this.controlBlock.kernel.pass(bits);
    return this.call('xEventGroupClearBits', (group) => group.clear(group.checked(bits)));
  }

  /**
   * `xEventGroupWaitBits`. Gives the group's bits as they were when the wait ended, so test them to tell a timeout.
   *
   * @example const seen = yield* links.wait(WIFI | TIME, FOREVER, { all: true });
   */
  wait(bits: number, wait: TickDuration, options: WaitBitsOptions = {}): Operation<number> {
    const { all = false, clear = false } = options;
    this.controlBlock.kernel.slips?.checkOptions('wait', options, ['all', 'clear']);
    this.controlBlock.kernel.pass(bits, clear, all, wait);
    return this.call('xEventGroupWaitBits', (group) =>
      group.wait({ bits: group.checked(bits, 1), all, clear }, group.kernel.waitIn(wait)),
    );
  }

  /** `xEventGroupSync`: sets `own` bits and waits for `all`, which are then cleared. */
  sync(own: number, all: number, wait: TickDuration): Operation<number> {
    this.controlBlock.kernel.pass(own, all, wait);
    return this.call('xEventGroupSync', (group) =>
      group.wait(
        { bits: group.checked(all, 1), all: true, clear: true },
        group.kernel.waitIn(wait),
        group.checked(own),
      ),
    );
  }

  /** `xEventGroupSetBitsFromISR`. The timer task does it later; `ok` says that it was asked to. */
  setFromISR(bits: number): Operation<IsrResult> {
    this.controlBlock.kernel.pass(bits);
    return this.defer('xEventGroupSetBitsFromISR', (group) => group.set(group.checked(bits)));
  }

  /** `xEventGroupClearBitsFromISR`. The timer task does it later; `ok` says that it was asked to. */
  clearFromISR(bits: number): Operation<IsrResult> {
    this.controlBlock.kernel.pass(bits);
    return this.defer('xEventGroupClearBitsFromISR', (group) => group.clear(group.checked(bits)));
  }

  /** `vEventGroupDelete`. Tasks that wait on it wake, and see no bits. */
  delete(): Operation {
    return this.call('vEventGroupDelete', (group) => group.destroy());
  }

  protected get numberSetter(): string {
    return 'vEventGroupSetNumber';
  }

  private call<Result>(name: string, body: (group: GroupControlBlock) => Outcome<Result>): Operation<Result> {
    return this.controlBlock.kernel.call(name, 'task', this.controlBlock, () => body(this.controlBlock));
  }

  private defer(name: string, action: (group: GroupControlBlock) => Outcome<number>): Operation<IsrResult> {
    const { controlBlock } = this;
    return controlBlock.kernel.call(name, 'isr', controlBlock, () =>
      deferFromISR(controlBlock.kernel, function* changeBits(): Steps {
        controlBlock.assertExists(name);
        yield* stepsOf(action(controlBlock));
        if (controlBlock.kernel.mustYield) yield;
      }),
    );
  }
}
