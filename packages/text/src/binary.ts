import { InputError } from '@rtos/core';

const UNPACK = 'Unpack it first.';
const SAVE_AS_CSV = 'Save it as CSV.';

/** Each signature is matched against the file's first bytes, read as Latin-1. */
const FORMATS: readonly { start: string; holds?: string; name: string; advice?: string }[] = [
  { start: '\x1f\x8b', name: 'a gzip archive', advice: UNPACK },
  { start: 'PK\x03\x04', holds: 'xl/', name: 'an Excel workbook (xlsx)', advice: SAVE_AS_CSV },
  {
    start: 'PK\x03\x04',
    holds: 'opendocument.spreadsheet',
    name: 'a spreadsheet (ods)',
    advice: SAVE_AS_CSV,
  },
  { start: 'PK\x03\x04', name: 'a zip archive', advice: UNPACK },
  {
    start: '\xd0\xcf\x11\xe0',
    name: 'an Office document (xls or doc)',
    advice: 'Save it as CSV or plain text.',
  },
  { start: '7z\xbc\xaf', name: 'a 7-Zip archive', advice: UNPACK },
  { start: '\xfd7zXZ', name: 'an xz archive', advice: UNPACK },
  { start: '\x28\xb5\x2f\xfd', name: 'a Zstandard archive', advice: UNPACK },
  { start: 'BZh', holds: '1AY&SY', name: 'a bzip2 archive', advice: UNPACK },
  { start: '\x7fELF', name: 'a compiled program (ELF)' },
  { start: '%PDF-', name: 'a PDF document' },
  { start: '\x89PNG', name: 'a PNG image' },
  { start: '\xff\xd8\xff\xe0', name: 'a JPEG image' },
];

/** Random bytes are about a tenth such characters, and text has next to none. */
const NOISE_SHARE = 0.04;
const NOISE_ALWAYS_ALLOWED = 2;
const TERMINAL_CONTROLS = '\x07\b\t\n\v\f\r\x1a\x1b';
const PLAIN_LINE = /^[\t -~]{8,}$/m;

/** Refuses an archive, a workbook or the like, by name. */
export function refuseKnownFormats(head: Uint8Array): void {
  const latin1 = Array.from(head, (byte) => String.fromCharCode(byte)).join('');
  const format = FORMATS.find(({ start, holds = '' }) => latin1.startsWith(start) && latin1.includes(holds));
  if (format)
    throw new InputError(`This is ${format.name}, not a text file. ${format.advice ?? ''}`.trimEnd());
}

/** Refuses what is too full of control characters to be text. */
export function refuseNoise(head: string): void {
  let noise = 0;
  for (const character of head) if (character < ' ' && !TERMINAL_CONTROLS.includes(character)) noise++;
  if (noise > Math.max(NOISE_ALWAYS_ALLOWED, head.length * NOISE_SHARE)) {
    throw new InputError('This is binary data, not a text file.');
  }
}

/** A serial capture may open with any amount of noise, so one line of plain text is enough to accept it. */
export function refuseNothingButNoise(head: string): void {
  if (!PLAIN_LINE.test(head.replaceAll('\0', '').replaceAll('\x1b', ''))) refuseNoise(head);
}
