import { type Id, MAIN_ID } from '@rtos/core';
import { createSystem, type System } from '@rtos/system';
import { oneLine } from '@rtos/text';
import { scenarioDesign } from './design';
import { CallTap } from './running/main';

/**
 * Writes the call log of a system that has yet to run, a line at a time. Gives a function to call when the run is over,
 * which writes the last line. With `marks`, the design's own marks and values have lines too.
 */
export function logCalls(
  system: System,
  write: (line: string) => void,
  { marks = false }: { marks?: boolean } = {},
): () => void {
  const names = new Map<Id, string>([[MAIN_ID, 'main']]);
  const devices = new Set<Id>();
  const handlers: Id[] = [];
  let thread = MAIN_ID;
  const log = (what: string, values: readonly (number | string)[] = []): void =>
    write([system.now, names.get(handlers.at(-1) ?? thread), what, ...values].join('\t'));

  const tap = system.rtos.kernel.service(CallTap);
  tap.listener = log;
  system.bus.handle({
    taskCreated: ({ task, name }) => names.set(task, oneLine(name)),
    interruptConnected({ interrupt, name, role }) {
      names.set(interrupt, role === 'tick' ? 'SysTick' : oneLine(name));
      if (role === 'device') devices.add(interrupt);
    },
    taskRemoved: ({ task }) => names.delete(task),
    taskSwitched({ at, task }) {
      thread = task;
      write(`${at}\t${names.get(task)}\truns`);
    },
    schedulerEnded: () => (thread = MAIN_ID),
    interruptEntered({ interrupt }) {
      handlers.push(interrupt);
      if (devices.has(interrupt)) log('enters');
    },
    interruptExited({ interrupt }) {
      if (devices.has(interrupt)) log('exits');
      handlers.pop();
    },
    callReturned({ name, result }) {
      if (!tap.isInterpreted) log(name, result === undefined ? [] : [result]);
    },
    faulted: () => log('faults'),
  });
  if (marks) {
    system.bus.handle({
      valueLogged: ({ name, value }) => log('logValue', [JSON.stringify(name), value]),
      marked: ({ name }) => log('mark', [JSON.stringify(name)]),
      intervalStarted: ({ name }) => log('markStart', [JSON.stringify(name)]),
      intervalEnded: ({ name }) => log('markEnd', [JSON.stringify(name)]),
    });
  }
  return () => {
    if (system.status !== 'faulted') write(`${system.now}\t-\tends`);
  };
}

/** Runs a scenario to its end, and gives its call log. */
export function callLog(scenario: unknown): string[] {
  const lines: string[] = [];
  const system = createSystem(scenarioDesign(scenario));
  const end = logCalls(system, (line) => lines.push(line));
  system.run();
  end();
  return lines;
}
