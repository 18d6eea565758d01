import { damaged, type Entry, type Id } from '../entry';
import { idOf } from '../fields';

const START = /#[mcrf]:(?:0x|\d|\(nil\))/;
const POINTER = String.raw`(?:0x)?[\da-fA-F]{1,16}|\(nil\)`;
const RECORD = new RegExp(
  String.raw`#([mcrf]):(${POINTER});(?:${POINTER})-(${POINTER})(?:;(\d{1,20}))?`,
  'g',
);
const CUT_SHORT = damaged('it is not a whole Mbed record');

/** Mbed OS's memory trace: `#m:result;caller-size`, with `#f`, `#c` and `#r` and their C arguments likewise. */
export function parseMbed(line: string): Entry[] {
  if (!START.test(line)) return [];
  const entries = Array.from(line.matchAll(RECORD), readRecord);
  return START.test(line.replace(RECORD, '')) ? [...entries, CUT_SHORT] : entries;
}

function readRecord([, letter, result = '', first = '', second]: RegExpMatchArray): Entry {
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
