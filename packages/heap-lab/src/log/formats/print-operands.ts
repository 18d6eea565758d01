/** A number in a print, with what the words around it say. */
export interface Operand {
  readonly text: string;
  /** `size` follows a word such as "size", and `bytes` has that unit. `other` is such as "9952 bytes left". */
  role?: 'size' | 'bytes' | 'address' | 'other';
  /** A word that is no label stands between the verb and it. */
  readonly isAfterWords: boolean;
}

/** A word, or a number with its digits in groups. */
const TOKEN = /(?<![\w,])\d{1,3}(?:[.,]\d{3})+(?!\w)|-?\w+/g;
const NUMBER = /^(?:\d|[a-f]+\d[\da-f]*$|[a-f]{8}$|nil$|null$)/i;
const HEX_LETTERS = /^[a-f]{1,4}$/i;
const ADDRESS = /^(?:0x[\da-f]+|[\da-f]{8,16}|0|nil|null)$/i;
const LONG_ADDRESS = /^(?:0x0*[1-9a-f][\da-f]{5,15}|(?!000)[\da-f]{8,16})$/i;
const SIZE_LABEL = /^(?:x?(?:wanted|block|ui|req(?:uested)?)?_?size|sz|len|length|n)$/i;
const SIZE_UNIT = /^(?:b|bytes?)$/i;
const ADDRESS_LABEL = /^(?:(?:pv)?addr(?:ess)?|ptr|pointer|pv?|at)$/i;
const FILLER = /^(?:of|for|ret(?:urn(?:s|ed))?|block|mem(?:ory)?|ok)$/i;
/** Words for the figures that people print beside an operation. */
const OTHER_FIGURE =
  /^(?:free|left|rem(?:ain(?:ing|s)?)?|avail(?:able)?|used|total|peak|min|max|heap|caller|lr|pc|ticks?|time|task|line|count|caps|core|cpu)$/i;

/** The numbers in a piece of a line. */
export function operandsOf(piece: string): Operand[] {
  const operands: Operand[] = [];
  let role: Operand['role'];
  let isAfterWords = false;
  let last: Operand | undefined;
  for (const { 0: token, index } of piece.matchAll(TOKEN)) {
    const text = /^-0x/i.test(token) || /\w/.test(piece.charAt(index - 1)) ? token.replace('-', '') : token;
    const after = piece.slice(index + token.length);
    const isLabel = /^\s?[=:]/.test(after);
    const isLastWord = after === '' && HEX_LETTERS.test(text) && !SIZE_UNIT.test(text);
    if (NUMBER.test(text) || (isLastWord && (role === 'size' || operands.length === 1))) {
      operands.push((last = { text, role, isAfterWords }));
      role = undefined;
    } else if (SIZE_UNIT.test(text) && last && !isLabel && !isLongAddress(last)) last.role ??= 'bytes';
    else if (SIZE_LABEL.test(text) || SIZE_UNIT.test(text)) role ??= /^\s*@/.test(after) ? undefined : 'size';
    else if (ADDRESS_LABEL.test(text)) role = role === 'other' ? role : 'address';
    else if (OTHER_FIGURE.test(text) && (isLabel || /^\s?\d/.test(after))) {
      role = 'other';
      isAfterWords ||= operands.length === 0;
    } else if (OTHER_FIGURE.test(text) && last && operands.length > 2) last.role = 'other';
    else if (!FILLER.test(text)) {
      isAfterWords = true;
      last = undefined;
    }
  }
  return operands;
}

export function isAddress({ text, role }: Operand): boolean {
  return (role === undefined || role === 'address') && ADDRESS.test(text);
}

/** Too large to be a size or a count. */
export function isLongAddress({ text }: Pick<Operand, 'text'>): boolean {
  return LONG_ADDRESS.test(text);
}
