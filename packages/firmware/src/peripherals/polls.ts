import type { Address, Assumption, Id } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { usersFrame } from '../machine/backtrace';
import type { Machine } from '../machine/machine';
import { type BusListener, isPeripheral, wordOf } from './bus';
import { Counters } from './counters';
import { type Outcome, type ReadSite, Trials } from './poll-trials';
import { type Answer, applied, type Solution, Solver } from './solve';
import { nextAccessAfter, peripheralOf, type Verdict, verdictOn } from './verdict';
import { describeAnswer } from './wording';

const FIRST_LOOK_READS = 3;
const MOST_READS_BETWEEN_LOOKS = 4096;
const MOST_READS_BEFORE_FIRST_LOOK = 64;
const MOST_SITES = 4096;
const MOST_ANSWERS_KEPT = 4;
const MOST_WRITTEN_VALUES = 8;
const NAMES_CONSIDERED = 3;
/** Firmware that will not start without input is given this much of it at each place. */
const MOST_INPUTS_IN_START_UP = 16;

interface PolledRead extends ReadSite {
  /** Since the last write to any peripheral. */
  reads: number;
  writesAtFirstRead: number;
  /** At which read to look, and how soon to look after a write. */
  nextLook: number;
  firstLook: number;
  isLeftWaiting: boolean;
  readonly answers: Solution[];
  answerCount: number;
  /** The number of the last write to its peripheral, as of its last answer. */
  commandSeen: number;
  readonly writtenValues: Set<number>;
  toTakeBack: Answer | undefined;
}

export type KnownAnswers = ReadonlyMap<string, readonly Solution[]>;

const keyOf = ({ address, pc, sp, lr }: ReadSite): string => [address, pc, sp, lr].join();

export interface PollOptions {
  isStartUp(): boolean;
  /** Whether start-up is given the input that it waits for. */
  readonly answersInputInStartUp: boolean;
  /** The answers that a rehearsal found, which are tried first. */
  readonly knownAnswers: KnownAnswers;
  textRegisters(): readonly Address[];
}

/** Notices a loop that keeps reading an unknown register, and gives it the value that it waits for. */
export class Polls implements BusListener {
  private readonly sites = new Map<Address, PolledRead[]>();
  private siteCount: number = 0;
  private writeCount: number = 0;
  private readonly lastWrites = new Map<number, { number: number; by: Id }>();
  private readonly counters: Counters;

  constructor(
    private readonly machine: Machine,
    private readonly options: PollOptions,
  ) {
    this.counters = new Counters(machine);
  }

  get knownAnswers(): KnownAnswers {
    const answered = [...this.sites.values()].flat().filter(({ answers }) => answers.length > 0);
    return new Map(answered.map((site) => [keyOf(site), site.answers]));
  }

  afterStore(address: Address): void {
    if (!isPeripheral(address)) return;
    this.lastWrites.set(peripheralOf(address), {
      number: ++this.writeCount,
      by: this.machine.cpu.context.id,
    });
    this.counters.restart(wordOf(address));
  }

  beforeLoad(address: Address): void {
    const { peripherals, instructions } = this.machine;
    if (
      !instructions.isInBurst ||
      !peripherals.isUnknownRegister(address) ||
      this.counters.update(wordOf(address))
    )
      return;
    const site = this.siteAt(address);
    if (site.toTakeBack) this.put(site.toTakeBack);
    if (site.toTakeBack || site.writesAtFirstRead !== this.writeCount) {
      site.toTakeBack = undefined;
      site.isLeftWaiting = false;
      site.writesAtFirstRead = this.writeCount;
      site.reads = 0;
      site.nextLook = site.firstLook;
    }
    if (site.isLeftWaiting) this.machine.core.noteSteadyRead();
    else if (++site.reads >= site.nextLook) this.look(site);
  }

  private look(site: PolledRead): void {
    const trials = new Trials(this.machine, site, site.reads > FIRST_LOOK_READS && this.options.isStartUp());
    const waiting = trials.run();
    site.nextLook = site.reads + Math.min(MOST_READS_BETWEEN_LOOKS, 4 * site.reads);
    if (waiting.ending !== 'stays') {
      // Code that merely reads a register often should not pay for a trial each time.
      if (site.answerCount === 0) site.firstLook = Math.min(MOST_READS_BEFORE_FIRST_LOOK, 2 * site.firstLook);
    } else if (this.answer(site, trials, waiting)) {
      site.nextLook = site.reads + (site.firstLook = FIRST_LOOK_READS);
    } else site.isLeftWaiting = true;
  }

