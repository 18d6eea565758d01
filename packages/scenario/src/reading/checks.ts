import { cyclesIn, didYouMean, type Duration, SETTINGS, type Settings, turnedOffMessage } from '@rtos/core';
import { HOOKS } from '@rtos/scheduler';
import type { Origin, Path } from './origin';
import { type Line, missingFunction, type Program } from './program';
import type { Scenario } from './schema';

const linesOf = ({ routines }: Program): Line[] => [...routines.values()].flatMap(({ lines }) => lines);

/** Checks that the parts of a scenario agree with each other. */
export function checkReferences(scenario: Scenario, program: Program, origin: Origin): void {
  const functions = [...program.routines.keys()];
  const owners = new Map<number, string>();
  for (const [name, { irq, first, every }] of Object.entries(scenario.interrupts ?? {})) {
    const path = ['interrupts', name];
    if (!program.routines.has(name))
      throw origin.refusal(
        path,
        `Interrupt "${name}" needs a handler of the same name. ${missingFunction(name, functions)}`,
      );
    if (owners.has(irq))
      throw origin.refusal(
        [...path, 'irq'],
        `Interrupts "${owners.get(irq)}" and "${name}" both have irq ${irq}.`,
      );
    if (first !== undefined && every === undefined)
      throw origin.refusal([...path, 'first'], '"first" goes with "every". For one arrival, use "at".');
    owners.set(irq, name);
  }

  const taskNames = linesOf(program).flatMap(({ call, args: [, name] }) =>
    call?.startsWith('xTaskCreate') && name?.kind === 'text' ? [name.text] : [],
  );
  const stray = Object.keys(scenario.deadlines ?? {}).find((name) => !taskNames.includes(name));
  if (stray !== undefined)
    throw origin.refusal(
      ['deadlines', stray],
      `No task is created with the name "${stray}".${didYouMean(stray, taskNames)}`,
    );

  const hooks: string[] = Object.values(HOOKS).map(({ cName }) => cName);
  const misspelt = functions.find(
    (name) => /^vApplication/i.test(name) && !hooks.includes(name) && didYouMean(name, hooks),
  );
  if (misspelt)
    throw origin.refusal(
      ['functions', misspelt],
      `There is no hook "${misspelt}".${didYouMean(misspelt, hooks)}`,
    );

  const { scheme, regions, address } = scenario.heap ?? {};
  if (regions && scheme !== 5) throw origin.refusal(['heap', 'regions'], 'Only heap scheme 5 has regions.');
  if (regions && address !== undefined)
    throw origin.refusal(['heap', 'address'], 'A heap has either an address or regions, and not both.');
}

/** Checks what depends on the settings, which a header or an option may yet change. */
export function checkAgainst(settings: Settings, scenario: Scenario, program: Program, origin: Origin): void {
  for (const { definition, path } of linesOf(program)) {
    const setting = definition?.needs.find((name) => !settings[name]);
    if (definition && setting)
      throw origin.refusal(
        path,
        `${turnedOffMessage(definition.name, setting)} Set ${SETTINGS[setting].cName} to turn it on.`,
      );
  }
  const cycles = (path: Path, time: Duration | undefined): number | undefined =>
    time === undefined ? undefined : origin.blaming(path, () => cyclesIn(time, settings));
  cycles(['cycles'], scenario.cycles);
  for (const [name, deadline] of Object.entries(scenario.deadlines ?? {}))
    cycles(['deadlines', name], deadline);
  for (const [name, { at = [], every, first, jitter }] of Object.entries(scenario.interrupts ?? {})) {
    const path = ['interrupts', name];
    at.forEach((time, index) => cycles([...path, 'at', index], time));
    cycles([...path, 'first'], first);
    cycles([...path, 'jitter'], jitter);
    if (cycles([...path, 'every'], every) === 0)
      throw origin.refusal(
        [...path, 'every'],
        `Interrupt "${name}" must have a period of at least one cycle.`,
      );
  }
}
