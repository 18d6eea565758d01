// Every `error` here says what a value must be.
import * as z from 'zod/mini';

export const described = <Schema extends z.ZodMiniType>(
  description: string,
  schema: Schema,
): z.ZodMiniOptional<Schema> => z.optional(schema.check(z.meta({ description })));

export const wholeNumber = (error: string, max: number = Number.MAX_SAFE_INTEGER): z.ZodMiniNumber =>
  z.int({ error }).check(z.minimum(0, { error }), z.maximum(max, { error }));

/** JSON has no hexadecimal, so it may be given as text. */
export function word(what: string, max: number): z.ZodMiniType<number | string> {
  const error = `${what} from 0 to 0x${max.toString(16).toUpperCase()}`;
  const hex = z
    .string()
    .check(z.regex(new RegExp(`^0[xX][0-9a-fA-F]{1,${max.toString(16).length}}$`), { error }));
  return z.union([wholeNumber(error, max), hex], { error });
}

export function time(): z.ZodMiniType<number | string> {
  const error = 'a whole number of cycles, or a time such as "5ms"';
  return z.union([wholeNumber(error), z.string()], { error });
}

export const map = <Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
): z.ZodMiniObject<Shape, z.core.$strict> => z.strictObject(shape, { error: 'a map of keys and values' });

export const named = <Value extends z.ZodMiniType>(value: Value): z.ZodMiniRecord<z.ZodMiniString, Value> =>
  z.record(z.string(), value, { error: 'a map from names' });

export const list = <Item extends z.ZodMiniType>(item: Item): z.ZodMiniArray<Item> =>
  z.array(item, { error: 'a list' });
