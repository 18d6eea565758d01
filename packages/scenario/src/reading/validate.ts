import { didYouMean } from '@rtos/core';
import type * as z from 'zod/mini';
import { type Origin, type Path, pathText } from './origin';
import { type Scenario, scenarioSchema } from './schema';

/** Checks a scenario's shape, and refuses the first thing that is wrong. */
export function validate(value: unknown, origin: Origin): Scenario {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    const problem =
      value === null || value === undefined ? 'This scenario is empty' : 'This is not a scenario';
    throw origin.refusal(
      [],
      `${problem}. A scenario is a map that has at least "functions", with "main" in it.`,
    );
  }
  const schema = scenarioSchema();
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;

  // A misspelt key is also a missing one, and the misspelling is the cause.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? (issues[0] as z.core.$ZodIssue);
  const { path, input, message } = issue;
  if (issue.code === 'unrecognized_keys') {
    const [key = ''] = issue.keys;
    throw origin.refusal([...path, key], unknownKeyMessage(key, path, keysAt(schema, path)));
  }
  if (input === undefined) throw origin.refusal(path, `${pathText(path)} is missing. It must be ${message}.`);
  const hint = typeof input === 'string' && /^\d+$/.test(input) ? ' Leave out the quotes.' : '';
  throw origin.refusal(path, `${pathText(path)} is ${shown(input)}, but must be ${message}.${hint}`);
}

function unknownKeyMessage(key: string, path: Path, keys: string[]): string {
  const isSetting = path[0] === 'config';
  const hint =
    didYouMean(key, keys) ||
    (isSetting ? didYouMean(`config${key}`, keys) : ` The keys there are ${keys.join(', ')}.`);
  if (isSetting) return `The model has no setting "${key}".${hint}`;
  return `There is no key "${key}" in ${path.length > 0 ? pathText(path) : 'a scenario'}.${hint}`;
}

/** The keys of the map that `path` leads to. */
function keysAt(schema: z.core.$ZodType, path: Path): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const [key, ...rest] = path;
  if (def.type === 'optional') return keysAt(def.innerType, path);
  if (def.type === 'record') return keysAt(def.valueType, rest);
  if (def.type === 'array') return keysAt(def.element, rest);
  if (def.type !== 'object') return [];
  const inner = key === undefined ? undefined : def.shape[String(key)];
  return inner ? keysAt(inner, rest) : Object.keys(def.shape).filter((name) => name !== '$schema');
}

function shown(value: unknown): string {
  if (value === null) return 'empty';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a map';
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : String(value);
}
