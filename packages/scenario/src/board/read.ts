import type { Settings } from '@rtos/core';
import { allowRulesOf, checkBlocks } from '../reading/checks';
import { settingsOf } from '../reading/config';
import { readDocument } from '../reading/document';
import { Problems } from '../reading/problems';
import { validate } from '../reading/validate';
import { type BoardCode, compileBoard } from './code';
import type { FirmwareSymbols } from './host';
import { boardSchema, type BoardSpec } from './schema';

/** A board file whose shape is right. Its names have yet to be checked against its firmware. */
export interface BoardFile {
  readonly spec: BoardSpec;
  readonly settings: Partial<Settings>;
  readonly allow: readonly string[];
  readonly problems: Problems;
  compile(symbols: FirmwareSymbols, watch: readonly string[]): BoardCode;
}

const SERIAL_KEYS = ['ready', 'empty', 'interrupt', 'at', 'every'] as const;

export function readBoardFile(content: Uint8Array | string, file: string): BoardFile {
  const { value, origin } = readDocument(content, file);
  const problems = new Problems(origin);
  const spec = validate(boardSchema(), value, problems) as BoardSpec;
  problems.throwIfAny();
  checkBlocks({ ...spec, functions: spec.functions ?? {} }, problems);
  checkRegisters(spec, problems);
  return {
    spec,
    settings: settingsOf(spec, problems),
    allow: allowRulesOf({ allow: spec.allow }, problems),
    problems,
    compile: (symbols, watch) => compileBoard(spec, problems, symbols, watch),
  };
}

function checkRegisters({ registers }: BoardSpec, problems: Problems): void {
  const seen = new Set<number>();
  for (const [key, entry] of Object.entries(registers ?? {})) {
    const path = ['registers', key];
    if (seen.has(Number(key)) && !Number.isNaN(Number(key))) problems.add(path, `${key} is given twice.`);
    seen.add(Number(key));
    if (typeof entry !== 'object') continue;
    const { value, mask, receive, ...serial } = Array.isArray(entry) ? { value: entry } : entry;
    const stray =
      receive === undefined ? SERIAL_KEYS.find((each) => each in serial) : mask !== undefined && 'mask';
    if ((value === undefined) === (receive === undefined))
      problems.add(path, 'A register has either a "value", or text to "receive".');
    else if (stray)
      problems.add([...path, stray], `"${stray}" goes with "${stray === 'mask' ? 'value' : 'receive'}".`);
    else if (Array.isArray(value) && value.length === 0) problems.add(path, 'The list of values is empty.');
    // Outside double quotes, YAML keeps a backslash as it is.
    else if (typeof receive === 'string' && /\\[rn]/.test(receive) && !/[\r\n]/.test(receive))
      problems.add(
        [...path, 'receive'],
        'This has a backslash and a letter, and no line end. Put the text in "double quotes".',
      );
  }
}