  /** False if the loop is left to wait. */
  private answer(site: PolledRead, trials: Trials, waiting: Outcome): boolean {
    const { memory, peripherals } = this.machine;
    if (waiting.accesses.some(({ address }) => this.counters.has(wordOf(address)))) return false;
    const solver = new Solver(
      trials,
      waiting,
      (address) => memory.read(address),
      (address) => peripherals.isUnknownRegister(address),
    );
    const address = wordOf(site.address);
    if (site.answers.length === 0 && !peripherals.cells.pins.has(address) && solver.waitsForCount()) {
      this.counters.add(address);
      this.assume('counter', { address }, `${formatAddress(address)} counts microseconds`);
      return true;
    }
    const solution = solver.solve([...site.answers, ...(this.options.knownAnswers.get(keyOf(site)) ?? [])]);
    if (solution === undefined) return false;
    const isKnown = site.answers.some(
      ({ address, mask, value }) =>
        address === solution.address && mask === solution.mask && value === solution.value,
    );
    if (!isKnown && site.answers.unshift(solution) > MOST_ANSWERS_KEPT) site.answers.pop();
    const pin = peripherals.cells.pins.get(solution.address);
    if (pin && pin.mask & solution.mask) {
      if (!(pin.changing & solution.mask))
        this.assume('input', solution, describeAnswer(solution, 'is pinned, and never became'));
      return false;
    }
    const verdict = this.judge(site, solution, solver.registers);
    if (verdict === 'input') {
      const next = nextAccessAfter(solution, solver.registers);
      const isData = next?.value === undefined;
      this.assume(
        'input',
        { ...solution, dataRegister: isData ? next?.address : undefined },
        describeAnswer(solution, 'never became'),
      );
      return false;
    }
    if (verdict === 'once')
      site.toTakeBack = { ...solution, value: (memory.read(solution.address) & solution.mask) >>> 0 };
    site.answerCount++;
    this.put(solution);
    if (!isKnown || site.answerCount === 1) this.assume('poll', solution, describeAnswer(solution, 'became'));
    return true;
  }

  private judge(site: PolledRead, solution: Solution, polled: readonly Address[]): Verdict {
    const { machine, options } = this;
    const peripheral = peripheralOf(solution.address);
    const next = nextAccessAfter(solution, polled);
    const command = this.lastWrites.get(peripheral);
    const isStartUp = options.isStartUp();
    if (next?.value !== undefined && site.writtenValues.size < MOST_WRITTEN_VALUES)
      site.writtenValues.add(next.value);
    const verdict = verdictOn({
      names: machine
        .backtrace()
        .slice(0, NAMES_CONSIDERED)
        .map((call) => call.function),
      next,
      wasCommanded:
        command !== undefined && command.number > site.commandSeen && command.by === machine.cpu.context.id,
      isStartUp,
      textRegisters: options.textRegisters(),
      answerCount: site.answerCount,
      writtenValueCount: site.writtenValues.size,
    });
    site.commandSeen = command?.number ?? 0;
    const isForgiven =
      isStartUp && options.answersInputInStartUp && site.answerCount < MOST_INPUTS_IN_START_UP;
    return verdict === 'input' && isForgiven ? 'once' : verdict;
  }

  private put(answer: Answer): void {
    const { cells } = this.machine.peripherals;
    cells.writeWord(answer.address, applied(cells.readWord(answer.address), answer));
  }

  private assume(
    kind: Assumption['kind'],
    { address, mask, value, dataRegister }: Partial<Assumption>,
    text: string,
  ): void {
    const backtrace = this.machine.backtrace();
    this.machine.assume({
      kind,
      text,
      address,
      mask,
      value,
      dataRegister,
      function: backtrace[0]?.function,
      source: usersFrame(backtrace)?.source,
    });
  }

  private siteAt(address: Address): PolledRead {
    const { pc, sp, lr } = this.machine.core;
    const known = this.sites
      .get(pc)
      ?.find((each) => each.address === address && each.sp === sp && each.lr === lr);
    if (known) return known;
    if (++this.siteCount % MOST_SITES === 0) this.sites.clear();
    const site: PolledRead = {
      ...{ address, pc, sp, lr, reads: 0, writesAtFirstRead: -1, nextLook: 0, firstLook: FIRST_LOOK_READS },
      ...{
        isLeftWaiting: false,
        answers: [],
        answerCount: 0,
        commandSeen: 0,
        writtenValues: new Set(),
        toTakeBack: undefined,
      },
    };
    this.sites.set(pc, [site, ...(this.sites.get(pc) ?? []).slice(0, 15)]);
    return site;
  }
}
