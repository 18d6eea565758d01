import type { Place } from './tokens';
import type { CType } from './types';

export type Expression =
  | { readonly kind: 'number'; readonly value: bigint; readonly type: CType }
  /** Such as `20us`. */
  | { readonly kind: 'time'; readonly text: string }
  | { readonly kind: 'string'; readonly text: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'address'; readonly name: string }
  | {
      readonly kind: 'call';
      readonly name: string;
      readonly args: readonly Argument[];
      readonly place: Place;
    }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: string;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'choice'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: 'cast'; readonly type: CType; readonly operand: Expression }
  | { readonly kind: 'sizeof'; readonly operand: Expression }
  /** `x += 2` and `++x` are spelled out. For `x++`, the result is the old value. */
  | {
      readonly kind: 'assignment';
      readonly name: string;
      readonly value: Expression;
      readonly givesOld?: boolean;
    };

export type Of<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export interface Argument {
  readonly value: Expression;
  /** As it was written. */
  readonly text: string;
}

export interface Declaration {
  readonly kind: 'declaration';
  readonly name: string;
  readonly type: CType;
  readonly isConstant: boolean;
  readonly isStatic: boolean;
  readonly value: Expression | undefined;
}

export type Statement = { readonly place: Place } & (
  | Declaration
  | { readonly kind: 'expression'; readonly value: Expression }
  | { readonly kind: 'block'; readonly body: readonly Statement[] }
  | {
      readonly kind: 'if';
      readonly test: Expression;
      readonly yes: readonly Statement[];
      readonly no: readonly Statement[];
    }
  /** Any of C's three. With no `test` it goes on for ever. */
  | {
      readonly kind: 'loop';
      readonly test: Expression | undefined;
      /** Where the test is, if it comes after the body. */
      readonly testAfter?: Place;
      readonly advance?: Expression;
      readonly body: readonly Statement[];
    }
  | { readonly kind: 'switch'; readonly value: Expression; readonly body: readonly Statement[] }
  /** With no value it is `default`. */
  | { readonly kind: 'case'; readonly value: Expression | undefined }
  | { readonly kind: 'return'; readonly value: Expression | undefined }
  | { readonly kind: 'break' | 'continue' }
);

export interface Prototype {
  readonly name: string;
  /** Undefined if it was left out. */
  readonly result: CType | undefined;
  readonly parameters: readonly { readonly name: string; readonly type: CType }[];
}

export interface FunctionTree {
  readonly name: string;
  readonly prototype: Prototype | undefined;
  readonly isList: boolean;
  readonly body: readonly Statement[];
  readonly place: Place;
}

/** All of a scenario's C. */
export interface ProgramTree {
  readonly globals: readonly Statement[];
  readonly functions: readonly FunctionTree[];
  /** For suggestions. */
  readonly macroNames: readonly string[];
  /** Names in statements that could not be read, which are therefore not reported as unknown. */
  readonly doubtfulNames: ReadonlySet<string>;
}
