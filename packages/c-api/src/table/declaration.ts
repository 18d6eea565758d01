/** A function of the kernel, as V11.3.0 has it. */
export interface CFunction {
  readonly name: string;
  /** Such as `void vTaskDelay(TickType_t ticks)`. */
  readonly prototype: string;
  /** The `FreeRTOSConfig.h` names that must not be 0. */
  readonly needs: readonly string[];
}

/** A call that is a macro, and comes down to a call of a function. */
export interface CMacro {
  readonly name: string;
  readonly parameters: readonly string[];
  /** Such as `xQueueGenericSend(queue, item, wait, queueSEND_TO_BACK)`. */
  readonly body: string;
  /** The function that it calls. */
  readonly target: string;
}

/** The calls that one header offers. */
export interface CHeader {
  /** Without its `.h`. */
  readonly name: string;
  readonly functions: readonly CFunction[];
  readonly macros: readonly CMacro[];
}

const linesOf = (text: string): string[] => text.trim().split(/\s*\n\s*/);

/** The first name that is followed by a bracket. */
const calledIn = (text: string): string => /(\w+)\(/.exec(text)?.[1] ?? '';

/**
 * Reads one header's part of the table. Each line of `functions` is a prototype, and a line `[A B]` says what those
 * below it need. Each line of `macros` is `name(parameters) = body`.
 */
export function header(name: string, functions: string, macros: string = ''): CHeader {
  let needs: string[] = [];
  return {
    name,
    functions: linesOf(functions).flatMap((line) => {
      if (line.startsWith('[')) needs = line.match(/\w+/g) ?? [];
      return line.endsWith(')') ? [{ name: calledIn(line), prototype: line, needs }] : [];
    }),
    macros: linesOf(macros).flatMap((line) => {
      const [head = '', body] = line.split(' = ');
      const [macro = '', ...parameters] = head.match(/\w+/g) ?? [];
      return body === undefined ? [] : [{ name: macro, parameters, body, target: calledIn(body) }];
    }),
  };
}
