// JavaScript that never yields cannot be stopped from its own thread. But the inspector can interrupt it, and what it
// then evaluates runs on top of the stuck code, where the stack tells the very line.
import { closeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

const HOOK = Symbol.for('rtos.watchdog');
const CHECKS_PER_LIMIT = 10;

export interface Watch {
  /** Any value that changes whenever the design makes a step. */
  readonly progress: () => unknown;
  /** Given an error whose stack leads to the stuck code. It must do all that it has to at once, and give the exit code. */
  readonly onStuck: (here: Error) => number;
}

/** Ends the process if it is busy for `seconds` with no progress. Gives a function that calls the watch off. */
export function startWatchdog(seconds: number, { progress, onStuck }: Watch): () => void {
  if (seconds === 0 || !process.features.inspector) return () => undefined;
  const intervalMs = (seconds * 1000) / CHECKS_PER_LIMIT;
  let last: unknown;
  let stalledChecks = 0;
  // A thread that waits, for input or for its output to be read, gets no interrupt, or comes back to its event loop.
  const heartbeat = setInterval(() => (stalledChecks = 0), intervalMs).unref();

  const check = (): void => {
    const now = progress();
    stalledChecks = now === last ? stalledChecks + 1 : 0;
    last = now;
    if (stalledChecks < CHECKS_PER_LIMIT) return;
    Error.stackTraceLimit = 50;
    exitAtOnce(onStuck(new Error()));
  };
  Object.assign(globalThis, { [HOOK]: check });
  const workerData = { intervalMs, expression: `globalThis[Symbol.for('${HOOK.description}')]?.()` };
  const worker = new Worker(new URL('./watchdog.worker.js', import.meta.url), { workerData });
  worker.unref();
  return () => {
    clearInterval(heartbeat);
    Reflect.deleteProperty(globalThis, HOOK);
    void worker.terminate();
  };
}

function exitAtOnce(code: number): void {
  // Node would add that it is waiting for the debugger, which is our own worker.
  closeSync(2);
  process.exit(code);
}
