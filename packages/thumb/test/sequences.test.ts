import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacks } from '../../../tooling/test/tools';
import { type Board, BOARDS, compile, fixture, runOnCore, runOnQemu } from './boards';
import { Opcodes, SEED } from './random';
import { Batch, NOT_COMPARED, RESULT_NAMES, TABLE } from './sequences';

const hex = (values: number[]) => values.map((value) => value.toString(16).padStart(4, '0')).join(' ');
const resultOf = (words: number[], index: number) =>
  words.slice(index * RESULT_NAMES.length, (index + 1) * RESULT_NAMES.length);
const digestOf = (words: number[]) => createHash('sha256').update(hex(words)).digest('hex').slice(0, 8);

const driverFor = (board: Board) =>
  compile(board, readFileSync(fixture('sequences.c'), 'utf8'), '-O1', `-DTABLE=${board.flash + TABLE}`).image;

function differences(batch: Batch, ours: number[], theirs: number[]): string[] {
  return batch.code.flatMap((code, index) => {
    const [our, their] = [resultOf(ours, index), resultOf(theirs, index)];
    const wrong = RESULT_NAMES.flatMap((name, at) =>
      our[at] === their[at] ? [] : `${name} is ${hex([our[at]])}, not ${hex([their[at]])}`,
    );
    return wrong.length === 0 ? [] : `${index}: ${hex(code)}: ${wrong.join('; ')}`;
  });
}

describe.skipIf(lacks('arm-none-eabi-gcc', 'qemu-system-arm')).each(BOARDS)('on a $cpu', (board) => {
  test("random sequences of every encoding give QEMU's registers, flags, memory and faults", () => {
    const driver = driverFor(board);
    const names = new Opcodes(board.description).encodings.map(({ name }) => name);
    for (let round = 0; round < (process.env.CI ? 5 : 1); round++) {
      const batch = new Batch(board, driver, 1000 * SEED + round, 300).generate();
      const theirs = runOnQemu(board, batch.image);
      expect(theirs).toHaveLength(300 * RESULT_NAMES.length);
      expect(differences(batch, runOnCore(board, batch.image).words, theirs)).toEqual([]);
      expect(names.filter((name) => !batch.covered.has(name) && !NOT_COMPARED.includes(name))).toEqual([]);
    }
  });

  if (process.env.RECORD)
    test('RECORD=1 records what QEMU gives, for machines that lack it', () => {
      const driver = driverFor(board);
      const batch = new Batch(board, driver, 0, 100).generate();
      const words = runOnQemu(board, batch.image);
      const lines = batch.code.map((code, index) =>
        `${digestOf(resultOf(words, index))} ${hex(code)}`.trim(),
      );
      writeFileSync(
        fixture(`${board.cpu}.txt`),
        [Buffer.from(driver).toString('base64'), ...lines, ''].join('\n'),
      );
    });
});

test.each(BOARDS)('sequences give on a $cpu what was recorded on QEMU', (board) => {
  const [driver, ...lines] = readFileSync(fixture(`${board.cpu}.txt`), 'utf8')
    .trim()
    .split('\n');
  const batch = new Batch(board, Buffer.from(driver, 'base64'), 0, lines.length);
  for (const line of lines)
    batch.add(
      line
        .split(' ')
        .slice(1)
        .map((halfword) => parseInt(halfword, 16)),
    );
  const { words } = runOnCore(board, batch.image);
  expect(batch.code.map((code, index) => `${digestOf(resultOf(words, index))} ${hex(code)}`.trim())).toEqual(
    lines,
  );
});
