import { groupBy } from '../group';
import { type AddressRange, RangeIndex } from '../ranges';
import type { Frame } from '../unwind/frame';
import { AT, TAG } from './constants';
import type { DataType } from './data-type';
import { type Entry, indexedAddress } from './entry';
import { type ExpressionContext, locate, type Location, type WordReader } from './expression';
import type { SourceLine } from './line-table';
import { expressionAt } from './lists';
import type { Names } from './names';
import type { Types } from './types';

/** A variable with a fixed address: a global, or a `static` in a file or a function. */
export interface Variable {
  readonly name: string;
  readonly address: number;
  readonly type: DataType;
  readonly source: SourceLine | undefined;
}

/** A local variable or a parameter. With neither `address` nor `register`, it is in no one place just now. */
export interface LocalVariable extends Location {
  readonly name: string;
  /** The function that declares it, which may be an inlined one. */
  readonly function: string;
  readonly isParameter: boolean;
  readonly type: DataType;
  readonly source: SourceLine | undefined;
}

export class Variables {
  readonly all: readonly Variable[];
  readonly #byName: Map<string, Variable[]>;
  #byAddress?: RangeIndex<AddressRange & { readonly variable: Variable }>;

  constructor(names: Names, types: Types) {
    const entries = names.all((entry) => entry.tag === TAG.variable && entry.has(AT.location));
    const isExternal = (entry: Entry): number => entry.holderOf(AT.external)?.number(AT.external) ?? 0;
    this.all = entries
      .map((entry) => ({ entry, address: fixedAddressOf(entry) }))
      .filter(({ address }) => address > 0 && address < 0xffff_fffe)
      .sort((a, b) => isExternal(b.entry) - isExternal(a.entry))
      .flatMap(({ entry, address }) => {
        const name = entry.qualifiedName;
        return name ? [{ name, address, type: types.of(entry.type), source: entry.declaredAt }] : [];
      });
    this.#byName = groupBy(this.all, ({ name }) => name);
  }

  /** A global comes before a `static`. */
  named(name: string): Variable | undefined {
    return this.#byName.get(name)?.[0];
  }

  at(address: number): Variable | undefined {
    this.#byAddress ??= new RangeIndex(
      this.all.map((variable) => ({
        start: variable.address,
        end: variable.address + variable.type.sizeBytes,
        variable,
      })),
    );
    return this.#byAddress.at(address)?.variable;
  }
}

/** 0 for a variable that has none, as for one that the linker discarded. */
function fixedAddressOf(entry: Entry): number {
  const value = entry.attribute(AT.location)?.value;
  return (typeof value === 'object' && locationOf(entry, value, {})?.address) || 0;
}

function locationOf(
  { unit }: Entry,
  expression: Uint8Array | undefined,
  context: ExpressionContext,
): Location | undefined {
  if (!expression) return undefined;
  return unit.sections.attempt('info', () =>
    locate(expression, { ...context, indexedAddress: (index) => indexedAddress(unit, index) }),
  );
}

export interface LiveFrame extends Pick<Frame, 'registers'> {
  readonly pc: number;
  readonly cfa: number | undefined;
  readonly readWord: WordReader | undefined;
}

/** The variables of `scopes`, which run from a function inwards. The innermost come first. */
export function localsOf(scopes: readonly Entry[], frame: LiveFrame, types: Types): LocalVariable[] {
  const [outermost] = scopes;
  if (!outermost) return [];
  const base = locationOf(outermost, expressionAt(outermost, AT.frame_base, frame.pc), frame);
  const frameBase = base?.register === undefined ? base?.address : frame.registers[base.register];

  let owner = '';
  const byScope = scopes.map((scope) => {
    if (scope.tag !== TAG.lexical_block) owner = scope.qualifiedName ?? '';
    return scope.children.filter(isLocal).map((entry) => ({
      name: entry.name ?? '',
      function: owner,
      isParameter: entry.tag === TAG.formal_parameter,
      type: types.of(entry.type),
      source: entry.declaredAt,
      ...locationOf(entry, expressionAt(entry, AT.location, frame.pc), { ...frame, frameBase }),
    }));
  });
  return byScope.reverse().flat();
}

function isLocal(entry: Entry): boolean {
  if (entry.tag === TAG.formal_parameter) return true;
  const madeUp = entry.holderOf(AT.artificial)?.number(AT.artificial);
  return (
    entry.tag === TAG.variable && !madeUp && !entry.number(AT.declaration) && fixedAddressOf(entry) === 0
  );
}
