import type { Body, Operation, Steps, TickDuration, Ticks } from '@rtos/core';
import type { IsrResult } from '@rtos/queue';
import {
  creationName,
  type KernelAccess,
  ObjectHandle,
  type ObjectOptions,
  place,
  readTickCount,
} from '@rtos/scheduler';
import { type Command, CommandQueue } from './commands';
import { checkPeriod, TimerControlBlock } from './timer-control-block';

export interface TimerOptions<Tag = unknown> extends ObjectOptions {
  readonly period: TickDuration;
  /** The default is a one-shot timer. */
  readonly autoReload?: boolean;
  /** `pvTimerID`: a value of the design's own, for a callback that serves several timers. */
  readonly tag?: Tag;
}

/**
 * `xTimerCreate` and `xTimerCreateStatic`. The timer starts dormant. Its callback runs in the timer task.
 *
 * @example
 * const blink = yield* createTimer(rtos, { name: 'blink', period: 500, autoReload: true }, function* () {
 *   yield* rtos.work(40);
 * });
 * yield* blink.start();
 */
export function createTimer<Tag = unknown>(
  { kernel }: KernelAccess,
  options: TimerOptions<Tag>,
  callback: Body<[timer: Timer<Tag>]>,
): Operation<Timer<Tag>> {
  kernel.slips?.checkOptions('createTimer', options, ['name', 'storage', 'period', 'autoReload', 'tag']);
  return kernel.call(creationName('xTimerCreate', options), 'task', undefined, function* (): Steps<
    Timer<Tag>
  > {
    kernel.require('useTimers');
    const placement = yield* place(kernel, 'timer', options, kernel.sizes.timer);
    const period = kernel.ticksIn(options.period);
    const controlBlock = new TimerControlBlock(kernel, placement, period, options.autoReload ?? false, () =>
      callback(timer),
    );
    const timer: Timer<Tag> = new Timer(controlBlock, options.tag);
    if (!timer.exists) return timer;
    checkPeriod(controlBlock.name, period);
    yield* kernel.service(CommandQueue).open();
    controlBlock.publish();
    kernel.spend(kernel.cost.createTimer);
    return timer;
  });
}

/**
 * A software timer. Starting, stopping, changing and deleting it are commands, which take effect when the timer task
 * gets to them. Each gives false if the command queue stayed full for the whole wait.
 */
export class Timer<Tag = unknown> extends ObjectHandle<TimerControlBlock> {
  constructor(controlBlock: TimerControlBlock, tag: Tag | undefined) {
    super(controlBlock);
    controlBlock.tag = tag;
  }

  /** `xTimerIsTimerActive` */
  get active(): boolean {
    return this.controlBlock.level > 0;
  }

  /** `xTimerGetPeriod` */
  get period(): Ticks {
    return this.controlBlock.period;
  }

  /** `xTimerGetExpiryTime`. It means something only while the timer is active. */
  get expiryTick(): Ticks {
    return this.controlBlock.item.value;
  }

  /** `xTimerGetReloadMode` */
  get autoReload(): boolean {
    return this.controlBlock.autoReload;
  }

  /** `pvTimerGetTimerID` */
  get tag(): Tag | undefined {
    return this.controlBlock.tag as Tag | undefined;
  }

  /** `xTimerStart`. The period counts from now, however late the timer task gets to it. */
  start(wait: TickDuration = 0): Operation<boolean> {
    return this.postStart('xTimerStart', wait);
  }

  /** `xTimerReset` */
  reset(wait: TickDuration = 0): Operation<boolean> {
    return this.postStart('xTimerReset', wait);
  }

  /** @internal The same two from C, which reads the tick count before it makes the call. */
  startFrom(name: 'xTimerStart' | 'xTimerReset', issuedAt: Ticks, wait: Ticks): Operation<boolean> {
    const { controlBlock: timer } = this;
    const { kernel } = timer;
    return kernel.call(name, 'task', timer, () =>
      kernel.service(CommandQueue).post({ kind: 'start', timer, issuedAt }, wait),
    );
  }

  /** `xTimerStop` */
  stop(wait: TickDuration = 0): Operation<boolean> {
    return this.post('xTimerStop', wait, () => ({ kind: 'stop', timer: this.controlBlock }));
  }

  /** `xTimerChangePeriod`, which also starts it. The period counts from when the timer task gets to it. */
  changePeriod(period: TickDuration, wait: TickDuration = 0): Operation<boolean> {
    return this.post('xTimerChangePeriod', wait, () => this.periodCommand(period));
  }

  /** `xTimerDelete` */
  delete(wait: TickDuration = 0): Operation<boolean> {
    return this.post('xTimerDelete', wait, () => ({ kind: 'delete', timer: this.controlBlock }));
  }

  /** `xTimerStartFromISR` */
  startFromISR(): Operation<IsrResult> {
    return this.postFromISR('xTimerStartFromISR', () => this.startCommand());
  }

  /** `xTimerResetFromISR` */
  resetFromISR(): Operation<IsrResult> {
    return this.postFromISR('xTimerResetFromISR', () => this.startCommand());
  }

  /** `xTimerStopFromISR` */
  stopFromISR(): Operation<IsrResult> {
    return this.postFromISR('xTimerStopFromISR', () => ({ kind: 'stop', timer: this.controlBlock }));
  }

  /** `xTimerChangePeriodFromISR` */
  changePeriodFromISR(period: TickDuration): Operation<IsrResult> {
    return this.postFromISR('xTimerChangePeriodFromISR', () => this.periodCommand(period));
  }

  /** `vTimerSetReloadMode` */
  setAutoReload(autoReload: boolean): Operation {
    return this.change('vTimerSetReloadMode', () => (this.controlBlock.autoReload = autoReload));
  }

  /** `vTimerSetTimerID` */
  setTag(tag: Tag): Operation {
    return this.change('vTimerSetTimerID', () => (this.controlBlock.tag = tag));
  }

  protected get numberSetter(): string {
    return 'vTimerSetTimerNumber';
  }

  private startCommand(): Command {
    return { kind: 'start', timer: this.controlBlock, issuedAt: this.controlBlock.kernel.ticks.count };
  }

  private periodCommand(period: TickDuration): Command {
    return {
      kind: 'change-period',
      timer: this.controlBlock,
      period: this.controlBlock.kernel.ticksIn(period),
    };
  }

  private post(name: string, wait: TickDuration, command: () => Command): Operation<boolean> {
    const { kernel } = this.controlBlock;
    kernel.pass(wait);
    return kernel.call(name, 'task', this.controlBlock, () =>
      kernel.service(CommandQueue).post(command(), wait),
    );
  }

  private postStart(name: string, wait: TickDuration): Operation<boolean> {
    const { controlBlock: timer } = this;
    const { kernel } = timer;
    kernel.pass(wait);
    return kernel.call(name, 'task', timer, function* (): Steps<boolean> {
      const issuedAt = yield* readTickCount(kernel);
      return yield* kernel.service(CommandQueue).post({ kind: 'start', timer, issuedAt }, wait);
    });
  }

  private postFromISR(name: string, command: () => Command): Operation<IsrResult> {
    const { kernel } = this.controlBlock;
    return kernel.call(name, 'isr', this.controlBlock, () =>
      kernel.service(CommandQueue).postFromISR(command()),
    );
  }

  private change(name: string, action: () => unknown): Operation {
    const { kernel } = this.controlBlock;
    return kernel.call(
      name,
      'task',
      this.controlBlock,
      () => void kernel.critical(action, kernel.cost.criticalGetter),
    );
  }
}
