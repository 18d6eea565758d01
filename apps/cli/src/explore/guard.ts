// The watchdog of `rtos run` ends the process, but a search has to go on. A script's timeout stops JavaScript and leaves
// the thread alive. It limits the whole run, though, so a run that was only long is made again with more time.
import { createContext, Script } from 'node:vm';
import type { System } from '@rtos/system';
import { stuckFault } from '../run/stuck';

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** Ends a run that is stuck in plain JavaScript with a fault. */
export class Guard {
  private readonly script = new Script('run()');
  private readonly context = createContext({});
  private timeoutMs: number;

  constructor(private readonly seconds: number) {
    this.timeoutMs = seconds * 1250;
  }

  /** `attempt` builds a fresh system and hands it to `run`. It may be called again. */
  protect<Result>(attempt: (run: (system: System) => void) => Result): Result {
    for (;;) {
      let isOver = true;
      const result = attempt((system) => (isOver = this.run(system)));
      if (isOver) return result;
      this.timeoutMs = Math.min(2 * this.timeoutMs, LONGEST_TIMEOUT_MS);
    }
  }

  /** False if time ran out on a run that may yet have ended. */
  private run(system: System): boolean {
    let lastStepAtMs = performance.now();
    const noteStep = (): void => void (lastStepAtMs = performance.now());
    system.bus.handle({ callStarted: noteStep, interruptEntered: noteStep });
    this.context.run = () => system.run();
    try {
      this.script.runInContext(this.context, { timeout: this.timeoutMs });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      if (performance.now() - lastStepAtMs < this.seconds * 1000) return false;
      system.abort(stuckFault(this.seconds));
    }
    return true;
  }
}
