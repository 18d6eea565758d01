import { type CompileUnit, describeUnit } from './dwarf/compile-unit';
import { AT, TAG } from './dwarf/constants';
import type { DataType } from './dwarf/data-type';
import type { DebugSections } from './dwarf/debug-sections';
import type { Entry, Unit } from './dwarf/entry';
import type { WordReader } from './dwarf/expression';
import type { LineRange, SourceLine } from './dwarf/line-table';
import { rangesOf } from './dwarf/lists';
import type { Macro } from './dwarf/macro';
import { Macros } from './dwarf/macros';
import { Names } from './dwarf/names';
import { endsInPath, joinPath } from './dwarf/paths';
import { type Place, placeAlong, placeWithin } from './dwarf/places';
import { Scopes } from './dwarf/scopes';
import { Types } from './dwarf/types';
import { readUnits } from './dwarf/units';
import { type LocalVariable, localsOf, type Variable, Variables } from './dwarf/variables';
import { remember } from './group';
import type { SymbolTable } from './symbols';
import { addressOf, type Frame } from './unwind/frame';
import type { Unwinder } from './unwind/unwinder';

/** A function that an instruction is in, and the line of that function that it stands for. */
export interface CallSite {
  readonly function: string;
  readonly source?: SourceLine;
  /** Whether it has no frame of its own, but is part of the next in the list. */
  readonly inlined: boolean;
}

export interface DebugFunction {
  readonly name: string;
  readonly address: number;
  readonly source: SourceLine | undefined;
  readonly parameters: readonly { readonly name: string; readonly type: DataType }[];
  /** Undefined for `void`. */
  readonly returns: DataType | undefined;
  readonly unit: CompileUnit;
}

/** What DWARF 2 to 5 says of a file. What is missing or damaged gives no answer, and never throws. */
export class DebugInfo {
  readonly #units: readonly Unit[];
  readonly #scopes: Scopes;
  readonly #names: Names;
  readonly #types: Types;
  readonly #described = new Map<Unit, CompileUnit>();
  readonly #calls = new Map<number, readonly CallSite[]>();
  readonly #macros: Macros;
  readonly #macrosByUnit = new Map<CompileUnit, Map<string, Macro>>();
  #variables?: Variables;
  #lineRanges?: LineRange[];

  /** @internal */
  constructor(
    private readonly sections: DebugSections,
    private readonly symbols: SymbolTable,
    private readonly unwinder: Unwinder,
    private readonly comments: () => readonly string[],
  ) {
    this.#units = readUnits(sections);
    this.#scopes = new Scopes(this.#units);
    this.#macros = new Macros(this.#units);
    this.#names = new Names(this.#units);
    this.#types = new Types((declaration) => this.#names.definitionOf(declaration));
  }

  get present(): boolean {
    return this.#units.length > 0;
  }

  /** A sentence for each section that could not be read, of those that were needed so far. */
  get problems(): string[] {
    return [...this.sections.problems.values()];
  }

  get units(): CompileUnit[] {
    return this.#units.map((unit) => this.#describe(unit));
  }

  unitAt(address: number): CompileUnit | undefined {
    const unit = this.#scopes.unitAt(address);
    return unit && this.#describe(unit);
  }

  lineAt(address: number): (SourceLine & { readonly column: number }) | undefined {
    const range = this.#scopes.unitAt(address)?.lines?.at(address);
    return range && { file: range.file, line: range.line, column: range.column };
  }

  /** Every line's code, by address. */
  lineRanges(): readonly LineRange[] {
    return (this.#lineRanges ??= [...new Set(this.#units.map(({ lines }) => lines))]
      .flatMap((table) => table?.ranges ?? [])
      .sort((a, b) => a.start - b.start));
  }

  /** Where each stretch of a line's code starts. `file` may be the end of a path, such as `main.c`. */
  addressesOf(file: string, line: number): number[] {
    const ending = joinPath(file);
    const ranges = this.lineRanges().filter((each) => each.line === line && endsInPath(each.file, ending));
    const statements = ranges.filter(({ isStatement }) => isStatement);
    const reached = new Set(ranges.filter(({ start, end }) => end > start).map(({ end }) => end));
    const starts = (statements.length > 0 ? statements : ranges).map(({ start }) => start);
    return [...new Set(starts.filter((start, index) => index === 0 || !reached.has(start)))];
  }

