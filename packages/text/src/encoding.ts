/** `bytes` stands for UTF-8 and the legacy code pages, which are told apart line by line. */
export type Encoding = 'bytes' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** UTF-32 comes first, because its little-endian mark begins with that of UTF-16. */
const MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
  ['bytes', [0xef, 0xbb, 0xbf]],
];

/** Finds the encoding from a file's first bytes. */
export function detectEncoding(head: Uint8Array): Encoding {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => head[index] === byte));
  return marked?.[0] ?? unmarkedEncoding(head);
}

/** In UTF-16 every ASCII character has a zero on the same side. Stray NULs are fewer, and fall on both. */
function unmarkedEncoding(head: Uint8Array): Encoding {
  let littleEndian = 0;
  let bigEndian = 0;
  for (let index = 0; index + 1 < head.length; index += 2) {
    if (head[index + 1] === 0 && isAsciiText(head[index])) littleEndian++;
    if (head[index] === 0 && isAsciiText(head[index + 1])) bigEndian++;
  }
  const enough = Math.max(1, head.length / 6);
  if (littleEndian >= enough && littleEndian > 4 * bigEndian) return 'utf-16le';
  if (bigEndian >= enough && bigEndian > 4 * littleEndian) return 'utf-16be';
  return 'bytes';
}

function isAsciiText(byte = 0): boolean {
  return (byte >= 0x20 && byte < 0x7f) || (byte >= 0x09 && byte <= 0x0d);
}
