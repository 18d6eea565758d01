import type { HeapScheme, Port } from '@rtos/core';
import { HOOKS } from '@rtos/scheduler';
import { defineSystem, type Design } from '@rtos/system';
import { CALLS } from './calls';
import type { Surroundings } from './compiling/names';
import { compilerOf } from './compiling/program';
import { builtInHeap, builtInPort } from './plug-ins';
import { allowRulesOf, checkAgainst, checkBlocks, checkReferences } from './reading/checks';
import { settingsOf } from './reading/config';
import { readDocument } from './reading/document';
import { Origin } from './reading/origin';
import { Problems } from './reading/problems';
import { type Scenario, scenarioSchema } from './reading/schema';
import { validate } from './reading/validate';
import { runScenario } from './running/main';
import { watchedSlots } from './running/probes';

const CODE_KEYS = ['constants', 'globals', 'interrupts'];

export interface ScenarioOptions {
  /** Takes the place of the port that the scenario names, which then need not be a built-in one. */
  readonly port?: Port;
  /** Variables whose every change is logged as a value: `count`, or `reader.count` for one of a function, or `*` for all globals. */
  readonly watch?: readonly string[];
}

/**
 * Reads a JSON or YAML file's content, however it was saved. Bad input is an `InputError` with the file and the line.
 *
 * @example createSystem(readScenario(readFileSync('board.yaml'), 'board.yaml')).run();
 */
export function readScenario(
  content: Uint8Array | string,
  file: string = 'scenario.yaml',
  options: ScenarioOptions = {},
): Design {
  const { value, origin } = readDocument(content, file);
  return designOf(value, origin, options);
}

/** The design of a scenario that is already an object. */
export function scenarioDesign(scenario: unknown, options: ScenarioOptions = {}): Design {
  return designOf(scenario, new Origin(), options);
}

function designOf(value: unknown, origin: Origin, { port: givenPort, watch = [] }: ScenarioOptions): Design {
  if (Object.hasOwn(Object(value), 'firmware'))
    throw origin.refusal(
      ['firmware'],
      'This is a board file, which needs its firmware: use "rtos run", or readBoard of @rtos/firmware.',
    );
  const problems = new Problems(origin);
  const valid = validate(scenarioSchema(), value, problems);
  // Without all of the code and the interrupts, each name from there would be reported as unknown.
  if (!valid.functions || CODE_KEYS.some((key) => key in (value as object) && !(key in valid)))
    problems.throwIfAny();
  const scenario = valid as Scenario;
  checkBlocks(scenario, problems);
  const settings = settingsOf(scenario, problems);
  const programFor = compilerOf(scenario, surroundingsOf(scenario), problems);
  checkReferences(scenario, programFor(settings), problems);
  const port = givenPort ?? problems.attempt(['port'], () => builtInPort(scenario.port ?? 'cortex-m3'));
  const allow = allowRulesOf(scenario, problems);
  problems.throwIfAny();
  watchedSlots(programFor(settings), watch);

  const design = defineSystem(
    {
      port: port as Port,
      heap: heapOf(scenario, origin),
      settings,
      costs: scenario.costs,
      duration: scenario.duration ?? scenario.cycles,
      autoStart: false,
      allow,
      check(finalSettings) {
        const later = new Problems(origin);
        checkAgainst(finalSettings, scenario, programFor(finalSettings), later);
        later.throwIfAny();
      },
    },
    (rtos) => runScenario(rtos, scenario, programFor(rtos.settings), origin, watch),
  );
  return { ...design, language: undefined };
}

function surroundingsOf({ interrupts = {} }: Scenario): Surroundings {
  return {
    findCall: (name) => CALLS.get(name),
    callNames: () => CALLS.keys(),
    isInterrupt: (name) => Object.hasOwn(interrupts, name),
    parameters: new Map([[HOOKS.stackOverflow.cName, ['xTask']]]),
  };
}

function heapOf({ heap = {} }: Scenario, origin: Origin): HeapScheme {
  const address = heap.address === undefined ? undefined : Number(heap.address);
  const regions = heap.regions?.map((region) => ({
    address: Number(region.address),
    size: Number(region.size),
  }));
  // With scheme 5 and nothing more, one region stands in for the array of the other schemes.
  const scheme = builtInHeap(heap.scheme ?? 4, { address, regions });
  return {
    name: scheme.name,
    create: (environment) => origin.blaming(['heap'], () => scheme.create(environment)),
  };
}
