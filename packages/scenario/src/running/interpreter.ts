import { Objects } from '@rtos/c-api';
import { type Duration, Fault, type Operation, type Steps } from '@rtos/core';
import type { Timeout } from '@rtos/scheduler';
import type { Rtos } from '@rtos/system';
import { act, compute } from '../calls/definition';
import type { BuiltInCall, Instruction, Program, Routine, Slot } from '../compiling/instructions';
import { SCENARIO_LIMITS } from '../reading/limits';
import { isWide } from '../syntax/types';
import { Activation, Step } from './activation';
import { conversionTo, lowWord, type Value } from './arithmetic';
import { Frame, type Globals } from './frame';
import { link } from './link';
import { Probes } from './probes';
import { type Runtime, CallSite } from './call-site';
import { Variable } from './variable';

/** Hears of each call as it returns: its name, and the values of its line in the call log. */
export type CallListener = (name: string, values: readonly (number | string)[]) => void;

export interface InterpreterOptions {
  readonly deadlines?: ReadonlyMap<string, Duration>;
  readonly listener?: CallListener;
  readonly watched?: ReadonlyMap<Slot, string>;
  readonly lineOf: (interrupt: string) => number;
  readonly externalFor?: (slot: Slot) => Variable;
}

/** A function that is ready to run. */
interface Instance {
  readonly activation: Activation;
  readonly frame: Frame;
  readonly parameters: readonly ((value: Value) => void)[];
  readonly result: () => Value;
}

/** Runs a program's functions through the public API. */
export class Interpreter implements Runtime, Globals {
  readonly objects: Objects = new Objects();
  readonly timeouts = new WeakMap<Variable, Timeout>();
  readonly deadlines: ReadonlyMap<string, Duration>;
  readonly lineOf: (interrupt: string) => number;
  private readonly globals = new Map<Slot, Variable>();
  /** By function: those that have ended. */
  private readonly idleInstances = new Map<string, Instance[]>();
  private readonly probes: Probes;

  constructor(
    readonly rtos: Rtos,
    private readonly program: Program,
    private readonly options: InterpreterOptions,
  ) {
    this.deadlines = options.deadlines ?? new Map();
    this.lineOf = options.lineOf;
    this.probes = new Probes(rtos, program, options.watched ?? new Map());
  }

  globalFor(slot: Slot): Variable {
    const variable =
      this.globals.get(slot) ??
      (slot.storage === 'external' ? this.options.externalFor?.(slot) : undefined) ??
      new Variable(slot.name, 0, slot.type);
    this.globals.set(slot, variable);
    return variable;
  }

  /** Gives the global and static variables their first values. That takes no time. */
  initialise(): void {
    this.probes.start();
    const { activation } = this.instantiate(this.program.initialiser);
    while (!activation.next().done);
  }

  invoke(name: string, parameters: Record<string, number> = {}): Operation {
    const routine = this.routine(name);
    const values = routine.hasPrototype
      ? Object.values(parameters)
      : routine.parameters.map((slot) => parameters[slot.name]);
    return this.enter(name, values, 0).activation;
  }

  /** Runs a function for a caller outside the scenario, and gives its result. */
  *call(name: string, args: readonly number[]): Steps<number> {
    const { activation, result } = this.enter(
      name,
      args.map((value) => Math.trunc(value || 0)),
      0,
    );
    yield* activation;
    return Number(result());
  }

  /** For a function that runs often and never overlaps itself, as a handler does. */
  prepare(name: string): () => Operation {
    const { activation } = this.instantiate(this.routine(name));
    return () => activation.rewind();
  }

  /** Linking a function costs far more than running it, so an instance is used again once it has ended. */
  private enter(name: string, values: readonly (Value | undefined)[], depth: number): Instance {
    const idle = this.idleInstances.get(name) ?? [];
    this.idleInstances.set(name, idle);
    const instance = idle.pop() ?? this.instantiate(this.routine(name), idle);
    instance.frame.depth = depth;
    instance.parameters.forEach((store, index) => store(values[index] ?? 0));
    instance.activation.rewind();
    return instance;
  }

