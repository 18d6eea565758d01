import { type Address, alignDown } from '@rtos/core';
import type { Machine } from '../machine/machine';
import type { BusListener } from '../peripherals/bus';
import { describeAnswer } from '../peripherals/wording';
import { type Flag, surveyHandler } from './handler-trials';

/** Peripherals lie at least this far apart. */
const PERIPHERAL_BYTES = 0x400;

const isNear = (one: Address, other: Address): boolean =>
  alignDown(one, PERIPHERAL_BYTES) === alignDown(other, PERIPHERAL_BYTES);

/** Sets the flags that a line's handler looks for, from its entry until it writes to their peripheral or returns. */
export class StatusFlags implements BusListener {
  /** Undefined while it is not known what the handler needs. */
  flags: readonly Flag[] | undefined = undefined;
  private raised: readonly Flag[] = [];
  /** What the handler read when no flag would do, as before its peripheral was set up. It is tried again once that changes. */
  private triedWith: readonly Address[] | undefined = undefined;
  private readonly handlers = new Set<Address>();

  constructor(
    private readonly machine: Machine,
    private readonly irq: number,
  ) {
    machine.peripherals.listeners.push(this);
  }

  /** Call it whenever the line is raised, since firmware may move its vector table. */
  expectEntry(): void {
    const { hardware, traps, memory } = this.machine;
    if (memory.kindAt(hardware.control.vtor) === undefined) return;
    const handler = alignDown(hardware.vectorOf(this.irq), 2);
    if (this.handlers.has(handler)) return;
    this.handlers.add(handler);
    traps.watch(handler, () => hardware.nvic.current?.irq === this.irq && this.enter(handler));
  }

  beforeLoad(): void {
    if (this.raised.length > 0 && !this.machine.hardware.nvic.line(this.irq).active) this.lower(() => true);
  }

  afterStore(address: Address): void {
    if (this.raised.length > 0) this.lower((flag) => isNear(flag.address, address));
    if (this.triedWith?.some((register) => isNear(register, address))) this.triedWith = undefined;
  }

  private enter(handler: Address): void {
    const { cells } = this.machine.peripherals;
    if (this.flags === undefined && this.triedWith === undefined) this.guess(handler);
    this.raised = this.flags ?? [];
    for (const { address, mask } of this.raised)
      cells.writeWord(address, (cells.readWord(address) | mask) >>> 0);
  }

  private lower(isDone: (flag: Flag) => boolean): void {
    const { cells } = this.machine.peripherals;
    for (const { address, mask } of this.raised.filter(isDone))
      cells.writeWord(address, (cells.readWord(address) & ~mask) >>> 0);
    this.raised = this.raised.filter((flag) => !isDone(flag));
  }

  private guess(handler: Address): void {
    const { machine } = this;
    const survey = surveyHandler(machine, handler);
    if (survey.acts) return void (this.flags = []);
    this.triedWith = survey.registers;
    for (const { address, mask } of survey.flags()) {
      this.flags = [{ address, mask }];
      const bits = { address, mask, value: mask };
      const name = machine.handlerName(this.irq);
      return machine.assume({
        kind: 'flag',
        ...bits,
        function: name,
        text: `${describeAnswer(bits, 'was')} as ${name} began`,
      });
    }
  }
}
