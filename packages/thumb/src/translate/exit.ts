/** A translation ends before a site, which the interpreter must then execute, or after it, or by its branch. */
export const [BEFORE, AFTER, BRANCHED] = [0, 1, 2];

const SITE_BITS = 18;
export const EXIT_CYCLES_SHIFT = 2 + SITE_BITS;

/** One constant says all about an exit. `cycles` are those that have yet to be taken from the budget. */
export const exitCode = (way: number, siteId: number, cycles: number): number =>
  way | (siteId << 2) | (cycles << EXIT_CYCLES_SHIFT);

export const wayOf = (code: number): number => code & 3;
export const siteIdOf = (code: number): number => (code >> 2) & ((1 << SITE_BITS) - 1);
