import type { Alarm, BacktraceFrame, Cycles, Explanation, Fault, Id, SourceLocation } from '@rtos/core';
import { isErrorFunction } from '../image/landmarks';
import { HOST_RETURN, usersFrame } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import { lineOf } from './names';

/** How long an error function may keep the processor, to print or to blink, before it is taken never to return. */
const PATIENCE_SECONDS = { masked: 0.01, open: 0.5 };
const LONGEST_TEXT_BYTES = 200;

/** The C libraries' own, which never return, by the argument that has the text of the condition. */
const CONDITION_ARGUMENT: Readonly<Record<string, number>> = {
  __assert_func: 3,
  __assert: 2,
  __assert_fail: 0,
  __aeabi_assert: 0,
};

const FIXES: readonly (readonly [RegExp, string])[] = [
  [/MallocFailed/, 'Raise configTOTAL_HEAP_SIZE, or allocate less.'],
  [/StackOverflow/, 'Give the task a deeper stack.'],
  [/./, 'Mend whatever the calling line checks.'],
];

interface Call {
  readonly name: string;
  readonly at: Cycles;
  /** From the moment of the call. */
  readonly explanation: Explanation;
}

/** `assert`, `vAssertCalled`, `Error_Handler` and the like. They may print first, so each runs until it shows its end. */
export class ErrorFunctions {
  /** The outermost call that has not returned, by who made it. */
  private readonly calls = new Map<Id, Call>();
  private alarm: Alarm | undefined = undefined;

  constructor(private readonly machine: Machine) {
    const { image, traps, atEnd } = machine;
    for (const [address, landmark] of image.landmarks)
      if (landmark === 'error') traps.watch(address, () => this.enter(image.functionAt(address) ?? ''));
    machine.amendments.push((code, explanation) => {
      const call = code === 'system-reset' ? this.calls.get(machine.cpu.context.id) : undefined;
      return call ? { ...explanation, ...this.explain(call, 'resets the chip') } : explanation;
    });
    atEnd.push(() => {
      this.forgetReturnedHooks();
      for (const call of this.calls.values())
        machine.warn('assertion', this.explain(call, 'has not returned'));
    });
  }

  /** The fault of the running code, if it is in an error function that does `what`. */
  faultAs(what: string): Fault | undefined {
    const { machine } = this;
    this.forgetReturnedHooks();
    const call = this.calls.get(machine.cpu.context.id) ?? this.inlinedCall();
    return call && machine.fault('assertion', this.explain(call, what));
  }

  private enter(name: string): void {
    const { machine, calls } = this;
    const { id } = machine.cpu.context;
    this.forgetReturnedHooks();
    if (calls.has(id)) return;
    const call = this.callOf(name, machine.backtrace());
    const condition = CONDITION_ARGUMENT[name];
    if (condition !== undefined && !machine.runsFaultHandlers) {
      const text = machine.memory.textAt(machine.argument(condition), LONGEST_TEXT_BYTES);
      throw machine.fault('assertion', {
        ...call.explanation,
        message: `An assertion failed${text && `: ${text}`}.`,
        fix: 'Mend whatever broke this condition.',
      });
    }
    calls.set(id, call);
    this.wait(PATIENCE_SECONDS.masked);
    if (machine.core.lr - 1 !== HOST_RETURN) machine.traps.afterReturn(() => this.leave(id));
  }

  private leave(id: Id): void {
    const { machine, calls } = this;
    const call = calls.get(id);
    calls.delete(id);
    // The kernel's hooks have findings of their own.
    if (call === undefined || call.name.endsWith('Hook')) return;
    const { guess, source } = call.explanation;
    if (guess === undefined)
      return machine.warn('assertion', this.explain(call, 'returned, so the program goes on regardless'));
    const text = `${call.name} was called${source ? ` at ${lineOf(source)}` : ''} after a made-up register was read, and returned`;
    machine.assume({ kind: 'kernel', text });
  }

  /** A hook that a served call has called returns to no instruction. */
  private forgetReturnedHooks(): void {
    const { machine, calls } = this;
    for (const [id, { name }] of calls) {
      if (!name.endsWith('Hook')) continue;
      const task = machine.tasks.get(id);
      const backtrace = task || id === machine.cpu.context.id ? machine.backtrace(task) : [];
      if (!backtrace.some((frame) => frame.function === name)) calls.delete(id);
    }
  }

  private wait(seconds: number): void {
    const { machine } = this;
    this.alarm ??= machine.cpu.addAlarm(() => this.losePatience());
    this.alarm.set(machine.now + Math.ceil(seconds * machine.cpu.settings.cpuClockHz));
  }

  private losePatience(): void {
    const { cpu, hardware } = this.machine;
    this.forgetReturnedHooks();
    const call = this.calls.get(cpu.context.id);
    const seconds = PATIENCE_SECONDS[hardware.nvic.isAtThreadLevel ? 'open' : 'masked'];
    if (call && cpu.now - call.at >= seconds * cpu.settings.cpuClockHz) throw this.faultAs('does not return');
    if (this.calls.size > 0) this.wait(PATIENCE_SECONDS.masked);
    else this.alarm?.set(Infinity);
  }

  private inlinedCall(): Call | undefined {
    const backtrace = this.machine.backtrace();
    const depth = backtrace.findLastIndex((frame) => isErrorFunction(frame.function));
    return depth < 0 ? undefined : this.callOf(backtrace[depth]?.function ?? '', backtrace.slice(depth));
  }

  private callOf(name: string, backtrace: readonly BacktraceFrame[]): Call {
    const { machine } = this;
    const source = usersFrame(backtrace.slice(1))?.source ?? this.sourceInArguments();
    const fix = FIXES.find(([pattern]) => pattern.test(name))?.[1] ?? '';
    // What it reads from here on, as it blinks or prints, is no guess that led to it.
    const explanation = {
      guess: undefined,
      ...machine.locate('assertion', { message: '', fix, backtrace, source }),
    };
    return { name, at: machine.now, explanation };
  }

  /** Many are given `__FILE__` and `__LINE__`, in either order. */
  private sourceInArguments(): SourceLocation | undefined {
    const { machine } = this;
    const words = [machine.argument(0), machine.argument(1)];
    const texts = words.map((word) => machine.memory.textAt(word, LONGEST_TEXT_BYTES));
    const index = texts.findIndex((text) => /^[ -~]+\.(c|cpp|h)$/.test(text));
    return index < 0 ? undefined : { file: texts[index] as string, line: words[1 - index] as number };
  }

  private explain({ name, explanation }: Call, what: string): Explanation {
    const subject = /assert/i.test(name) ? 'An assertion failed' : 'The firmware met an error';
    return { ...explanation, message: `${subject}: it called ${name}, which ${what}.` };
  }
}
