import { cyclesIn, type Operation, resolveSettings, type Settings } from '@rtos/core';
import { instructionsOf, type Slot, writesOf } from '../compiling/instructions';
import type { Surroundings } from '../compiling/names';
import { compilerOf } from '../compiling/program';
import { checkAgainst } from '../reading/checks';
import { Problems } from '../reading/problems';
import { warningsOf } from '../reading/warnings';
import { Interpreter } from '../running/interpreter';
import { watchedSlots } from '../running/probes';
import { Variable } from '../running/variable';
import { type CType, INT, integer, UNSIGNED } from '../syntax/types';
import { BOARD_CALLS, firmwareCall, fitsWord, HostLink, KERNEL_MACROS } from './calls';
import type { BoardHost, FirmwareSymbols, FirmwareType } from './host';
import type { BoardSpec } from './schema';

const UNNAMED_ARGUMENTS = ['arg0', 'arg1', 'arg2', 'arg3'].map((name) => ({ name, type: UNSIGNED }));

/** A board file's C, checked against its firmware. */
export interface BoardCode {
  /** Whether a name that is to be watched is of a variable of the board's own. */
  watches(name: string): boolean;
  readonly check: (settings: Settings) => void;
  /** For one run: the functions that replace the firmware's, by name. */
  start(host: BoardHost): [name: string, body: (...args: number[]) => Operation<number>][];
}

/** Throws all the problems of the file, if there are any. */
export function compileBoard(
  spec: BoardSpec,
  problems: Problems,
  symbols: FirmwareSymbols,
  watch: readonly string[],
): BoardCode {
  const macros = Object.entries(KERNEL_MACROS).filter(
    ([use]) => !symbols.describeFunction(use.slice(0, use.indexOf('('))),
  );
  const prelude = macros.map(([use, meaning]) => `#define ${use} ${meaning}`).join('\n');
  const code = { constants: spec.constants, globals: spec.globals, functions: spec.functions ?? {}, prelude };
  const programFor = compilerOf(code, surroundingsOf(symbols), problems);
  const program = programFor({});
  const instructions = instructionsOf(program);
  for (const key of Object.keys(code.functions)) {
    const name = /(\w+)\s*\(/.exec(key)?.[1] ?? key;
    const isHelper = instructions.some((each) => each.kind === 'invoke' && each.name === name);
    if (!isHelper) problems.attempt(['functions', key], () => symbols.requireFunction(name));
  }
  for (const each of instructions) {
    const { parameters = [], result } =
      (each.kind === 'call' &&
        !BOARD_CALLS.has(each.definition.name) &&
        symbols.describeFunction(each.definition.name)) ||
      {};
    if (
      [...parameters.map(({ type }) => type), result ?? UNSIGNED].every((type) =>
        fitsWord(type as FirmwareType),
      )
    )
      continue;
    problems.add(
      each.place.path,
      'A board cannot call a function that has floating point or 64-bit values.',
      each.place.offset,
    );
  }
  const checkWith = (settings: Settings, found: Problems): void => {
    checkAgainst(settings, { ...spec, interrupts: spec.interrupts ?? {} }, programFor(settings), found);
    for (const [key, entry] of Object.entries(spec.registers ?? {})) {
      for (const name of ['at', 'every'] as const) {
        const time = typeof entry === 'object' && !Array.isArray(entry) ? entry[name] : undefined;
        found.attempt(['registers', key, name], () => cyclesIn(time ?? 0, settings));
      }
    }
    found.throwIfAny();
  };
  // The clock is known only after start-up has been rehearsed, for which the times must be readable already.
  checkWith(resolveSettings({ cpuClockHz: 72_000_000 }), problems);

  const watches = (name: string): boolean =>
    instructions
      .flatMap(writesOf)
      .some((slot) => slot.storage !== 'external' && slot.storage !== 'temporary' && slot.name === name);
  return {
    watches,
    check: (settings) => checkWith(settings, new Problems(problems.origin)),
    start(host) {
      const { rtos } = host;
      const program = programFor(rtos.settings);
      rtos.kernel.service(HostLink).host = host;
      for (const warning of warningsOf(spec, problems.origin)) rtos.kernel.cpu.warn(...warning);
      const interpreter = new Interpreter(rtos, program, {
        watched: watchedSlots(program, watch.filter(watches)),
        lineOf: (name) => symbols.findLine(name) ?? 0,
        externalFor: (slot) => firmwareVariable(host, slot),
      });
      interpreter.initialise();
      rtos.atLine(undefined);
      return [...program.routines.keys()]
        .filter((name) => symbols.describeFunction(name))
        .map((name) => [name, (...args) => interpreter.call(name, args)]);
    },
  };
}

/** A floating point value is seen as the whole number that it truncates to. */
const typeOf = ({ kind, bits, signed }: FirmwareType): CType =>
  kind === 'float' ? INT : { ...integer(bits, signed), kind };

function surroundingsOf(symbols: FirmwareSymbols): Surroundings {
  return {
    findCall(name) {
      const description = BOARD_CALLS.has(name) ? undefined : symbols.describeFunction(name);
      return description ? firmwareCall(name, description) : BOARD_CALLS.get(name);
    },
    callNames: () => [...BOARD_CALLS.keys(), ...symbols.functionNames()],
    unknownCallHint:
      ' The firmware has no such function: it may be a macro, or have been inlined or left out as unused.',
    isInterrupt: (name) => symbols.findLine(name) !== undefined,
    findVariable(name) {
      const type = symbols.typeOfVariable(name);
      return type && type.bits <= 32 ? typeOf(type) : undefined;
    },
    addressOf: symbols.addressOf,
    prototypeOf(name) {
      const { parameters, result } = symbols.describeFunction(name) ?? { parameters: null };
      if (parameters === null) return undefined;
      const typed = parameters?.map((each) => ({ name: each.name, type: typeOf(each.type) }));
      return { name, parameters: typed ?? UNNAMED_ARGUMENTS, result: result && typeOf(result) };
    },
    parameters: new Map(),
  };
}

function firmwareVariable(host: BoardHost, { name, type }: Slot): Variable {
  return Object.defineProperty(new Variable(name, 0, type), 'value', {
    get: () => host.variable(name) >>> 0,
    set: (value: number) => host.setVariable(name, type.signed ? value | 0 : value),
  });
}
