import { readConfigHeader } from '@rtos/config-header';
import { isInputError } from '@rtos/core';
import type { CompileUnit, DebugInfo, Macro } from '@rtos/elf';
import { type Found, found } from './origin';

/** Numbers by their names in C. */
export type MacroValues = ReadonlyMap<string, Found<number>>;

export const CMSIS_PRIORITY_BITS = '__NVIC_PRIO_BITS';

/** The settings among a unit's macros, worked out as the compiler would have. */
export function valuesFromMacros(debug: DebugInfo, unit: CompileUnit): MacroValues {
  const macros = debug.macrosOf(unit);
  const names = [...macros.keys()].filter(
    (name) => /^(config|INCLUDE_)/.test(name) || name === CMSIS_PRIORITY_BITS,
  );
  const header = new TextEncoder().encode(definitionsOf(names, macros));
  try {
    const first = readConfigHeader(header);
    const enumerators = first.unresolved
      .flatMap(({ missing }) => missing)
      .flatMap((name) => {
        // A variable such as SystemCoreClock is not worth a search of every unit.
        const value = name === 'SystemCoreClock' ? undefined : debug.enumeratorNamed(name);
        return value === undefined ? [] : [[name, value] as const];
      });
    const { values } =
      enumerators.length > 0 ? readConfigHeader(header, { defines: Object.fromEntries(enumerators) }) : first;
    return new Map(
      Object.entries(values).map(([name, value]) => [name, fromMacro(value, name, macros.get(name))]),
    );
  } catch (error) {
    // Macros that go past the evaluator's limits tell nothing, and the file's symbols still do.
    if (isInputError(error)) return new Map();
    throw error;
  }
}

export function fromMacro<Value>(value: Value, name: string, macro: Macro | undefined): Found<Value> {
  const source = macro?.source;
  return found(
    value,
    'macro',
    source ? `${source.file.split('/').at(-1)}:${source.line}` : `the macro ${name}`,
  );
}

/** A header that defines `names`, and all that their definitions use. */
function definitionsOf(names: readonly string[], macros: ReadonlyMap<string, Macro>): string {
  const needed = new Set(names);
  const lines: string[] = [];
  for (const name of needed) {
    const macro = macros.get(name);
    if (!macro) continue;
    const { parameters, body } = macro;
    lines.push(
      `#define ${name}${parameters ? `(${parameters.join()})` : ''} ${body}`.replace(/[^ -~]/g, ' '),
    );
    for (const [used] of body.matchAll(/[A-Za-z_]\w*/g)) needed.add(used);
  }
  return lines.join('\n\n');
}
