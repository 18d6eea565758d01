import type { Banks } from '../banks';
import type { Site } from '../interpret/site';
import type { Assembler, Value } from './assembler';

/** What translations take for granted. When any of it changes, they are all dropped. */
export interface Assumptions {
  readonly trapsUnaligned: boolean;
  readonly hasStackFloor: boolean;
  readonly followsCalls: boolean;
  readonly countsCycles: boolean;
}

/** One instruction that is being translated. */
export interface Context {
  readonly code: Assembler;
  readonly banks: Banks;
  readonly site: Site;
  /** Leaves the instruction to the interpreter. Nothing that it has done so far may matter if it is done again. */
  giveUp(condition?: Value): void;
}
