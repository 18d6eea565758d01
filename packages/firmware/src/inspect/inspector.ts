// A trace holds no registers and no memory: they would be most of it, and hardly any are ever looked at. Runs repeat
// exactly, so the firmware is run again to the instant in question, with no one watching.
import type { Cycles, EventType } from '@rtos/core';
import type { System } from '@rtos/system';
import { machineOf } from '../firmware';
import type { Profile } from '../profile/profile';
import { profileOf } from '../profile/profiler';
import { viewOf } from './snapshot';
import type { Instant, MachineView } from './view';

/** These come from within an instruction or a call, which is over by the time that the run can pause. */
const FLEETING: readonly EventType[] = [
  'callStarted',
  'printed',
  'assumed',
  'warned',
  'valueLogged',
  'marked',
  'allocated',
  'freed',
];

/**
 * Shows the registers, calls and stacks of firmware at any instant of a run.
 *
 * @example new Inspector(() => createSystem(firmware)).viewAt({ at: 72_000 }).running.calls;
 */
export class Inspector {
  /** Where the last question left off, as the next is likely to be a little later. */
  private paused: System | undefined = undefined;

  /** `start` must give the same run each time. */
  constructor(private readonly start: () => System) {}

  viewAt({ at, event }: Instant): MachineView {
    const system = (this.paused = this.paused && this.paused.now < at ? this.paused : this.start());
    let view: MachineView | undefined;
    if (event && FLEETING.includes(event.type)) {
      let toPass = event.before;
      if (system.now < at - 1) system.runFor(at - 1 - system.now);
      const listening = system.bus.on(event.type).subscribe((heard) => {
        if (heard.at === at && toPass-- === 0) view = viewOf(machineOf(system));
      });
      system.runUntil(() => view !== undefined, Math.max(0, at + 1 - system.now));
      listening.unsubscribe();
    } else {
      system.runFor(at - system.now);
      // What happens on the very cycle takes no time, so the run would pause before it.
      if (event) system.runUntil(() => system.now > at, 1);
    }
    return view ?? viewOf(machineOf(system));
  }

  profileTo(end: Cycles): Profile {
    const system = this.start();
    const profiler = profileOf(system);
    system.runFor(end);
    return profiler.profile;
  }
}
