import type { Duration, Operation, SourceLocation, Steps } from '@rtos/core';
import type { Timeout } from '@rtos/scheduler';
import type { Rtos } from '@rtos/system';
import { type Action, compute } from '../calls/definition';
import { CONSTANTS } from '../reading/constants';
import type { Line, Program, Routine } from '../reading/program';
import type { Argument } from '../reading/statement';
import { Objects } from './objects';
import { type Runtime, Site } from './site';
import { Variable } from './variable';

/** Hears of each call as it returns: its name, and the values of its line in the call log. */
export type CallListener = (name: string, values: readonly (number | string)[]) => void;

/** A line, with its names looked up. */
interface Step {
  readonly source: SourceLocation | undefined;
  readonly guard: Variable | undefined;
  readonly wanted: boolean;
  readonly action: Action;
  readonly target: Variable | undefined;
  /** Says that the call has returned. */
  readonly report: ((result: number) => void) | undefined;
}

/** A function with steps of its own, which may keep state between the start and the return of a call. */
interface Instance {
  readonly steps: readonly Step[];
  readonly repeatsFrom: number | undefined;
}

/** Runs a program's functions through the public API. */
export class Interpreter implements Runtime {
  readonly objects: Objects = new Objects();
  readonly timeouts = new Map<Variable, Timeout>();
  private readonly globals: ReadonlyMap<string, Variable>;

  constructor(
    readonly rtos: Rtos,
    private readonly program: Program,
    readonly deadlines: ReadonlyMap<string, Duration>,
    private readonly listener: CallListener | undefined,
  ) {
    this.globals = new Map([...program.globals].map((name) => [name, new Variable(name)]));
  }

  invoke(name: string, parameters: Record<string, number> = {}): Operation {
    return this.execute(this.instantiate(name, parameters));
  }

  /** For a function that runs often and never overlaps itself, as a handler does. */
  prepare(name: string): () => Operation {
    const instance = this.instantiate(name, {});
    return () => this.execute(instance);
  }

  private *execute({ steps, repeatsFrom }: Instance): Steps {
    const { rtos } = this;
    for (let from: number | undefined = 0; from !== undefined; from = repeatsFrom) {
      let called = false;
      for (let index = from; index < steps.length; index++) {
        const { source, guard, wanted, action, target, report } = steps[index] as Step;
        if (guard !== undefined && (guard.value !== 0) !== wanted) continue;
        rtos.atLine(source);
        called ||= action.start !== undefined;
        const result = action.finish(action.start === undefined ? undefined : yield* action.start());
        if (target !== undefined) target.value = result;
        report?.(result);
      }
      // A loop with no call in it must still let the run loop see that time stands still.
      if (!called && repeatsFrom !== undefined && from === repeatsFrom) yield;
    }
  }

  private instantiate(name: string, parameters: Record<string, number>): Instance {
    const { lines, repeatsFrom } = this.program.routines.get(name) as Routine;
    const stepsByLine = lines.map((line) => this.bind(line, parameters));
    return {
      steps: stepsByLine.flat(),
      repeatsFrom: repeatsFrom && stepsByLine.slice(0, repeatsFrom).flat().length,
    };
  }

  /** The line's own step comes last, after one for each conversion among its arguments. */
  private bind(line: Line, parameters: Record<string, number>): Step[] {
    const { rtos, listener } = this;
    const { definition, source, args } = line;
    const steps: Step[] = [];
    const wanted = line.guard?.wanted ?? true;
    const resolve = (arg: Argument, guard?: Variable): Variable => {
      if (arg.kind !== 'milliseconds') return this.variableFor(arg, parameters);
      const milliseconds = resolve(arg.of, guard);
      const target = new Variable('');
      steps.push({
        source,
        guard,
        wanted,
        action: compute(() => rtos.ticksFromMs(milliseconds.value)),
        target,
        report: undefined,
      });
      return target;
    };
    const guard = line.guard && resolve(line.guard.test);
    const operands = args.map((arg) => resolve(arg, guard));
    const target = line.target === undefined ? undefined : this.globals.get(line.target);
    if (definition === undefined) {
      const value = operands[0] as Variable;
      return [
        ...steps,
        { source, guard, wanted, action: compute(() => value.value), target, report: undefined },
      ];
    }
    const action = definition.bind(new Site(this, definition.name, line.target), ...operands);
    const outputs = operands.filter(
      (_, index) => args[index]?.kind === 'address' && definition.parameters[index]?.kind === 'output',
    );
    const report = (result: number): void =>
      listener?.(definition.name, [
        ...(definition.isVoid ? [] : [result]),
        ...outputs.map(({ value }) => value),
        ...(action.details?.() ?? []),
      ]);
    return [...steps, { source, guard, wanted, action, target, report: listener && report }];
  }

  private variableFor(
    arg: Exclude<Argument, { kind: 'milliseconds' }>,
    parameters: Record<string, number>,
  ): Variable {
    if (arg.kind === 'number') return new Variable('', arg.value);
    if (arg.kind === 'text') return new Variable(arg.text);
    const { name } = arg;
    const value = Object.hasOwn(parameters, name)
      ? parameters[name]
      : CONSTANTS.get(name)?.(this.rtos.settings);
    return this.globals.get(name) ?? new Variable(name, value);
  }
}
