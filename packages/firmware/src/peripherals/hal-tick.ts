import type { Machine } from '../machine/machine';
import { raisesTicks } from '../machine/sys-tick';
import { WordWatch } from '../machine/word-watch';

/** How long firmware whose SysTick is running gets to show that it counts by itself. */
const PATIENCE_MS = 2;

/** ST's HAL usually counts milliseconds in a timer's interrupt, which never comes here. Unless the firmware counts, we do. */
export function supplyHalTick(machine: Machine, isStartUp: () => boolean): void {
  const { image, cpu, memory, hardware, traps } = machine;
  const [count, setUp] = [image.addressOf('uwTick'), image.addressOf('HAL_InitTick', 'HAL_Init', 'main')];
  if (count === undefined || setUp === undefined || memory.kindAt(count, 4) !== 'ram') return;
  const cyclesPerMs = Math.max(1, Math.round(cpu.settings.cpuClockHz / 1000));
  let owedMs = 0;

  const alarm = cpu.addAlarm(() => {
    alarm.set(cpu.now + cyclesPerMs);
    const hasSysTick = raisesTicks(hardware.sysTick.control);
    // Before the scheduler, a running SysTick is the HAL's own, and if it is masked the count really stands still.
    if ((hasSysTick && isStartUp() && image.addressOf('HAL_IncTick') && !hasTimer()) || ++owedMs <= patience)
      return;
    patience = 0;
    memory.write(count, memory.read(count) + owedMs);
    owedMs = 0;
    machine.assume({
      kind: 'tick',
      text: "the HAL's millisecond count was advanced, in place of its timer's interrupt",
    });
  });
  const hasTimer = (): boolean =>
    hardware.nvic.inspect().some(({ irq, enabled, name }) => irq >= 0 && enabled && /TIM/.test(name));
  let patience = PATIENCE_MS;

  const stopWaiting = traps.watch(setUp, () => {
    stopWaiting();
    alarm.set(machine.now + cyclesPerMs);
    const stores = new WordWatch(machine.core);
    stores.add(count, () => {
      if (machine.core.ipsr === 0) return;
      stores.remove(count);
      alarm.set(Infinity);
    });
  });
}
