import { InputError } from '@rtos/core';
import { COMPILER_MACROS } from './builtins/compiler';
import { afterHeader, BEFORE_HEADER } from './builtins/kernel';
import { STDDEF_AND_STDINT } from './builtins/standard-headers';
import { at, excerpt, recovering, Warnings } from './diagnostics';
import { Declarations } from './expression/declarations';
import { evaluateConstant } from './expression/evaluate';
import { failure, type Value } from './expression/value';
import type { HeaderOptions } from './header';
import { type Macro, parseMacro } from './preprocessor/macro';
import { Preprocessor } from './preprocessor/preprocessor';
import { TICK_BITS, TICK_WIDTH } from './setting-names';
import { type Token, tokenize } from './tokens';

const DEFINE_NAME = /^[A-Za-z_$][\w$]*(?:\([^)]*\))?$/;

/** What the compiler knows once `FreeRTOS.h` has been read with this header. */
export class Translation {
  readonly warnings = new Warnings();
  private readonly declarations = new Declarations((tokens) => this.preprocessor.expander.expand(tokens));
  private readonly preprocessor: Preprocessor;

  constructor(bytes: Uint8Array, { path = 'FreeRTOSConfig.h', defines = {}, readInclude }: HeaderOptions) {
    const preprocessor = new Preprocessor(this.warnings, readInclude, (line) =>
      this.declarations.readLine(line),
    );
    this.preprocessor = preprocessor;
    const given = Object.entries(defines).map(([name, body]) => parseDefine(name, String(body)));
    preprocessor.readBuiltIn(COMPILER_MACROS + STDDEF_AND_STDINT + BEFORE_HEADER);
    for (const macro of given) preprocessor.macros.define(macro);
    preprocessor.readFile({ path, bytes });
    at({ file: path }, () => {
      preprocessor.readBuiltIn(afterHeader(this.tickBits()));
      for (const macro of given) this.settle(macro);
    });
  }

  get macros(): ReadonlyMap<string, Macro> {
    return this.preprocessor.macros.byName;
  }

  /** What `name` stands for in a C file. */
  evaluate(name: string): { tokens: Token[]; value: Value } {
    return at(this.macros.get(name)?.place, () =>
      recovering(
        () => {
          const tokens = this.preprocessor.expander.expand(tokenize(name));
          return { tokens, value: evaluateConstant(tokens, this.declarations) };
        },
        (reason) => ({ tokens: [], value: failure(reason) }),
      ),
    );
  }

  numberOf(name: string): number | undefined {
    const { value } = this.evaluate(name);
    return 'gap' in value ? undefined : Number(value.amount);
  }

  private tickBits(): number {
    return (
      TICK_BITS[this.numberOf(TICK_WIDTH) ?? NaN] ?? (this.numberOf('configUSE_16_BIT_TICKS') === 1 ? 16 : 32)
    );
  }

  /** As in GCC the header's own definition beats `-D`, but here `-D` still stands in for one without a value. */
  private settle(given: Macro): void {
    const { name } = given;
    const own = this.macros.get(name);
    if (!own?.place || own === given || own.parameters) return;
    const value = this.numberOf(name);
    this.preprocessor.macros.restore(name, given);
    if (value === undefined || value === this.numberOf(name)) return;
    this.preprocessor.macros.restore(name, own);
    const message = `-D ${excerpt(name)} has no effect: the header defines it as ${value}, and in GCC that counts.`;
    this.warnings.add('redefined', message, own.place);
  }
}

function parseDefine(name: string, body: string): Macro {
  const refuse = (): never => {
    throw new InputError(`-D "${excerpt(name)}" does not begin with a macro's name. Write -D NAME=VALUE.`);
  };
  return DEFINE_NAME.test(name)
    ? recovering(() => parseMacro(`${name} ${body}`, { file: '-D' }), refuse)
    : refuse();
}
