import { damaged, type Entry, type Id } from '../entry';
import { idOf } from '../fields';

const START = /#[mcrf]:(?:0x|\d|\(nil\))/;
const POINTER = String.raw`(?:0x)?[\da-fA-F]{1,16}|\(nil\)`;
const RECORD = new RegExp(String.raw`#([mcrf]):(${POINTER});(?:${POINTER})-(${POINTER})(?:;(\d{1,20}))?`);
const CUT_SHORT = damaged('it is not a whole Mbed record');

/** Mbed OS's memory trace: `#m:result;caller-size`, with `#f`, `#c` and `#r` and their C arguments likewise. */
export function parseMbed(line: string): Entry | undefined {
  const [, letter, result = '', first = '', second] = RECORD.exec(line) ?? [];
  if (letter === undefined) return START.test(line) ? CUT_SHORT : undefined;
  if (letter === 'f') return { kind: 'free', id: pointerOf(first) };
  const id = pointerOf(result);
  const size = letter === 'm' ? Number(first) : Number(second) * (letter === 'c' ? Number(first) : 1);
  if (!Number.isInteger(size)) return CUT_SHORT;
  return letter === 'r'
    ? { kind: 'resize', from: pointerOf(first), id, size }
    : { kind: 'allocate', id, size };
}

/** Some C libraries print `%p` without its `0x`. */
function pointerOf(text: string): Id {
  return idOf(/^[\da-f]+$/i.test(text) ? `0x${text}` : text);
}
