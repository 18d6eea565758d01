import type { Operation, SettingName } from '@rtos/core';
import { invalidArgument } from '@rtos/scheduler';
import { CallCache } from '../running/call-cache';
import type { CallSite } from '../running/call-site';
import type { Variable } from '../running/variable';

/** What a statement does. Arguments are read in `start`, and outputs are stored in `finish`. */
export interface Action {
  readonly start: (() => Operation<unknown>) | undefined;
  /** There if what `start` gives can be used again. */
  readonly cache: CallCache | undefined;
  /** Gives the call's result as C would, where it is not a number or a truth value already. */
  readonly finish: ((result: unknown) => Plain) | undefined;
  /** Further values for the call log, where C fills in a structure. */
  readonly details: (() => readonly (number | string)[]) | undefined;
}

/** Makes the action of one statement. */
export type Binder = (site: CallSite, ...args: Variable[]) => Action;

export type Unit = 'cycles' | 'ticks';

export interface Parameter {
  /** An `item` or a `byte` may also be given by its address, a `word` is a value or an output, and a `figure` keeps its sign and width. */
  readonly kind:
    'value' | 'item' | 'byte' | 'word' | 'figure' | 'interrupt' | 'output' | 'text' | 'code' | 'buffer';
  /** What a time such as `5ms` comes to. */
  readonly unit: Unit | undefined;
  /** For an output: the call reads it too. */
  readonly isKept: boolean;
  readonly optional: boolean;
  readonly nullable: boolean;
  /** For code: the names under which it can read what it is given. */
  readonly passes: readonly string[];
}

export interface CallDefinition {
  readonly name: string;
  /** As a user writes it, such as `xQueueReceive(queue, &item, wait)`. */
  readonly signature: string;
  readonly result: 'void' | 'signed' | 'unsigned' | 'ticks';
  /** Whether it has a line in the call log. A conversion has one only when it is no part of an expression. */
  readonly logs: 'always' | 'alone' | 'never';
  readonly parameters: readonly Parameter[];
  /** The settings that must be on. */
  readonly needs: readonly SettingName[];
  readonly bind: Binder;
}

type Plain = number | boolean | undefined | void;

/** A call. Without `finish`, its result is already a number or a truth value. */
export function act(start: () => Operation<Plain>): Action;
export function act<Result>(start: () => Operation<Result>, finish: (result: Result) => Plain): Action;
export function act<Result>(start: () => Operation<Result>, finish?: (result: Result) => Plain): Action {
  return { start, cache: undefined, finish: finish as Action['finish'], details: undefined };
}

/** A call whose result goes to the log as several values. */
export function describe<Result>(
  start: () => Operation<Result>,
  fields: (result: Result) => (number | string)[],
): Action {
  let values: (number | string)[] = [];
  return {
    start,
    cache: undefined,
    finish: (result) => void (values = fields(result as Result)),
    details: () => values,
  };
}

/** A `FromISR` call. The kernel only ever sets its flag, and never clears it. */
export function fromISR<Result extends { ok: boolean; woke: boolean }>(
  woken: Variable,
  start: () => Operation<Result>,
  finish?: (result: Result) => Plain,
): Action {
  return act(start, (result) => {
    if (result.woke) woken.value = 1;
    return finish ? finish(result) : result.ok;
  });
}

/** For a busy call whose `start` depends on nothing but `inputs`. */
export function cached(
  site: CallSite,
  inputs: readonly [Variable?, Variable?, Variable?],
  { start, finish, details }: Action,
): Action {
  return { start, cache: new CallCache(site.objects, ...inputs), finish, details };
}

/** Something that takes no time and cannot be preempted. */
export function compute(value: () => Plain): Action {
  return { start: undefined, cache: undefined, finish: value, details: undefined };
}

/**
 * Reads a table whose keys are prototypes, as in `void first|second(value, [optional], &output, "text", *buffer, code<a b>)`.
 * A `?` after a parameter lets it be NULL, and `<a b>` names what the code is passed.
 */
export function family(
  needs: readonly SettingName[],
  table: Readonly<Record<string, Binder>>,
): CallDefinition[] {
  return Object.entries(table).flatMap(([prototype, bind]) => {
    const [, isVoid, names = '', list = ''] = /^(void )?([\w|]+)\((.*)\)$/.exec(prototype) ?? [];
    const parameters = list === '' ? [] : list.split(', ').map(parameterOf);
    return names.split('|').map((name) => ({
      name,
      signature: `${name}(${list.replaceAll(/<.*?>|[?*]/g, '')})`,
      result: isVoid ? 'void' : resultOf(name),
      logs: name.startsWith('pd') ? 'alone' : 'always',
      parameters,
      needs: [...needs, ...allocationOf(name)],
      bind: withBuffersChecked(parameters, bind),
    }));
  });
}

export const isNull = ({ name }: Variable): boolean => name === 'NULL' || name === '';

/** NULL for a buffer compiles, and fails an assertion when the call is made. */
function withBuffersChecked(parameters: readonly Parameter[], bind: Binder): Binder {
  return (site, ...args) => {
    const lacksOne = args.some((arg, index) => {
      const parameter = parameters[index];
      return parameter?.kind === 'buffer' && !parameter.nullable && isNull(arg);
    });
    if (!lacksOne) return bind(site, ...args);
    return act(() => {
      throw invalidArgument(
        `${site.callName} was given NULL for a buffer.`,
        'Give any name, which stands for one.',
      );
    });
  };
}

/** By a parameter's first character, or its name. */
const KINDS: Readonly<Record<string, Parameter['kind']>> = {
  '&': 'output',
  '"': 'text',
  '*': 'buffer',
  item: 'item',
  firstByte: 'byte',
  figure: 'figure',
  interrupt: 'interrupt',
};

function parameterOf(text: string): Parameter {
  const passes = /<(.*)>/.exec(text)?.[1]?.split(' ');
  return {
    kind: passes ? 'code' : (KINDS[text.charAt(0)] ?? KINDS[text] ?? 'value'),
    unit: /^(wait|ticks|period)$/.test(text)
      ? 'ticks'
      : /^(cycles|least|\[most\])$/.test(text)
        ? 'cycles'
        : undefined,
    isKept: /^&(previousWake|ticksLeft)$/.test(text),
    optional: text.startsWith('['),
    nullable: text.endsWith('?'),
    passes: passes ?? [],
  };
}

/** FreeRTOS starts a name with `x` for a `BaseType_t`, but also for ticks, a handle, a size or event bits. */
const NO_BASE_TYPE =
  /(?<!^xTask|^xCoRoutine)Create|^xTaskCreateStatic|Handle$|Holder|Select|HeapSize|Buffer(Send|Receive)(FromISR)?$|Available|LengthBytes|^xEventGroup(\w+Bits|Sync|GetBitsFromISR)$/;

function resultOf(name: string): CallDefinition['result'] {
  if (/TickCount|_TO_TICKS|GetPeriod|ExpiryTime/.test(name)) return 'ticks';
  return /^(x|eTask|crQUEUE)/.test(name) && !NO_BASE_TYPE.test(name) ? 'signed' : 'unsigned';
}

function allocationOf(name: string): SettingName[] {
  if (!name.includes('Create')) return [];
  return [name.includes('Static') ? 'supportStaticAllocation' : 'supportDynamicAllocation'];
}
