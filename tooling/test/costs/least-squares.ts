export interface Equation {
  /** How many times each unknown counts, by its number. */
  readonly counts: ReadonlyMap<number, number>;
  readonly total: number;
  readonly weight: number;
}

/** Too weak to move what the equations decide. */
const PULL_TO_GUESS = 1e-6;
const SWEEPS = 1500;

export const valueOf = (counts: Equation['counts'], unknowns: number[]): number =>
  [...counts].reduce((total, [unknown, times]) => total + times * unknowns[unknown], 0);

/** Least squares with no unknown below zero, by improving one at a time. What is left open stays near `guess`. */
export function solve(equations: Equation[], guess: number[], start: number[]): number[] {
  const unknowns = [...start];
  const errors = equations.map(({ counts, total, weight }) => weight * (valueOf(counts, unknowns) - total));
  const uses = guess.map((_, unknown) =>
    equations.flatMap(({ counts, weight }, row) =>
      counts.has(unknown) ? [{ row, factor: weight * Number(counts.get(unknown)) }] : [],
    ),
  );
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    uses.forEach((rows, unknown) => {
      let slope = PULL_TO_GUESS * (unknowns[unknown] - guess[unknown]);
      let curve = PULL_TO_GUESS;
      for (const { row, factor } of rows) {
        slope += factor * errors[row];
        curve += factor * factor;
      }
      const step = Math.max(-unknowns[unknown], -slope / curve);
      unknowns[unknown] += step;
      for (const { row, factor } of rows) errors[row] += factor * step;
    });
  }
  return unknowns;
}
