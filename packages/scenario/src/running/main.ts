import { type Duration, type Steps } from '@rtos/core';
import { HOOKS } from '@rtos/scheduler';
import type { Rtos } from '@rtos/system';
import { handleUsers } from '../compiling/handle-users';
import type { Program } from '../compiling/instructions';
import type { Origin } from '../reading/origin';
import type { Scenario } from '../reading/schema';
import { warningsOf } from '../reading/warnings';
import { type CallListener, Interpreter } from './interpreter';
import { watchedSlots } from './probes';

/** Where the call log and a scenario meet. Each system has its own. */
export class CallTap {
  listener: CallListener | undefined = undefined;
  /** The design is a scenario, which reports its own calls. */
  isInterpreted: boolean = false;
}

/** Wires up the board and the hooks, and then runs the scenario's own `main`. */
export function* runScenario(
  rtos: Rtos,
  scenario: Scenario,
  program: Program,
  origin: Origin,
  watch: readonly string[],
): Steps {
  const { kernel } = rtos;
  const tap = kernel.service(CallTap);
  tap.isInterpreted = true;
  const { interrupts = {} } = scenario;
  const interpreter = new Interpreter(rtos, program, {
    deadlines: new Map<string, Duration>(Object.entries(scenario.deadlines ?? {})),
    listener: tap.listener,
    watched: watchedSlots(program, watch),
    lineOf: (name) => interrupts[name]?.irq ?? 0,
  });
  for (const warning of warningsOf(scenario, origin)) kernel.cpu.warn(...warning);
  for (const users of kernel.emit.usersDeclared ? handleUsers(program) : [])
    kernel.emit.usersDeclared?.({ type: 'usersDeclared', at: rtos.now, ...users });

  setHooks(rtos, program, interpreter);
  for (const [name, { priority, ...rest }] of Object.entries(interrupts)) {
    rtos.atLine(origin.locate(['interrupts', name]));
    rtos.attachInterrupt(
      { name, priority: priority === undefined ? undefined : Number(priority), ...rest },
      interpreter.prepare(name),
    );
  }
  interpreter.initialise();
  // What is due at reset comes before the first statement.
  yield;
  yield* interpreter.invoke('main');
}

/** As in C, a hook whose setting is off is a function that nothing calls. */
function setHooks(rtos: Rtos, program: Program, interpreter: Interpreter): void {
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
}
