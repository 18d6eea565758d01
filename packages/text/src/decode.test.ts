import { gzipSync } from 'node:zlib';
import { isInputError } from '@rtos/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { decodeLines, decodeText, MAX_LINE_LENGTH } from './index';

const TEXT = 'name: café € 中文 😀\nsize: 64\n';
const latin1 = (text) => Buffer.from(text, 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0)).buffer);
const linesOf = (...chunks) => [...decodeLines(chunks)];

describe.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16 LE', utf16(TEXT)],
  ['UTF-16 LE with a mark', utf16(`\ufeff${TEXT}`)],
  ['UTF-16 BE', utf16(TEXT).swap16()],
  ['UTF-16 BE with a mark', utf16(`\ufeff${TEXT}`).swap16()],
  ['UTF-32 LE', utf32(`\ufeff${TEXT}`)],
  ['UTF-32 BE', utf32(`\ufeff${TEXT}`).swap32()],
  ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['a final Ctrl-Z', Buffer.from(`${TEXT}\x1a`)],
])('%s', (_, bytes) => {
  it('decodes whole', () => expect(decodeText(bytes)).toBe(TEXT));
  it('decodes a byte at a time', () => {
    expect(linesOf(...[...bytes].map((byte) => Uint8Array.of(byte)))).toEqual(TEXT.trimEnd().split('\n'));
  });
});

describe('decodeText', () => {
  it('takes only the lines that are not UTF-8 as Windows-1252', () => {
    expect(decodeText(Buffer.concat([latin1('caf\xe9 \x80\n'), Buffer.from('é \ufffd')]))).toBe(
      'café €\né \ufffd',
    );
  });

  it.each([
    [gzipSync(TEXT), /gzip/],
    [latin1('PK\x03\x04....xl/workbook.xml'), /xlsx/],
    [latin1('PK\x03\x04....log.txt'), /zip archive/],
    [Uint8Array.from({ length: 999 }, (_, index) => index * 37), /binary data/],
    [new Uint8Array(999), /binary data/],
  ])('names what is not text (%#)', (bytes, message) => {
    expect(() => decodeText(bytes)).toThrow(message);
    expect(() => linesOf(bytes)).toThrow(message);
  });
});

describe('decodeLines', () => {
  it('reads on through the noise of a serial line', () => {
    const lines = linesOf(new Uint8Array(500), latin1('\x01\x02\xfe\x03\r\nmalloc\0 0x20 64\r\0\nfree 0x20'));
    expect(lines).toEqual(['\x01\x02þ\x03', 'malloc 0x20 64', 'free 0x20']);
  });

  it.each([65_533, 65_534, 65_535, 65_536])('joins what a block boundary cuts, after %i bytes', (length) => {
    const first = 'x'.repeat(length);
    expect(linesOf(Buffer.from(`${first}é\r\n\r\nb`))).toEqual([`${first}é`, '', 'b']);
  });

  it('refuses an endless line without reading on', () => {
    function* endless() {
      yield latin1('first\n');
      for (;;) yield latin1('x'.repeat(4096));
    }
    expect(() => [...decodeLines(endless())]).toThrow(
      `Line 2 is longer than the limit of ${MAX_LINE_LENGTH}`,
    );
  });

  it('gives lines or an input error for any bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => {
        try {
          expect(linesOf(bytes).join('') + decodeText(bytes)).not.toContain('\r');
        } catch (error) {
          if (!isInputError(error)) throw error;
        }
      }),
    );
  });
});
