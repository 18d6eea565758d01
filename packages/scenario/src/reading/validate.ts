import { didYouMean } from '@rtos/core';
import type * as z from 'zod/mini';
import { type Path, pathText } from './origin';
import type { Problems } from './problems';

/**
 * Checks a file's shape. It gives the top-level keys that are right, so that their content can be checked too, and
 * adds the rest to `problems`.
 */
export function validate<Shape extends object>(
  schema: z.ZodMiniType<Shape>,
  value: unknown,
  problems: Problems,
): Partial<Shape> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    const problem =
      value === null || value === undefined ? 'This scenario is empty' : 'This is not a scenario';
    throw problems.origin.refusal(
      [],
      `${problem}. A scenario is a map that has at least "functions", with "main" in it.`,
    );
  }
  const result = schema.safeParse(value, { reportInput: true });
  if (result.success) return result.data;

  const issues = result.error.issues.flatMap(innermost);
  const withUnknownKeys = new Set(
    issues.flatMap(({ code, path }) => (code === 'unrecognized_keys' ? pathText(path) : [])),
  );
  for (const issue of issues) {
    const { path, input, message } = issue;
    if (issue.code === 'unrecognized_keys') {
      for (const key of issue.keys)
        problems.add([...path, key], unknownKeyMessage(key, path, keysAt(schema, path)));
    } else if (input !== undefined) {
      const hint = typeof input === 'string' && /^\d+$/.test(input) ? ' Leave out the quotes.' : '';
      problems.add(path, `${pathText(path)} is ${shown(input)}, but must be ${message}.${hint}`);
    } else if (!withUnknownKeys.has(pathText(path.slice(0, -1)))) {
      // A misspelt key is also a missing one, and the misspelling is the cause.
      problems.add(path, `${pathText(path)} is missing. It must be ${message}.`);
    }
  }
  const wrong = new Set(issues.map(({ path }) => path[0]));
  return Object.fromEntries(Object.entries(value).filter(([key]) => !wrong.has(key))) as Partial<Shape>;
}

/** Where a value is of one of a union's kinds, what is wrong lies inside it. */
function innermost(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  const inner =
    issue.code === 'invalid_union' &&
    issue.errors.find(
      ([first]) =>
        first?.code === 'unrecognized_keys' || (first?.path.length && first.message !== 'Invalid input'),
    );
  return inner
    ? inner.flatMap((each) => innermost({ ...each, path: [...issue.path, ...each.path] }))
    : [issue];
}

function unknownKeyMessage(key: string, path: Path, keys: string[]): string {
  const isSetting = path[0] === 'config';
  const hint =
    didYouMean(key, keys) ||
    (isSetting ? didYouMean(`config${key}`, keys) : ` The keys there are ${keys.join(', ')}.`);
  if (path.length === 2 && path[0] === 'interrupts' && /^(irq|level|priority)$/.test(key))
    return `In a board file, an interrupt has no "${key}": it takes its line and its priority from the firmware.`;
  if (isSetting) return `The model has no setting "${key}".${hint}`;
  return `There is no key "${key}" in ${path.length > 0 ? pathText(path) : 'a scenario'}.${hint}`;
}

/** The keys of the map that `path` leads to. */
function keysAt(schema: z.core.$ZodType, path: Path): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const [key, ...rest] = path;
  if (def.type === 'union') return def.options.flatMap((option) => keysAt(option, path));
  if (def.type === 'optional' || def.type === 'nullable') return keysAt(def.innerType, path);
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
