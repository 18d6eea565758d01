/** The distance between two priorities that the hardware tells apart, as register values. */
export function priorityStep(priorityBits: number): number {
  return 256 >> priorityBits;
}

export const HIGHEST_REGISTER_VALUE = 0xff;
