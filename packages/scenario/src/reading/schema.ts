import { MEASURED_COSTS_NAMES, NO_COSTS } from '@rtos/core';
import * as z from 'zod/mini';
import { CONFIG_KEYS } from './config';
import { described, list, map, named, time, wholeNumber, word } from './schema-parts';

const ONE_OF_MEASURED = `one of ${MEASURED_COSTS_NAMES.join(', ')}`;
const measuredCosts = z.enum(MEASURED_COSTS_NAMES, { error: ONE_OF_MEASURED });

const eachOf = <Value extends z.ZodMiniType>(
  keys: readonly string[],
  value: Value,
): Record<string, z.ZodMiniOptional<Value>> =>
  Object.fromEntries(keys.map((key) => [key, z.optional(value)]));

const address = (): z.ZodMiniType<number | string> => word('an address', 0xffffffff);
const size = (): z.ZodMiniType<number | string> => word('a number of bytes', 0xffffffff);

function code(): z.ZodMiniType<string | string[]> {
  const statement = z.string({ error: 'one line of text. Put a statement in quotes if it has ": " in it' });
  return z.union([z.string(), list(statement)], { error: 'a block of C after "|", or a list of statements' });
}

/** Every `error` here says what a value must be. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is derived from the schema
export const scenarioSchema = () =>
  map({
    $schema: z.optional(z.string({ error: 'text' })),
    about: described('One line on what the design shows.', z.string({ error: 'text' })),
    port: described(
      'cortex-m3 (the default), cortex-m3-mpu, cortex-m0, generic or generic-avr.',
      z.string({ error: "a port's name" }),
    ),
    config: described(
      'Settings under their FreeRTOSConfig.h names.',
      map(
        eachOf(
          CONFIG_KEYS,
          z.union([word('a number', 0xffffffff), z.boolean()], { error: 'a whole number, 0 or more' }),
        ),
      ),
    ),
    heap: described(
      'The heap scheme, and where it lies. Its size is configTOTAL_HEAP_SIZE.',
      map({
        scheme: described(
          'heap_1 to heap_5. The default is 4.',
          z.literal([1, 2, 3, 4, 5], { error: '1, 2, 3, 4 or 5' }),
        ),
        address: described('Of the heap array. It may be unaligned.', address()),
        regions: described(
          'For scheme 5, in address order.',
          list(map({ address: address(), size: size() })),
        ),
      }),
    ),
    costs: described(
      "The real kernel's costs by name, or cycles of your own. All are 0 by default.",
      z.union(
        [
          measuredCosts,
          map({
            ...eachOf(Object.keys(NO_COSTS), wholeNumber('a whole number of cycles')),
            measured: z.optional(measuredCosts),
            assertions: z.optional(z.boolean({ error: 'true or false' })),
            optimisedTaskSelection: z.optional(z.boolean({ error: 'true or false' })),
          }),
        ],
        { error: `a map of cycles, or ${ONE_OF_MEASURED}` },
      ),
    ),
    interrupts: described(
      'By the name of the handler, which is one of the functions.',
      named(
        map({
          irq: wholeNumber('the number of an interrupt line', 255),
          level: described(
            'The preemption priority, as CMSIS and CubeMX number it. 0 is the most urgent.',
            wholeNumber('a priority level', 255),
          ),
          priority: described('In place of level: the raw 8-bit register value.', word('a priority', 0xff)),
          at: described('When it comes.', list(time())),
          every: described('Its period.', time()),
          first: described('With every: when it first comes. The default is one period.', time()),
          jitter: described('How late rtos explore may make each arrival.', time()),
        }),
      ),
    ),
    deadlines: described(
      'By task name: the longest that it may take from becoming ready to waiting again.',
      named(time()),
    ),
    allow: described(
      'Warnings that are intended, each as CODE:NAME.',
      z.union([z.string(), list(z.union([z.string(), named(z.union([z.string(), z.number()]))]))], {
        error: 'a list of rules such as "lost-event:uart"',
      }),
    ),
    constants: described(
      'Names for numbers, times or expressions, as with #define.',
      named(z.union([z.number(), z.string(), z.boolean()], { error: 'a number, a time or an expression' })),
    ),
    globals: described('C declarations that every function sees.', code()),
    functions: named(z.nullable(code())).check(
      z.meta({
        description: 'By name or prototype: a block of C, or a list of its statements. main runs at reset.',
      }),
    ),
    duration: described('When the run ends. The default is one second.', time()),
    cycles: described('Another name for duration.', time()),
  });

/** A scenario file's content, once it has been checked. */
export type Scenario = z.infer<ReturnType<typeof scenarioSchema>>;

/** The JSON Schema of scenario files, for completion in an editor. */
export function scenarioJsonSchema(): Record<string, unknown> {
  return { title: 'rtos scenario', ...z.toJSONSchema(scenarioSchema(), { target: 'draft-7' }) };
}
