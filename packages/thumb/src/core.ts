import type { Address, Memory } from '@rtos/memory';
import type { CoreDescription } from './description';
import { Exceptions } from './exceptions';
import type { CoreFault } from './fault';
import type { AccessCheck } from './interpret/data-path';
import { Progress, type StopReason } from './interpret/interpreter';
import { EXECUTION_STATE, PC } from './layout';
import type { CoreObserver } from './observers';
import { Parts } from './parts';
import { Registers } from './registers';
import { Runner } from './runner';
import { restorerOf, standaloneRegisters, type SystemRegisters } from './system-registers';
import type { AccessListener, Watch } from './watches';

/**
 * A Cortex-M processor without its NVIC. A device, watch or observer that it calls finds the registers and `cycles` as they
 * were before the current instruction. A memory can have only one.
 */
export class Core extends Registers {
  private readonly parts: Parts;
  private readonly runner: Runner;
  private readonly exceptions: Exceptions;

  constructor(
    readonly memory: Memory,
    readonly description: CoreDescription,
    readonly system: SystemRegisters = standaloneRegisters(),
  ) {
    const parts = new Parts(memory, description, system);
    super(parts.state);
    this.parts = parts;
    this.runner = new Runner(parts);
    this.exceptions = new Exceptions(parts.state, parts.data, parts.fpu, parts.interpreter);
    this.reset(0, 1);
  }

  /** @internal For tests: 1 translates code after a few runs, and `Infinity` only ever interprets. */
  set hotArrivals(arrivals: number) {
    this.runner.hotArrivals = arrivals;
  }

  /** The cycles of the current or the last run. */
  get cycles(): number {
    return this.parts.interpreter.progress.cycles;
  }

  /** After the stop `fault`. The registers are as they were before the instruction. */
  get fault(): CoreFault | undefined {
    return this.runner.fault;
  }

  /** After the stop `svc`, with the PC beyond the instruction, or `breakpoint`, with the PC at it. */
  get immediate(): number {
    return this.parts.interpreter.progress.immediate;
  }

  /** After the stop `exception-return`. */
  get excReturn(): number {
    return this.parts.interpreter.progress.excReturn;
  }

  /** The MPU, while it is on. Set it again whenever its answers may have changed. */
  get accessCheck(): AccessCheck | undefined {
    return this.parts.data.check;
  }
  set accessCheck(check: AccessCheck | undefined) {
    this.parts.data.check = check;
    this.parts.state.recheckAccess();
  }

  /**
   * @internal Hears of every load and store that is interpreted, before it is made, so with no value for a load. A run of at
   * most 48 cycles is interpreted throughout.
   */
  get overhear(): AccessListener | undefined {
    return this.parts.data.overhear;
  }
  /** @internal */
  set overhear(listener: AccessListener | undefined) {
    this.parts.data.overhear = listener;
  }

  /**
   * Begins instructions while `cycles` is below the budget, and nothing needs the outside. With `passCaught`, the first is
   * executed even if its address is caught.
   */
  run(budgetCycles: number, passCaught = false): StopReason {
    this.memory.fillIn();
    return this.runner.run(budgetCycles, passCaught);
  }

  step(): StopReason {
    return this.run(1, true);
  }

  /** Ends the run after the current instruction. */
  requestStop(): void {
    this.parts.interpreter.progress.stop ??= 'requested';
  }

  /**
   * A device may say so while it is read: the read changes nothing, and would give the same for the rest of the run. A loop
   * that polls it can then be jumped over.
   */
  noteSteadyRead(): void {
    this.parts.data.recorder?.excuse();
  }

  /** Moves past the next instruction, such as a `BKPT` that has been served. */
  skipInstruction(): void {
    const { state, sites, interpreter } = this.parts;
    interpreter.passOver(sites.at(state.get(PC), state.get(EXECUTION_STATE)));
  }

  /** Runs stop before the instruction at `address`, until it is released as often as it was caught. */
  catchAt(address: Address): void {
    this.parts.sites.changeCatches(address & ~1, 1);
  }

  release(address: Address): void {
    this.parts.sites.changeCatches(address & ~1, -1);
  }

  /** For after writing over code or flash from outside. The program's own stores are noticed. */
  forgetCode(): void {
    this.parts.sites.forgetAll();
  }

  /** Pushes a frame, and goes to the handler even if that faults. Like the two below, it counts no cycles. */
  enterException(exception: number, vector: Address): CoreFault | undefined {
    const { pc } = this;
    const cause = this.exceptions.enter(exception, vector);
    return cause && { ...cause, pc };
  }

  /** Pops the frame. A fault leaves everything as it was. */
  returnFromException(excReturn: number = this.excReturn): CoreFault | undefined {
    const cause = this.exceptions.leave(excReturn);
    return cause && { ...cause, pc: this.pc };
  }

  /** Goes from a handler that has ended to another, and leaves the frame where it is. */
  tailChain(exception: number, vector: Address, excReturn: number = this.excReturn): void {
    this.exceptions.tailChain(exception, vector, excReturn);
  }

  /**
   * Runs `action` unobserved, and then takes back what it did to the registers and RAM. From within a device's load, the
   * trial begins by repeating that instruction.
   */
  trial<Result>(action: () => Result): Result {
    const { interpreter, data, observers, sites } = this.parts;
    const { progress, countsCycles } = interpreter;
    const { site, recorder, isOnTrial } = data;
    const [{ active }, { decodedInRam }, { fault, lowestMsp, lowestPsp }] = [observers, sites, this];
    const [registers, restoreSystem] = [this.save(), restorerOf(this.system)];
    Object.assign(interpreter, { progress: new Progress(), countsCycles: false });
    Object.assign(data, { recorder: undefined, isOnTrial: true });
    observers.replace([]);
    try {
      return this.memory.undoing(action);
    } finally {
      this.restore(registers);
      restoreSystem();
      Object.assign(interpreter, { progress, countsCycles });
      Object.assign(data, { site, recorder, isOnTrial });
      Object.assign(this, { lowestMsp, lowestPsp });
      observers.replace(active);
      this.runner.fault = fault;
      if (sites.decodedInRam !== decodedInRam) sites.forgetAll();
    }
  }

  watch(listener: AccessListener): Watch {
    return this.parts.watches.open(listener);
  }

  /** Gives a function that removes the observer. */
  observe(observer: CoreObserver): () => void {
    const { observers } = this.parts;
    observers.replace([...observers.active, observer]);
    return () => observers.replace(observers.active.filter((each) => each !== observer));
  }

  /** Begins to count for `cyclesByAddress`. */
  countCycles(): void {
    this.parts.interpreter.countsCycles = true;
  }

  /** The cycles of every instruction that has been executed since `countCycles`. */
  cyclesByAddress(): Map<Address, number> {
    return this.parts.sites.cyclesByAddress();
  }
}
