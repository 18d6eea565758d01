// Steps that go before and after an instruction, only to look at its variables. A run that nobody asks has none.
import { type Actor, type Cause, didYouMean, InputError } from '@rtos/core';
import type { Rtos } from '@rtos/system';
import {
  type Instruction,
  instructionsOf,
  type Program,
  readsOf,
  type Slot,
  writesOf,
} from '../compiling/instructions';
import { wouldBeLocals } from '../compiling/shared-variables';
import type { Frame } from './frame';

type Probe = () => void;

/** `count` for a global, and `reader.count` for a variable of a function. */
const fullNameOf = ({ owner, name }: Slot): string => (owner ? `${owner}.${name}` : name);

/** The variables that `names` stand for, with `*` for every global but the handles. A local needs its function's name only if another has the same. */
export function watchedSlots(program: Program, names: readonly string[]): Map<Slot, string> {
  const slots = [...new Set(instructionsOf(program).flatMap(writesOf))].filter(
    ({ storage }) => storage !== 'temporary',
  );
  return new Map(
    names.flatMap((name) => {
      if (name === '*') return globalFigures(program, slots).map((slot) => [slot, fullNameOf(slot)] as const);
      const exact = slots.filter((slot) => fullNameOf(slot) === name);
      const found = exact.length > 0 ? exact : slots.filter((slot) => slot.name === name);
      if (found.length === 0)
        throw new InputError(
          `The scenario sets no variable "${name}" to watch.${didYouMean(
            name,
            slots.map((slot) => slot.name),
          )}`,
        );
      const isAmbiguous = new Set(found.map(fullNameOf)).size > 1;
      return found.map((slot) => [slot, isAmbiguous ? fullNameOf(slot) : name] as const);
    }),
  );
}

function globalFigures(program: Program, slots: readonly Slot[]): Slot[] {
  const handles = new Set(
    instructionsOf(program).flatMap((each) =>
      each.kind === 'call' && /Create|Handle$|alloc$/.test(each.definition.name) ? writesOf(each) : [],
    ),
  );
  return slots.filter((slot) => slot.storage !== 'local' && !slot.isConstant && !handles.has(slot));
}

export class Probes {
  private readonly wouldBeLocals: ReadonlySet<Slot>;
  private readonly lastLogged = new Map<string, number>();
  private readonly lastWrites = new Map<Slot, Cause & { readonly frame: Frame }>();

  constructor(
    private readonly rtos: Rtos,
    program: Program,
    private readonly watched: ReadonlyMap<Slot, string>,
  ) {
    this.wouldBeLocals = rtos.kernel.emit.warned ? wouldBeLocals(program) : new Set();
  }

  /** Logs the globals that nothing has given a first value. */
  start(): void {
    for (const [{ storage }, name] of this.watched) if (storage === 'implicit') this.log(name, 0);
  }

  /** `own` has what this run of the function would hold, if the variables were local. */
  before(instruction: Instruction, frame: Frame, own: ReadonlyMap<Slot, number>): Probe[] {
    const buffer = this.rtos.kernel.emit.bufferNamed && controlBufferOf(instruction);
    const { emit } = this.rtos.kernel;
    if (buffer) return [() => emit.bufferNamed?.({ type: 'bufferNamed', at: this.rtos.now, name: buffer })];
    return (this.wouldBeLocals.size > 0 ? readsOf(instruction) : [])
      .filter((slot) => this.wouldBeLocals.has(slot))
      .map((slot) => () => this.checkOwn(slot, frame, own.get(slot)));
  }

  after(instruction: Instruction, frame: Frame, own: Map<Slot, number>): Probe[] {
    if (this.watched.size + this.wouldBeLocals.size === 0) return [];
    return writesOf(instruction).flatMap((slot) => {
      const variable = frame.variableFor(slot);
      const name = this.watched.get(slot);
      const noteWrite = (): void => {
        own.set(slot, variable.value);
        this.lastWrites.set(slot, { ...this.rtos.kernel.cpu.causeHere(`set "${slot.name}"`), frame });
      };
      return [
        ...(name === undefined ? [] : [() => this.log(name, variable.figure)]),
        ...(this.wouldBeLocals.has(slot) ? [noteWrite] : []),
      ];
    });
  }

  private log(name: string, figure: number): void {
    if (this.lastLogged.get(name) === figure) return;
    this.lastLogged.set(name, figure);
    this.rtos.logValue(name, figure);
  }

  private checkOwn(slot: Slot, frame: Frame, expected: number | undefined): void {
    const { name } = slot;
    const { value } = frame.variableFor(slot);
    const lastWrite = this.lastWrites.get(slot);
    if (lastWrite === undefined || expected === undefined || value === expected) return;
    const { frame: writer, ...cause } = lastWrite;
    const reader = this.rtos.kernel.cpu.context.actor;
    if (writer === frame || cause.who.kind === 'main') return;
    this.rtos.kernel.cpu.warn('shared-variable', {
      message: `"${name}" is one global, which ${nameOf(reader)} and ${nameOf(cause.who)} each use as if it were their own. The first had left ${expected} in it, and now reads ${value}.`,
      fix: `Declare it in each function, as in "${/wake|last|tick/i.test(name) ? 'TickType_t' : 'uint32_t'} ${name} = …", or under "globals" if it is meant to be shared.`,
      objects: [name, reader.name, cause.who.name],
      numbers: { expected, value },
      cause,
    });
  }
}

const nameOf = ({ kind, name }: Actor): string => (kind === 'main' ? 'main' : `${kind} "${name}"`);

/** The name of the buffer that a static creation is given for its control block, which is its last. */
function controlBufferOf(instruction: Instruction): string | undefined {
  if (instruction.kind !== 'call') return undefined;
  const buffer =
    instruction.args[instruction.definition.parameters.findLastIndex(({ kind }) => kind === 'buffer')];
  return buffer?.kind === 'text' ? buffer.text : undefined;
}
