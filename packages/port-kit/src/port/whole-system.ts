import { FOREVER, type Steps } from '@rtos/core';
import { createSystem, defineSystem, type Rtos } from '@rtos/system';
import { ensure, ensureSame, type Guarantees } from '../guarantee';
import { LEAST_URGENT, type PortRig } from './rig';

const MOST_STEPS = 10_000;
const TASK = { storage: 'static', stackDepth: 256 } as const;

/** Runs a design for some ticks, and gives what it noted, each with its cycle. */
function notesOf(
  { port, settings, tickPeriod }: PortRig,
  ticks: number,
  main: (rtos: Rtos, note: (text: string) => void) => Steps,
): [string, number][] {
  const notes: [string, number][] = [];
  const options = { port, settings: { ...settings, supportStaticAllocation: true, minimalStackSize: 256 } };
  const system = createSystem(
    defineSystem(options, (rtos) => main(rtos, (text) => notes.push([text, rtos.now]))),
  );
  // A port that never stops dispatching would hang a plain run, so a run in steps goes first.
  const trial = createSystem(system.design);
  let steps = 0;
  ensure(
    !trial.runUntil(() => ++steps > MOST_STEPS, ticks * tickPeriod),
    `The run is stuck at cycle ${trial.now}.`,
  );
  notes.length = 0;
  system.runFor(ticks * tickPeriod);
  ensure(!system.fault, `The run stopped with a fault: ${system.fault?.message}`);
  return notes;
}

/** The port under the real kernel. */
export const WHOLE_SYSTEM: Guarantees<PortRig> = {
  'the kernel can delay, preempt and slice time on it'(rig) {
    const notes = notesOf(rig, 50, function* (rtos, note): Steps {
      for (const name of ['first', 'second']) {
        yield* rtos.createTask({ ...TASK, name, priority: 1 }, function* (): Steps {
          yield* rtos.work(rig.tickPeriod + 10);
          note(name);
          for (;;) yield* rtos.work(1000 * rig.tickPeriod);
        });
      }
      yield* rtos.createTask({ ...TASK, name: 'urgent', priority: 2 }, function* (): Steps {
        for (;;) {
          yield* rtos.delay(40);
          note('urgent');
        }
      });
    });
    ensureSame('The list of who finished on which cycle', notes, [
      ['first', 2 * rig.tickPeriod + 10],
      ['second', 3 * rig.tickPeriod + 10],
      ['urgent', 40 * rig.tickPeriod],
    ]);
  },

  'an interrupt can wake a task on it'(rig) {
    const arrival = 5 * rig.tickPeriod + 1;
    const notes = notesOf(rig, 10, function* (rtos, note): Steps {
      const task = yield* rtos.createTask({ ...TASK, name: 'driver', priority: 1 }, function* (): Steps {
        for (;;) note(`took ${yield* rtos.takeNotification(FOREVER)}`);
      });
      const device = { name: 'device', irq: rig.irqs.a, priority: LEAST_URGENT, at: [arrival] };
      rtos.attachInterrupt(device, function* (): Steps {
        yield* rtos.yieldFromISR((yield* task.notifyGiveFromISR()).woke);
        yield* rtos.work(2);
        note('handled');
      });
    });
    ensureSame('The list of what happened on which cycle', notes, [
      ['handled', arrival + 2],
      ['took 1', arrival + 2],
    ]);
  },
};
