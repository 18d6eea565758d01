import { type HeapScheme, type Port, resolveSettings, type Settings, settingsFromConfig } from '@rtos/core';
import { defineSystem, type Design } from '@rtos/system';
import { builtInHeap, builtInPort } from './plug-ins';
import { checkAgainst, checkReferences } from './reading/checks';
import { readDocument } from './reading/document';
import { Origin } from './reading/origin';
import { readProgram } from './reading/program';
import type { Scenario } from './reading/schema';
import { validate } from './reading/validate';
import { runScenario } from './running/main';

export interface ScenarioOptions {
  /** Takes the place of the port that the scenario names, which then need not be a built-in one. */
  readonly port?: Port;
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

function designOf(value: unknown, origin: Origin, options: ScenarioOptions): Design {
  const scenario = validate(value, origin);
  const program = readProgram(scenario.functions, origin);
  checkReferences(scenario, program, origin);
  return defineSystem(
    {
      port: options.port ?? origin.blaming(['port'], () => builtInPort(scenario.port ?? 'cortex-m3')),
      heap: heapOf(scenario, origin),
      settings: settingsOf(scenario, origin),
      costs: scenario.costs,
      duration: scenario.cycles,
      autoStart: false,
      check: (settings) => checkAgainst(settings, scenario, program, origin),
    },
    (rtos) => runScenario(rtos, scenario, program, origin),
  );
}

function settingsOf({ config = {} }: Scenario, origin: Origin): Partial<Settings> {
  const settings: Partial<Settings> = {};
  for (const [name, value] of Object.entries(config)) {
    if (value !== undefined)
      Object.assign(
        settings,
        origin.blaming(['config', name], () => settingsFromConfig({ [name]: Number(value) })),
      );
  }
  origin.blaming(['config'], () => resolveSettings(settings));
  return settings;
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
