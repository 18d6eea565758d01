import type { Machine } from '../machine/machine';

const DELAYS = ['vTaskDelay', 'vTaskDelayUntil', 'xTaskDelayUntil'];

/** A delay puts the current task to sleep, and before the scheduler starts there is none. */
export function watchEarlyDelays(machine: Machine, isStartUp: () => boolean): void {
  for (const name of DELAYS) {
    const address = machine.image.addressOf(name);
    if (address === undefined) continue;
    const stop = machine.traps.watch(address, () => {
      if (!isStartUp()) return stop();
      if (name === 'vTaskDelay' && machine.argument(0) === 0) return;
      const subject = `${name} was called before the scheduler has started. This is the firmware's own mistake, and follows from no guess about the board.`;
      const fix = 'Wait with a busy loop, such as HAL_Delay, or move this code into a task.';
      if (machine.tasks.size > 0) {
        const message = `${subject} It does not wait, and puts a task that has yet to run to sleep.`;
        return machine.warn('delay-before-start', { message, fix });
      }
      const message = `${subject} There is no task yet, so the kernel follows a null pointer.`;
      throw machine.fault('delay-before-start', { message, fix });
    });
  }
}
