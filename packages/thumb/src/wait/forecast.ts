// A round of a counting loop has changed some registers and some RAM. Suppose that every round changes them by as much. Going
// through the round once more with progressions for values shows whether that is so, and for how long every branch stays the same.

import type { Width } from '@rtos/memory';
import { signExtend } from '../arithmetic';
import { type Banks, offsetIn, WATCHED_WRITE } from '../banks';
import { holds } from '../instructions/conditions';
import type { Site } from '../interpret/site';
import { SP } from '../layout';
import type { Operations } from '../operations';
import { type Progression, Progressions, steady } from './progressions';
import type { Cell, Round } from './round';

interface Place {
  /** At the start of a round, as supposed. */
  readonly supposed: Progression;
  value: Progression;
}

const placeOf = (supposed: Progression): Place => ({ supposed, value: supposed });
const isAsSupposed = ({ supposed: { start, step }, value }: Place): boolean =>
  value.start === ((start + step) | 0) && value.step === step;
const after = ({ start, step }: Progression, rounds: number): number => start + Math.imul(step, rounds);

export class Forecast extends Progressions implements Operations<Progression> {
  private readonly registers: Place[] = [];
  private readonly cells: (Cell & Place)[];
  private target: number | undefined;

  /** Leaves in `rounds` how many can be jumped over. */
  constructor(
    private readonly words: Int32Array,
    private readonly banks: Banks,
    private readonly round: Round,
  ) {
    super();
    round.wordsBefore.forEach((before, word) => {
      const start = words[word] as number;
      this.registers.push(placeOf({ start, step: (start - before) | 0 }));
    });
    this.cells = round.cells.map((cell) => {
      const start = banks.read(cell.offset, cell.width);
      return { ...cell, ...placeOf({ start, step: signExtend(start - cell.before, 8 * cell.width) }) };
    });
    const { path } = round;
    const isRepeated = path.every(
      ({ site, cycles }, index) =>
        this.rounds > 1 &&
        this.follow(site) === cycles &&
        (this.target ?? site.nextAddress) === (path[index + 1] ?? path[0])?.site.address,
    );
    const isWatched = this.cells.some(
      (cell) => cell.supposed.step !== 0 && banks.isMarked(cell.offset, cell.width, WATCHED_WRITE),
    );
    if (!isRepeated || isWatched || !this.registers.every(isAsSupposed) || !this.cells.every(isAsSupposed))
      this.rounds = 0;
  }

  advance(rounds: number): void {
    this.registers.forEach(({ supposed }, word) => (this.words[word] = after(supposed, rounds)));
    for (const { offset, width, supposed } of this.cells)
      this.banks.write(offset, after(supposed, rounds), width);
  }

  constant(value: number): Progression {
    return steady(value);
  }

  holds(condition: number): Progression {
    return holds(this, condition);
  }

  countLeadingZeros(value: Progression): Progression {
    return steady(Math.clz32(this.fixed(value)));
  }

  select(condition: Progression, ifTrue: Progression, ifFalse: Progression): Progression {
    return this.isTrue(condition) ? ifTrue : ifFalse;
  }

  divide(): Progression {
    return this.refuse();
  }

  get(word: number): Progression {
    return this.registers[word]?.value ?? this.refuse();
  }

  set(word: number, value: Progression): void {
    const place = this.registers[word];
    if (place === undefined) this.refuse();
    else place.value = word === SP ? steady(this.fixed(value) & ~3) : value;
  }

  guardStack(): void {}

  load(address: Progression, width: Width): Progression {
    const bank = this.banks.at(this.fixed(address), width);
    if (bank === undefined || !(bank.isFlash || this.round.reads.includes(address.start >>> 0)))
      return this.refuse();
    const offset = offsetIn(bank, address.start);
    const cell = this.cellAt(offset, width);
    return cell === undefined ? steady(this.banks.read(offset, width)) : this.narrowed(cell.value, width);
  }

  store(address: Progression, value: Progression, width: Width): void {
    const bank = this.banks.at(this.fixed(address), width);
    const cell = bank && this.cellAt(offsetIn(bank, address.start), width);
    if (cell === undefined) this.refuse();
    else cell.value = this.narrowed(value, width);
  }

  loadWords(address: Progression, count: number): Progression[] {
    return Array.from({ length: count }, (_, index) => this.load(this.add(address, steady(4 * index)), 4));
  }

  storeWords(address: Progression, values: readonly Progression[]): void {
    values.forEach((value, index) => this.store(this.add(address, steady(4 * index)), value, 4));
  }

  branch(target: Progression, condition = steady(1)): void {
    if (this.isTrue(condition)) this.target = this.fixed(target) ^ 1;
  }

  useFpu(): void {}

  calculate(): void {
    this.refuse();
  }

  interpret(): void {
    this.refuse();
  }

  /** Gives the cycles that it takes. */
  private follow(site: Site): number {
    this.target = undefined;
    if (site.isConditional && !this.isTrue(this.holds(site.condition))) return site.skippedCycles;
    site.effect(this);
    return site.branch !== undefined && this.target === undefined ? site.skippedCycles : site.cycles;
  }

  private isTrue(condition: Progression): boolean {
    return this.equal(condition, steady(0)).start === 0;
  }

  private narrowed(value: Progression, width: Width): Progression {
    return this.and(value, steady((-1 >>> (32 - 8 * width)) | 0));
  }

  private cellAt(offset: number, width: Width): Place | undefined {
    const touched = this.cells.filter(
      (cell) => cell.offset < offset + width && offset < cell.offset + cell.width,
    );
    if (touched.some((cell) => cell.offset !== offset || cell.width !== width)) this.refuse();
    return touched[0];
  }

  private refuse(): Progression {
    this.rounds = 0;
    return steady(0);
  }
}
