import { describe, expect, test } from 'vitest';
import { lacks } from '../../../tooling/test/tools';
import { BOARDS, compile, runOnCore, runOnQemu } from './boards';
import { Random, SEED } from './random';
import { randomProgram } from './random-c';

const LEVELS = ['-O0', '-O2', '-Os', '-O3', '-Og'];

describe.skipIf(lacks('arm-none-eabi-gcc', 'qemu-system-arm'))('a random C program', () => {
  const cases = BOARDS.flatMap((board, row) =>
    LEVELS.flatMap((level, column) =>
      process.env.CI || row === column ? { board, level, seed: 10 * row + column } : [],
    ),
  );

  test.each(cases)(
    "gives QEMU's results on a $board.cpu at $level, in the same cycles whether translated or not",
    ({ board, level, seed }) => {
      const { image } = compile(
        board,
        randomProgram(new Random(SEED, seed)),
        level,
        '-w',
        '-fwrapv',
        '-fno-math-errno',
      );
      const expected = runOnQemu(board, image);
      const interpreted = runOnCore(board, image, Infinity);
      expect(new Set(expected).size).toBeGreaterThan(20);
      expect(interpreted.words).toEqual(expected);
      expect(runOnCore(board, image, 2)).toEqual(interpreted);
    },
  );
});
