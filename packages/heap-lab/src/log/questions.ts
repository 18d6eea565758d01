/**
 * What a line may leave open, although the whole log answers it in one way. Each answer is a phrase for the report, and
 * the first is the usual one.
 */
export const QUESTIONS = {
  base: ['sizes in decimal', 'sizes in hexadecimal'],
  address: ['the first address as the block', 'the second address as the block'],
  order: ['the address before the size', 'the size before the address'],
  size: ['the first number as the size', 'the second number as the size', 'the third number as the size'],
  wordy: ['wordy lines left out', 'wordy lines taken as operations'],
} as const;

export type Question = keyof typeof QUESTIONS;

/** Each answer by its place in `QUESTIONS`. */
export type Answers = Partial<Record<Question, number>>;

export type Ask = (question: Question) => number;

export const HEXADECIMAL = 1;
