import { Objects } from '@rtos/c-api';
import type { Duration, Operation } from '@rtos/core';
import type { Timeout } from '@rtos/scheduler';
import type { Rtos } from '@rtos/system';
import { compute } from '../calls/definition';
import { CONSTANTS } from '../reading/constants';
import type { Line, Program, Routine } from '../reading/program';
import type { Argument } from '../reading/statement';
import { Activation, type Step } from './activation';
import { type Runtime, Site } from './site';
import { Variable } from './variable';

/** Hears of each call as it returns: its name, and the values of its line in the call log. */
export type CallListener = (name: string, values: readonly (number | string)[]) => void;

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
    return this.instantiate(name, parameters);
  }

  /** For a function that runs often and never overlaps itself, as a handler does. */
  prepare(name: string): () => Operation {
    const activation = this.instantiate(name, {});
    return () => activation.rewind();
  }

  private instantiate(name: string, parameters: Record<string, number>): Activation {
    const { lines, repeatsFrom } = this.program.routines.get(name) as Routine;
    const stepsByLine = lines.map((line) => this.bind(line, parameters));
    const firstRepeatedStep = repeatsFrom && stepsByLine.slice(0, repeatsFrom).flat().length;
    return new Activation(this.rtos, stepsByLine.flat(), firstRepeatedStep);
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
