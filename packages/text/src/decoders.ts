import type { Encoding } from './encoding';

/** Decodes in two steps, so that each line of a file with mixed encodings can be read on its own. */
export interface Decoder {
  /** Gives text whose ASCII characters are final. A chunk may end in the middle of a character. */
  decode(chunk: Uint8Array): string;
  finishLine(line: string): string;
}

const REPLACEMENT = '\ufffd';
const REPLACEMENT_AS_LEGACY = 'ï¿½';
const NOT_ASCII = /\P{ASCII}/u;

export function createDecoder(encoding: Encoding): Decoder {
  if (encoding === 'bytes') return byteDecoder();
  if (encoding === 'utf-32le' || encoding === 'utf-32be') return utf32Decoder(encoding === 'utf-32le');
  const decoder = new TextDecoder(encoding);
  return { decode: (chunk) => decoder.decode(chunk, { stream: true }), finishLine: (line) => line };
}

/** Windows-1252 gives each byte a character of its own, so a line can be turned back and tried as UTF-8. */
function byteDecoder(): Decoder {
  const legacy = new TextDecoder('windows-1252');
  const utf8 = new TextDecoder();
  // Without `stream`, some versions of Node read this code page as Latin-1.
  const decode = (chunk: Uint8Array): string => legacy.decode(chunk, { stream: true });
  const alphabet = decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return {
    decode,
    finishLine(line) {
      if (!NOT_ASCII.test(line)) return line;
      const bytes = new Uint8Array(line.length).map((_, index) => {
        const code = line.charCodeAt(index);
        return code <= 0xff ? code : alphabet.indexOf(line.charAt(index));
      });
      const text = utf8.decode(bytes);
      return text.includes(REPLACEMENT) && !line.includes(REPLACEMENT_AS_LEGACY) ? line : text;
    },
  };
}

function utf32Decoder(littleEndian: boolean): Decoder {
  let code = 0;
  let bytesHeld = 0;
  return {
    decode(chunk) {
      let text = '';
      for (const byte of chunk) {
        code += byte * 256 ** (littleEndian ? bytesHeld : 3 - bytesHeld);
        if (++bytesHeld < 4) continue;
        text += code <= 0x10ffff ? String.fromCodePoint(code) : REPLACEMENT;
        code = bytesHeld = 0;
      }
      return text;
    },
    finishLine: (line) => line,
  };
}
