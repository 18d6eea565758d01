import {
  cyclesIn,
  didYouMean,
  type Duration,
  parseAllowRule,
  SETTINGS,
  type Settings,
  turnedOffMessage,
} from '@rtos/core';
import { HOOKS } from '@rtos/scheduler';
import { instructionsOf, partsOf, type Program, termsOf } from '../compiling/instructions';
import { missingFunction } from '../compiling/operands';
import type { Path } from './origin';
import type { Problems } from './problems';
import type { Scenario } from './schema';

/** Checks that the parts of a scenario agree with each other. */
export function checkReferences(scenario: Scenario, program: Program, problems: Problems): void {
  const functions = [...program.routines.keys()];
  if (!functions.includes('main')) {
    const near = functions.find((name) => didYouMean(name, ['main']));
    const hint = near ? ` Is "${near}" meant to be it?` : '';
    problems.add(['functions'], `There is no function "main", which is what runs at reset.${hint}`);
  }

  const owners = new Map<number, string>();
  for (const [name, { irq, priority, level }] of Object.entries(scenario.interrupts ?? {})) {
    const path = ['interrupts', name];
    if (!program.routines.has(name))
      problems.add(
        path,
        `Interrupt "${name}" needs a handler of the same name. ${missingFunction(name, functions)}`,
      );
    if (owners.has(irq))
      problems.add([...path, 'irq'], `Interrupts "${owners.get(irq)}" and "${name}" both have irq ${irq}.`);
    if (priority !== undefined && level !== undefined)
      problems.add([...path, 'level'], '"level" and "priority" say the same thing in two ways. Give one.');
    owners.set(irq, name);
  }

  const taskNames = instructionsOf(program).flatMap((each) =>
    each.kind === 'call' && each.definition.name.startsWith('xTaskCreate') && each.args[1]?.kind === 'text'
      ? each.args[1].text
      : [],
  );
  // A call that could not be read may well create the task.
  for (const name of problems.isEmpty ? Object.keys(scenario.deadlines ?? {}) : []) {
    if (!taskNames.includes(name))
      problems.add(
        ['deadlines', name],
        `No task is created with the name "${name}".${didYouMean(name, taskNames)}`,
      );
  }

  const hooks: string[] = Object.values(HOOKS).map(({ cName }) => cName);
  for (const name of functions) {
    const hint = /^vApplication/i.test(name) && !hooks.includes(name) && didYouMean(name, hooks);
    if (hint) problems.add(['functions', name], `There is no hook "${name}".${hint}`);
  }

  const { scheme, regions, address } = scenario.heap ?? {};
  if (regions && scheme !== 5) problems.add(['heap', 'regions'], 'Only heap scheme 5 has regions.');
  if (regions && address !== undefined)
    problems.add(['heap', 'address'], 'A heap has either an address or regions, and not both.');
}

/** The keys that a board file has too. */
type Common = Pick<Scenario, 'cycles' | 'duration' | 'deadlines' | 'allow'> & {
  readonly interrupts?: Readonly<
    Record<string, Pick<NonNullable<Scenario['interrupts']>[string], 'at' | 'every' | 'first' | 'jitter'>>
  >;
};

/** The rules under `allow`, however they are written. */
export function allowRulesOf({ allow = [] }: Common, problems: Problems): string[] {
  return [allow].flat().flatMap((entry, index) => {
    const rules =
      typeof entry === 'string' ? [entry] : Object.entries(entry).map(([code, about]) => `${code}:${about}`);
    return rules.filter((rule) => problems.attempt(['allow', index], () => parseAllowRule(rule)));
  });
}

/** Checks what depends on the settings, which a header or an option may yet change. */
export function checkAgainst(
  settings: Settings,
  scenario: Common,
  program: Program,
  problems: Problems,
): void {
  const reported = new Set<string>();
  for (const instruction of instructionsOf(program)) {
    const { path, offset } = instruction.place;
    for (const term of termsOf(instruction).flatMap(partsOf)) {
      if (term.kind !== 'time') continue;
      const cycles = problems.attempt(path, () => cyclesIn(term.text, settings)) ?? 0;
      if (term.unit === 'cycles' && cycles > 0xffffffff)
        problems.add(
          path,
          `${term.text} is more cycles than fit in 32 bits. Take it in several parts.`,
          offset,
        );
    }
    if (instruction.kind !== 'call') continue;
    const { name, needs } = instruction.definition;
    const setting = needs.find((each) => !settings[each]);
    if (setting === undefined || reported.has(setting)) continue;
    reported.add(setting);
    problems.add(
      path,
      `${turnedOffMessage(name, setting)} Set ${SETTINGS[setting].cName} to turn it on.`,
      offset,
    );
  }
  checkTimes(settings, scenario, problems);
}

function checkTimes(settings: Settings, scenario: Common, problems: Problems): void {
  const cycles = (path: Path, time: Duration | undefined): number | undefined =>
    time === undefined ? undefined : problems.attempt(path, () => cyclesIn(time, settings));
  cycles(['cycles'], scenario.cycles);
  cycles(['duration'], scenario.duration);
  if (scenario.cycles !== undefined && scenario.duration !== undefined)
    problems.add(['cycles'], '"cycles" is another name for "duration". Give one.');
  for (const [name, deadline] of Object.entries(scenario.deadlines ?? {}))
    cycles(['deadlines', name], deadline);
  for (const [name, { at = [], every, first, jitter }] of Object.entries(scenario.interrupts ?? {})) {
    const path = ['interrupts', name];
    at.forEach((time, index) => cycles([...path, 'at', index], time));
    cycles([...path, 'first'], first);
    cycles([...path, 'jitter'], jitter);
    if (cycles([...path, 'every'], every) === 0)
      problems.add([...path, 'every'], `Interrupt "${name}" must have a period of at least one cycle.`);
    if (first !== undefined && every === undefined)
      problems.add([...path, 'first'], '"first" goes with "every". For one arrival, use "at".');
  }
}

/** A `//` comment would swallow all the lines that YAML has joined to it. */
export function checkBlocks(
  { functions = {}, globals }: Partial<Pick<Scenario, 'functions' | 'globals'>>,
  problems: Problems,
): void {
  const texts = [
    [['globals'], globals] as const,
    ...Object.entries(functions).map(([name, text]) => [['functions', name], text] as const),
  ];
  for (const [path, text] of texts) {
    if (typeof text === 'string' && problems.origin.spellingOf?.(path).isFolded)
      problems.add(
        path,
        `YAML joins these lines into one. To keep them as a block of C, write "${path.at(-1)}: |".`,
      );
  }
}
