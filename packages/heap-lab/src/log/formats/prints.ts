// Home-made prints have no grammar. A line counts where a word for malloc or free is followed by an address, with nothing
// between but labels and punctuation. That keeps out "free heap: 0x1200" and "malloc failed".

import { damaged, type Entry, type Id } from '../entry';
import { idOf, parseBytes, verbOf } from '../fields';

const VERB = /(?<![a-z])(?:p?vport|trace)?(?:(?:[mcz]|re|de|mem)?alloc(?:ated?)?|freed?)(?![a-z\d])/gi;
/** A word, or a number with its digits in groups. */
const TOKEN = /(?<![\w,])\d{1,3}(?:[.,]\d{3})+(?!\w)|-?\w+/g;
const ADDRESS = /^(?:0x[\da-f]+|[\da-f]{8,16}|0|nil|null)$/i;
const SIZE_LABEL = /^(?:x?(?:wanted|block|ui)?_?size|sz|len|length|n)$/i;
const SIZE_UNIT = /^(?:b|bytes?)$/i;
const FILLER =
  /^(?:(?:pv)?addr(?:ess)?|ptr|pointer|pv?|at|of|for|ret(?:urn(?:s|ed))?|block|mem(?:ory)?|ok)$/i;
/** As in `malloc(0x40) = 0x20001a40`. */
const LONE_ARGUMENT = /^\s?\(\s?\d\w*\s?\)/;
/** How many characters after the verb are read. */
const REACH = 120;

interface Operand {
  readonly text: string;
  isSize: boolean;
}

/** A print from `traceMALLOC` or `traceFREE`, such as `malloc 0x20001a40 64`, anywhere in the line. */
export function parsePrint(line: string): Entry | undefined {
  for (const { 0: word, index } of line.matchAll(VERB)) {
    const entry = readCall(word, line.slice(index + word.length, index + word.length + REACH));
    if (entry !== undefined) return entry;
  }
  return undefined;
}

function readCall(word: string, rest: string): Entry | undefined {
  const verb = verbOf(word);
  const operands = operandsOf(rest);
  const [first] = operands;
  if (verb === 'allocate' && first && operands.length > 1 && LONE_ARGUMENT.test(rest)) {
    first.isSize ||= operands.slice(1).some(isAddress);
  }
  const address = operands.slice(0, 3).find(isAddress);
  if (address === undefined) return undefined;
  // "free: 0" is far more often a figure than a call.
  if (verb === 'free') return address.text === '0' ? undefined : { kind: 'free', id: addressOf(address) };
  if (verb === 'resize') return damaged('the order of a realloc print is unknown');

  const others = operands.filter((operand) => operand !== address);
  const factors = /calloc/i.test(word)
    ? others.slice(0, 2)
    : [others.find(({ isSize }) => isSize) ?? others[0]];
  const size = factors.reduce((product, factor) => product * (parseBytes(factor?.text ?? '') ?? NaN), 1);
  if (others.length === 0 || Number.isNaN(size)) return damaged('it has an address and no size');
  return { kind: 'allocate', id: addressOf(address), size };
}

/** The numbers up to the first word that is no label. */
function operandsOf(rest: string): Operand[] {
  const operands: Operand[] = [];
  let isSize = false;
  for (const { 0: token, index } of rest.matchAll(TOKEN)) {
    const text = /^-0x/i.test(token) || /\w/.test(rest.charAt(index - 1)) ? token.replace('-', '') : token;
    const last = operands.at(-1);
    if (/^\d/.test(text) || ADDRESS.test(text)) {
      operands.push({ text, isSize });
      isSize = false;
    } else if (SIZE_UNIT.test(text) && last && !/^\s?[=:]/.test(rest.slice(index + token.length)))
      last.isSize = true;
    else if (SIZE_LABEL.test(text) || SIZE_UNIT.test(text)) isSize = true;
    else if (!FILLER.test(text)) break;
  }
  return operands;
}

function isAddress({ text, isSize }: Operand): boolean {
  return !isSize && ADDRESS.test(text);
}

/** `%08x` gives eight digits with no prefix, and `%u` gives nine or ten. */
function addressOf({ text }: Operand): Id {
  if (/^\d{9,10}$/.test(text)) return idOf(`0x${Number(text).toString(16)}`);
  return idOf(/^[\da-f]+$/i.test(text) ? `0x${text}` : text);
}
