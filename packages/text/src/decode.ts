import { InputError } from '@rtos/core';
import { refuseKnownFormats, refuseNoise, refuseNothingButNoise } from './binary';
import { createDecoder, type Decoder } from './decoders';
import { detectEncoding } from './encoding';

/** The longest line that `decodeLines` accepts: in bytes, or in 16-bit units for UTF-16 and UTF-32. */
export const MAX_LINE_LENGTH = 1 << 20;

/** How much of a file decides its encoding, and the most that is decoded at once. */
const BLOCK_BYTES = 1 << 16;
const LINE_END = /\r\n?|\n/;
const MARK = /^(?:\ufeff|ï»¿)+/;
const CONTROL_Z = '\x1a';

/**
 * Turns a whole file into text with LF line ends. It reads UTF-8 and UTF-16 with or without a byte-order
 * mark and UTF-32 with one, and takes a line that is not valid UTF-8 as Windows-1252.
 * @throws InputError if the data is plainly not text.
 */
export function decodeText(bytes: Uint8Array): string {
  const { decoder, start } = open(bytes.subarray(0, BLOCK_BYTES), refuseNoise);
  const lines = withoutEndOfFile(start + decoder.decode(bytes.subarray(BLOCK_BYTES))).split(LINE_END);
  return lines.map((line) => decoder.finishLine(line.replace(MARK, ''))).join('\n');
}

/**
 * Gives a file's lines one by one, without their ends, decoded as `decodeText` does. It is meant for console
 * captures, so NULs are dropped and other noise is passed on. The caller may reuse one buffer for all chunks.
 * @throws InputError if the data is plainly not text, or a line is longer than `MAX_LINE_LENGTH`.
 */
export function* decodeLines(chunks: Iterable<Uint8Array>): Iterable<string> {
  let decoder: Decoder | undefined;
  let unfinished = '';
  let afterReturn = false;
  let lineNumber = 1;
  const checkLength = (line: string): string => {
    if (line.length <= MAX_LINE_LENGTH) return line;
    throw new InputError(`Line ${lineNumber} is longer than the limit of ${MAX_LINE_LENGTH} characters.`);
  };

  for (const block of blocksOf(chunks)) {
    let text: string;
    if (decoder) text = decoder.decode(block);
    else ({ decoder, start: text } = open(block, refuseNothingButNoise));
    text = text.replaceAll('\0', '');
    if (text === '') continue;
    const lines = (afterReturn && text.startsWith('\n') ? text.slice(1) : text).split(LINE_END);
    afterReturn = text.endsWith('\r');
    lines[0] = unfinished + (lines[0] ?? '');
    unfinished = lines.pop() ?? '';
    for (const line of lines) {
      yield decoder.finishLine(checkLength(line).replace(MARK, ''));
      lineNumber++;
    }
    checkLength(unfinished);
  }
  const last = withoutEndOfFile(unfinished).replace(MARK, '');
  if (decoder && last !== '') yield decoder.finishLine(last);
}

function open(head: Uint8Array, checkText: (start: string) => void): { decoder: Decoder; start: string } {
  refuseKnownFormats(head);
  const decoder = createDecoder(detectEncoding(head));
  const start = decoder.decode(head);
  checkText(start);
  return { decoder, start };
}

/** Cuts the data anew, so that nothing depends on how it arrived. Each block is overwritten by the next. */
function* blocksOf(chunks: Iterable<Uint8Array>): Iterable<Uint8Array> {
  const block = new Uint8Array(BLOCK_BYTES);
  let filled = 0;
  for (const chunk of chunks) {
    for (let taken = 0; taken < chunk.length;) {
      const part = chunk.subarray(taken, taken + BLOCK_BYTES - filled);
      block.set(part, filled);
      taken += part.length;
      filled = (filled + part.length) % BLOCK_BYTES;
      if (filled === 0) yield block;
    }
  }
  if (filled > 0) yield block.subarray(0, filled);
}

/** DOS editors end a file with Ctrl-Z, and XMODEM pads it with them. */
function withoutEndOfFile(text: string): string {
  let end = text.length;
  while (text[end - 1] === CONTROL_Z) end--;
  return text.slice(0, end);
}
