import type { Width } from '@rtos/memory';
import { CODE, type MappedBank, offsetIn } from '../banks';
import type { AccessRecorder } from '../interpret/data-path';
import type { Site } from '../interpret/site';
import { EXECUTION_STATE, PC, SP, STATE_WORDS } from '../layout';
import type { Parts } from '../parts';

const MOST_INSTRUCTIONS = 160;

/** Bytes of RAM that a round stored to. */
export interface Cell {
  readonly offset: number;
  readonly width: Width;
  readonly before: number;
}

/** Interprets until the core is back where it began, and notes what happens on the way. */
export class Round implements AccessRecorder {
  path: { readonly site: Site; readonly cycles: number }[] = [];
  cells: Cell[] = [];
  /** The addresses that it loaded from, flash aside. */
  reads: number[] = [];
  cycles = 0;
  /** The target of a backward branch in the outermost function on the path. */
  head: Site | undefined;
  readonly wordsBefore: Int32Array = new Int32Array(STATE_WORDS);

  private readonly words: Int32Array;
  /** How many things have happened that the outside may notice. */
  private sideEffects = 0;

  constructor(private readonly parts: Parts) {
    this.words = parts.state.words.subarray(0, STATE_WORDS);
  }

  /** Gives whether it came round, with nothing that the outside could notice. */
  run(budget: number): boolean {
    const { data, interpreter } = this.parts;
    const start = interpreter.progress.cycles;
    this.wordsBefore.set(this.words);
    this.path = [];
    this.cells = [];
    this.reads = [];
    this.sideEffects = 0;
    data.recorder = this;
    try {
      return this.goRound(budget);
    } finally {
      data.recorder = undefined;
      this.cycles = interpreter.progress.cycles - start;
    }
  }

  get hasChangedNothing(): boolean {
    for (let word = 0; word < STATE_WORDS; word++)
      if (this.words[word] !== this.wordsBefore[word]) return false;
    return this.cells.every(({ offset, width, before }) => this.parts.banks.read(offset, width) === before);
  }

  record(address: number, width: Width, bank: MappedBank | undefined, isWrite: boolean): void {
    if (!isWrite && !bank?.isFlash) this.reads.push(address >>> 0);
    if (bank === undefined) return this.spoil();
    if (!isWrite) return;
    const { banks } = this.parts;
    const offset = offsetIn(bank, address);
    if (bank.isFlash || banks.isMarked(offset, width, CODE)) this.spoil();
    if (!this.cells.some((cell) => cell.offset === offset && cell.width === width))
      this.cells.push({ offset, width, before: banks.read(offset, width) });
  }

  spoil(): void {
    this.sideEffects++;
  }

  excuse(): void {
    this.sideEffects--;
  }

  private goRound(budget: number): boolean {
    const { state, sites, interpreter } = this.parts;
    const { progress } = interpreter;
    const first = sites.at(state.get(PC), state.get(EXECUTION_STATE));
    const sp = state.get(SP);
    let headSp = -1;
    for (
      let site = first;
      !site.isCaught && progress.cycles < budget && this.path.length < MOST_INSTRUCTIONS;
    ) {
      const from = site;
      const { cycles } = progress;
      const hasJumped = interpreter.execute(site) && site.branch === 'jump';
      if (progress.stop !== undefined || this.sideEffects > 0) return false;
      this.path.push({ site, cycles: progress.cycles - cycles });
      site = sites.at(state.get(PC), state.get(EXECUTION_STATE));
      if (hasJumped && site.address <= from.address && state.get(SP) >>> 0 > headSp) {
        this.head = site;
        headSp = state.get(SP) >>> 0;
      }
      if (site !== first || state.get(SP) !== sp) continue;
      if (headSp < 0) this.head = first;
      return true;
    }
    return false;
  }
}