  /** When it has ended, it joins `idle`. */
  private instantiate({ instructions, parameters, result }: Routine, idle?: Instance[]): Instance {
    const { probes } = this;
    const frame = new Frame(this);
    const own = new Map<Slot, number>();
    const steps = instructions.map((instruction) => {
      if (instruction.kind === 'jump') return [];
      const look = (probe: () => void): Step => new Step(instruction.source, compute(probe));
      return [
        ...probes.before(instruction, frame, own).map(look),
        this.stepOf(instruction, frame),
        ...probes.after(instruction, frame, own).map(look),
      ];
    });
    const instance: Instance = {
      activation: new Activation(this.rtos, link(instructions, steps), idle && (() => idle.push(instance))),
      frame,
      parameters: parameters.map((slot) => frame.storeIn(slot)),
      result: frame.calculation({ kind: 'variable', slot: result, type: result.type }),
    };
    return instance;
  }

  private stepOf(instruction: Exclude<Instruction, { kind: 'jump' }>, frame: Frame): Step {
    const { source } = instruction;
    if (instruction.kind === 'call') return this.callStep(instruction, frame);
    if (instruction.kind === 'invoke') return this.invocationStep(instruction, frame);
    if (instruction.kind === 'unless') {
      const test = frame.calculation(instruction.test);
      return new Step(
        source,
        compute(() => (test() ? 1 : 0)),
      );
    }
    const { target, value: term } = instruction;
    const value = frame.calculation(term);
    if ((term.kind === 'number' || term.kind === 'constant') && !isWide(target.type)) {
      const word = lowWord(conversionTo(target.type)(value()));
      return new Step(
        source,
        compute(() => word),
        frame.variableFor(target),
      );
    }
    const store = frame.storeIn(target);
    return new Step(
      source,
      compute(() => store(value())),
    );
  }

  private callStep(
    { definition, args, target, isLogged, source }: BuiltInCall & Instruction,
    frame: Frame,
  ): Step {
    const { listener } = this.options;
    const operands = args.map((arg) => frame.argumentFor(arg));
    const outputs = operands.filter((_, index) => args[index]?.kind === 'output');
    const action = definition.bind(
      new CallSite(this, definition.name, target?.name || undefined, outputs),
      ...operands,
    );
    const report = (result: number): void =>
      listener?.(definition.name, [
        ...(definition.result === 'void' ? [] : [result]),
        ...outputs.map(({ value }) => value),
        ...(action.details?.() ?? []),
      ]);
    return new Step(
      source,
      action,
      target && frame.variableFor(target),
      listener && isLogged ? report : undefined,
    );
  }

  private invocationStep(
    { name, args, target, source }: Extract<Instruction, { kind: 'invoke' }>,
    frame: Frame,
  ): Step {
    const values = args.map((term) => frame.calculation(term));
    const store = target && frame.storeIn(target);
    let callee: Instance;
    const start = (): Operation => {
      if (frame.depth >= SCENARIO_LIMITS.callDepth) throw endlessRecursion(name);
      this.rtos.kernel.cpu.countStep();
      callee = this.enter(
        name,
        values.map((value) => value()),
        frame.depth + 1,
      );
      return callee.activation;
    };
    return new Step(
      source,
      act(start, () => store?.(callee.result())),
    );
  }

  private routine(name: string): Routine {
    return this.program.routines.get(name) as Routine;
  }
}

function endlessRecursion(name: string): Fault {
  return new Fault('stack-overflow', {
    message: `Calls of ${name} are nested ${SCENARIO_LIMITS.callDepth} deep, which no stack on a device would hold.`,
    fix: 'Give the recursion an end.',
    objects: [name],
  });
}
