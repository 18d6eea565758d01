// For tests of the kernel. The clock runs at 1 MHz, so a tick is 1,000 cycles.
import { type Finding, FOREVER, isFault, type Operation, type Steps } from '@rtos/core';
import { heap4 } from '@rtos/heap-4';
import { cortexM3 } from '@rtos/port-cortex-m3';
import { createSystem, defineSystem, type Rtos, type RunOptions, type System, type Task } from '@rtos/system';

type Code<Result = void> = (rtos: Rtos, system: System) => Operation<Result>;

/** A system at reset, with the Cortex-M3 port and heap_4 unless `options` says otherwise. */
export function board(main: Code, options: RunOptions = {}): System {
  const { variation, stepLimit, settings, ...rest } = options;
  const design = defineSystem(
    { port: cortexM3(), heap: heap4(), ...rest, settings: { cpuClockHz: 1e6, ...settings } },
    (rtos) => main(rtos, system),
  );
  const system: System = createSystem(design, { variation, stepLimit });
  return system;
}

/** Creates a task that runs `body` once, and then sleeps for good. */
export function spawn(
  rtos: Rtos,
  name: string,
  priority: number,
  body: () => Operation<unknown>,
): Operation<Task> {
  const storage = rtos.heap.blocks.length === 0 && rtos.settings.supportStaticAllocation ? 'static' : 'heap';
  return rtos.createTask({ name, priority, storage }, function* (): Steps {
    yield* body();
    for (;;) yield* rtos.delay(FOREVER);
  });
}

/** Runs `body` in an interrupt that may call the kernel, now, and gives its result. */
export function* inInterrupt<Result>(rtos: Rtos, body: () => Operation<Result>): Steps<Result> {
  const irq = rtos.interrupts.lines.length + 10;
  let result: Result | undefined;
  rtos.attachInterrupt({ name: 'device', irq, priority: 0xa0 }, function* (): Steps {
    result = yield* body();
  });
  yield* rtos.interrupts.setPending(irq);
  return result as Result;
}

function runAsTask(body: Code<unknown>, options?: RunOptions): { system: System; done: boolean } {
  let done = false;
  let thrown: unknown;
  const system = board(function* (rtos, self): Steps {
    yield* spawn(rtos, 'test', 1, function* (): Steps {
      try {
        yield* body(rtos, self);
        done = true;
      } catch (error) {
        if (!isFault(error)) thrown = error;
        throw error;
      }
    });
  }, options);
  while (!done && system.status === 'paused' && system.now < system.duration) system.runFor(1000);
  if (thrown) throw thrown;
  return { system, done };
}

/** A test whose body is the task "test", at priority 1. It fails unless the body comes to its end. */
export function inTask(body: Code<unknown>, options?: RunOptions): () => void {
  return () => {
    const { system, done } = runAsTask(body, options);
    if (system.fault) throw new Error(`${system.fault.code}: ${system.fault.message}`);
    if (!done) throw new Error('The task never came to its end.');
  };
}

/** What stops a run in which `body` is the task "test", as `code: message`. */
export function faultOf(body: Code<unknown>, options?: RunOptions): string {
  const fault: Finding | undefined = runAsTask(body, options).system.fault;
  return fault ? `${fault.code}: ${fault.message} ${fault.fix}` : 'no fault';
}
