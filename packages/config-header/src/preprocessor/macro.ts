import { CError, type HeaderPlace } from '../diagnostics';

/** What a `#define` says. */
export interface Macro {
  readonly name: string;
  /** Undefined for an object-like macro. */
  readonly parameters: readonly string[] | undefined;
  /** The last parameter takes all the remaining arguments. */
  readonly variadic: boolean;
  /** Kept as text, because few of a chip header's thousands of macros are ever used. */
  readonly body: string;
  /** Undefined for what the compiler and the kernel define. */
  readonly place: HeaderPlace | undefined;
}

const NAME = /^[A-Za-z_$][\w$]*/;

/** The name with which `text` begins. */
export function leadingName(text: string): string {
  const name = NAME.exec(text)?.[0];
  if (name === undefined) throw new CError('a name must follow');
  return name;
}

/** Parses what follows `#define`. */
export function parseMacro(text: string, place: HeaderPlace | undefined): Macro {
  const name = leadingName(text);
  const rest = text.slice(name.length);
  if (!rest.startsWith('('))
    return { name, parameters: undefined, variadic: false, body: rest.trim(), place };

  const close = rest.indexOf(')');
  const list = rest.slice(1, close).trim();
  const variadic = list.endsWith('...');
  const written = list === '' ? [] : (variadic ? list.slice(0, -3) : list).split(',');
  const parameters = written.map((parameter) => parameter.trim());
  if (variadic && parameters.at(-1) === '') parameters[parameters.length - 1] = '__VA_ARGS__';
  if (close < 0 || parameters.some((parameter) => NAME.exec(parameter)?.[0] !== parameter)) {
    throw new CError('its parameters must be names between commas');
  }
  return { name, parameters, variadic, body: rest.slice(close + 1).trim(), place };
}