  /** The innermost first, and the function that holds the code last. For a return address, ask one byte before it. */
  callsAt(address: number): readonly CallSite[] {
    return remember(this.#calls, address, () => {
      const line = this.lineAt(address);
      let source = line && { file: line.file, line: line.line };
      const calls: CallSite[] = [];
      for (const scope of this.#scopes.at(address).reverse()) {
        const name = scope.tag === TAG.lexical_block ? undefined : scope.qualifiedName;
        if (name === undefined) continue;
        calls.push({ function: name, ...(source && { source }), inlined: scope.tag !== TAG.subprogram });
        source = scope.calledAt;
      }
      const symbol = calls.at(-1)?.inlined === false ? undefined : this.symbols.functionAt(address);
      return symbol
        ? [...calls, { function: symbol.name, ...(source && { source }), inlined: false }]
        : calls;
    });
  }

  functionAt(address: number): DebugFunction | undefined {
    const entry = this.#scopes.functionAt(address);
    return entry && this.#describeFunction(entry);
  }

  /** By its symbol, or by its name in C++, such as `Motor::start`. */
  functionNamed(name: string): DebugFunction | undefined {
    const symbol = this.symbols.named(name);
    if (symbol) return symbol.kind === 'function' ? this.functionAt(symbol.address) : undefined;
    const entry = this.#names.functions(name).find((each) => rangesOf(each).length > 0);
    return entry && this.#describeFunction(entry);
  }

  /** @internal Where each function that was compiled is defined, by name. The linker may have discarded it. */
  get definitions(): Map<string, SourceLine | undefined> {
    return new Map([...this.#names.allFunctions].map(([name = '', [entry]]) => [name, entry?.declaredAt]));
  }

  /** By a typedef's name, or by a tag with or without its `struct`, `union` or `enum`. */
  typeNamed(name: string): DataType | undefined {
    const types = this.#names.types(name.replace(/^(struct|union|enum|class) /, ''));
    const entry = types.find((each) => this.#types.of(each).sizeBytes > 0) ?? types[0];
    return entry && this.#types.of(entry);
  }

  enumeratorNamed(name: string): number | undefined {
    return this.#names.enumerator(name)?.number(AT.const_value);
  }

  get variables(): readonly Variable[] {
    return this.#globals.all;
  }

  variableNamed(name: string): Variable | undefined {
    return this.#globals.named(name);
  }

  variableAt(address: number): Variable | undefined {
    return this.#globals.at(address);
  }

  /** The part of a variable that an access of `sizeBytes` touches. Symbols stand in for missing types. */
  placeAt(address: number, sizeBytes = 1): Place | undefined {
    const whole = this.variableAt(address) ?? this.symbols.variableAt(address);
    return whole && placeWithin(whole, address, sizeBytes);
  }

  /** By a name such as `table[3].count`. */
  placeNamed(name: string): Place | undefined {
    const [variable = ''] = /^[^.[]*/.exec(name) ?? [];
    const symbol = this.symbols.named(variable);
    const whole = this.variableNamed(variable) ?? (symbol?.kind === 'function' ? undefined : symbol);
    return whole && placeAlong(whole, name.slice(variable.length));
  }

  /** The variables in scope, the innermost first. Only an array of variable length needs `readWord`. */
  localsAt(frame: Frame, readWord?: WordReader): LocalVariable[] {
    const pc = addressOf(frame);
    const live = { registers: frame.registers, pc, cfa: this.unwinder.cfaOf(frame), readWord };
    return localsOf(this.#scopes.at(pc), live, this.#types);
  }

  /** The macros in force at the end of a unit. GCC records them with `-g3`. */
  macrosOf(unit: CompileUnit): ReadonlyMap<string, Macro> {
    const isOwn = (each: Unit): boolean => this.#describe(each).name === unit.name;
    return remember(this.#macrosByUnit, unit, () => this.#macros.of(this.#units.filter(isOwn)));
  }

  get #globals(): Variables {
    return (this.#variables ??= new Variables(this.#names, this.#types));
  }

  #describe(unit: Unit): CompileUnit {
    return remember(this.#described, unit, () => describeUnit(unit, this.comments));
  }

  #describeFunction(entry: Entry): DebugFunction {
    // An optimised copy may have dropped or reordered the parameters that the source has.
    const parameters = (entry.reference(AT.abstract_origin) ?? entry).children
      .filter(({ tag }) => tag === TAG.formal_parameter)
      .map((each) => ({ name: each.name ?? '', type: this.#types.of(each.type) }));
    const returns = this.#types.of(entry.type);
    return {
      name: entry.qualifiedName ?? '',
      address: rangesOf(entry)[0]?.start ?? 0,
      source: entry.declaredAt,
      parameters,
      returns: returns.kind === 'void' ? undefined : returns,
      unit: this.#describe(entry.unit),
    };
  }
}
