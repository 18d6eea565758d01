import { damaged, FRAMING, type Id, lineByLine, type LineParser } from '../entry';
import { idOf } from '../fields';

const RECORD = /(?:^|\s)([-+<>!]) (0x[\da-f]{1,16}|\(nil\))(?: (0x[\da-f]{1,16}|0))?$/i;
const CALLER = /^@ \S*\[0x/;
const START_OR_END = /(?:^|\s)= (?:Start|End)$/;

/** glibc's `mtrace`: `@ caller + address size`, `-` for a free, and `<` then `>` for a realloc. */
export function mtraceParser(): LineParser {
  let resized: Id = null;
  return lineByLine((line) => {
    const [, sign, address = '', sizeText] = RECORD.exec(line) ?? [];
    if (START_OR_END.test(line)) return FRAMING;
    if (sign === undefined) return CALLER.test(line) ? damaged('it is not a whole mtrace record') : undefined;
    const id = idOf(address);
    if (sign === '-') return { kind: 'free', id };
    if (sign === '<') {
      resized = id;
      return FRAMING;
    }
    if (sizeText === undefined) return damaged('it has no size');
    const size = Number(sizeText);
    if (sign !== '>') return { kind: 'allocate', id: sign === '!' ? null : id, size };
    const from = resized;
    resized = null;
    return { kind: 'resize', from, id, size };
  });
}
