import type { Cycles, Variation } from '@rtos/core';
import type { WorkChoice } from './options';

/** Chooses within every range of a design, and notes whether there were any. */
export class RangeChooser implements Variation {
  private hasChosen: boolean = false;
  /** Of xorshift32. It always starts the same, so that a run repeats. */
  private random: number = 0x9e3779b9;

  constructor(private readonly choice: WorkChoice = 'least') {}

  get notShown(): string[] {
    if (!this.hasChosen) return [];
    const ranges = 'Ranges of work, delay and jitter took';
    return {
      least: [`${ranges} their least. Try --work most, or rtos explore.`],
      most: [`${ranges} their most, which is not always the worst case. rtos explore tries the rest.`],
      random: [`${ranges} one series of random values. rtos explore looks for the worst.`],
    }[this.choice];
  }

  arrivalDelay(_interrupt: string, _nominal: Cycles, most: Cycles): Cycles {
    return this.upTo(most);
  }

  raiseDelay(_interrupt: string, _nominal: Cycles, most: Cycles): Cycles {
    return this.upTo(most);
  }

  valueDelay(_interrupt: string, _nominal: Cycles, most: Cycles): Cycles {
    return this.upTo(most);
  }

  extraWork(_who: string, _least: Cycles, most: Cycles): Cycles {
    return this.upTo(most);
  }

  tickLead(): Cycles {
    return 0;
  }

  private upTo(most: Cycles): Cycles {
    this.hasChosen ||= most > 0;
    if (this.choice !== 'random') return this.choice === 'most' ? most : 0;
    this.random ^= this.random << 13;
    this.random ^= this.random >>> 17;
    this.random ^= this.random << 5;
    return Math.floor(((this.random >>> 0) / 2 ** 32) * (most + 1));
  }
}
