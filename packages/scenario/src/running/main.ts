import { type Duration, type Steps } from '@rtos/core';
import { HOOKS } from '@rtos/scheduler';
import type { Rtos } from '@rtos/system';
import type { Origin } from '../reading/origin';
import type { Program } from '../reading/program';
import type { Scenario } from '../reading/schema';
import { type CallListener, Interpreter } from './interpreter';

/** Where the call log and a scenario meet. Each system has its own. */
export class CallTap {
  listener: CallListener | undefined = undefined;
  /** The design is a scenario, which reports its own calls. */
  isInterpreted: boolean = false;
}

/** Wires up the board and the hooks, and then runs the scenario's own `main`. */
export function* runScenario(rtos: Rtos, scenario: Scenario, program: Program, origin: Origin): Steps {
  const tap = rtos.kernel.service(CallTap);
  tap.isInterpreted = true;
  const deadlines = new Map<string, Duration>(Object.entries(scenario.deadlines ?? {}));
  const interpreter = new Interpreter(rtos, program, deadlines, tap.listener);

  // As in C, a hook whose setting is off is a function that nothing calls.
  const uses = (hook: keyof typeof HOOKS): boolean =>
    program.routines.has(HOOKS[hook].cName) && !!rtos.settings[HOOKS[hook].setting];
  for (const hook of ['idle', 'tick', 'daemonStartup'] as const) {
    if (uses(hook)) rtos.setHook(hook, interpreter.prepare(HOOKS[hook].cName));
  }
  if (uses('mallocFailed')) rtos.setHook('mallocFailed', () => interpreter.invoke(HOOKS.mallocFailed.cName));
  if (uses('stackOverflow')) {
    rtos.setHook('stackOverflow', (task) =>
      interpreter.invoke(HOOKS.stackOverflow.cName, {
        xTask: interpreter.objects.tasks.add(task.address, task, ''),
      }),
    );
  }

  for (const [name, { priority = 0, ...timing }] of Object.entries(scenario.interrupts ?? {})) {
    rtos.atLine(origin.locate(['interrupts', name]));
    rtos.attachInterrupt({ name, priority: Number(priority), ...timing }, interpreter.prepare(name));
  }
  // What is due at reset comes before the first statement.
  yield;
  yield* interpreter.invoke('main');
}
