import * as z from 'zod/mini';
import { scenarioSchema } from '../reading/schema';
import { list, map, named, time, wholeNumber, word } from '../reading/schema-parts';

const bits = (): z.ZodMiniType<number | string> => word('a number', 0xffffffff);
const masks = (): z.ZodMiniOptional<z.ZodMiniRecord<z.ZodMiniString, z.ZodMiniType<number | string>>> =>
  z.optional(named(bits()));

/** Every `error` here says what a value must be. A key that has only comments under it is empty. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the type is derived from the schema
export const boardSchema = () => {
  const { $schema, about, config, deadlines, allow, constants, globals, functions, duration, cycles } =
    scenarioSchema().shape;
  const register = map({
    value: z.optional(z.union([bits(), list(bits())], { error: 'a number, or a list of them' })),
    mask: z.optional(bits()),
    receive: z.optional(
      z.union([z.string(), list(word('a byte', 0xff))], {
        error: 'text in "double quotes", or a list of bytes',
      }),
    ),
    ready: masks(),
    empty: masks(),
    interrupt: z.optional(z.string({ error: "a handler's name" })),
    at: z.optional(time()),
    every: z.optional(time()),
  });
  const interrupt = map({
    at: z.optional(list(time())),
    every: z.optional(time()),
    first: z.optional(time()),
    jitter: z.optional(time()),
    flags: masks(),
  });
  const share = z.string({ error: 'a share such as 60%' });
  const bytes = wholeNumber('a whole number of bytes');
  const budgets = map({
    load: z.optional(
      z.union([share, named(share)], { error: 'a share such as 60%, or a map from names to shares' }),
    ),
    stackHeadroom: z.optional(
      z.union([bytes, named(bytes)], { error: 'a whole number of bytes, or a map from names to those' }),
    ),
    heap: z.optional(bytes),
    maskedTime: z.optional(time()),
    functions: z.optional(named(time())),
  });
  return map({
    ...{ $schema, about, config, deadlines, allow, constants, globals, duration, cycles },
    firmware: z.string({ error: 'the path of an ELF file' }),
    kernel: z.optional(z.enum(['model', 'own'], { error: 'model or own' })),
    interrupts: z.nullish(named(interrupt)),
    registers: z.nullish(
      named(
        z.union([bits(), list(bits()), register], {
          error: 'a number from 0 to 0xFFFFFFFF, a list of them, or a map with "value" or "receive"',
        }),
      ),
    ),
    functions: z.nullish(functions),
    budgets: z.nullish(budgets),
  });
};

export type BoardSpec = z.infer<ReturnType<typeof boardSchema>>;
export type RegisterEntry = NonNullable<BoardSpec['registers']>[string];
