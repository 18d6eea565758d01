// Home-made prints have no grammar. A plain one is a word for malloc or free and then an address, with nothing between
// but labels and punctuation, which keeps out "free heap: 0x1200" and "malloc failed". Whatever else has such a word and
// a full address is left for the whole log to judge, and is reported if it is not used.

import { damaged, type Entry, type Id, type LineParser, type Statement } from '../entry';
import { idOf, sizeOf, verbOf } from '../fields';
import type { Ask } from '../questions';
import { isAddress, isLongAddress, type Operand, operandsOf } from './print-operands';

const VERB = /(?:[mcz]|re|de|mem)?alloc(?:ated?|ating|ation)?|free(?:d|ing)?(?!rtos)|release[ds]?|deleted?/gi;
/** What may stand just before a verb in the name of a function. Any other letter is the end of an unfinished line. */
const NAME_START = /(?:^|[^a-z]|port|trace)$/i;
const FAILURE = /fail|error|cannot|can't|unable|out of/i;
/** As in `malloc(0x40) = 0x20001a40`. */
const LONE_ARGUMENT = /^\s?\(\s?\d\w*\s?\)/;
/** One word and then an address, after any timestamp. */
const TERSE = /^[^a-z]*([a-z]{1,10})\W+((?:0x)?[\da-f]{6,16})\b([\W\d]*)$/i;
const SHORT_ADDRESS = /^[\da-f]{3,7}$/i;
/** How many characters on each side of a verb are read. */
const REACH = 120;
const MOST_VERBS = 16;

/** A verb, and the text on each side of it as far as the next operation. */
interface Call {
  readonly word: string;
  readonly before: string;
  readonly rest: string;
}

/** Prints from `traceMALLOC` or `traceFREE`, such as `malloc 0x20001a40 64`, anywhere in a line. */
export class PrintParser implements LineParser {
  private hasAddresses: boolean = false;
  private hasLongAddresses: boolean = false;

  parse(line: string): Statement[] {
    const calls = callsIn(line);
    if (calls.length === 0) return readTerse(line);
    return calls.flatMap((call) => this.read(call) ?? []);
  }

  private read(call: Call): Statement | undefined {
    const operands = operandsOf(call.rest);
    const [first, ...later] = operands;
    const isFree = /^(?:de|free|rel)/i.test(call.word);
    if (!isFree && first && LONE_ARGUMENT.test(call.rest) && later.some(isAddress)) first.role = 'size';
    const near = operands.filter(({ isAfterWords }) => !isAfterWords);
    const addresses = addressesAmong(near.slice(0, 3));
    if (addresses.length === 0)
      return readWordy(call, operands, isFree) ?? this.readShort(call, near, isFree);
    this.hasAddresses = true;
    this.hasLongAddresses ||= addresses.some(isLongAddress);
    const addressOf = (ask: Ask): Operand => addresses[addresses.length > 1 ? ask('address') : 0] as Operand;
    if (isFree) {
      // "free: 0" is far more often a figure than a call.
      if (addresses[0]?.text === '0') return undefined;
      const ifLive = !NAME_START.test(call.before) || /^(?:rel|del)/i.test(call.word);
      return (ask) => ({ kind: 'free', id: idAt(addressOf(ask)), ifLive });
    }
    if (/^re/i.test(call.word)) return damaged('the order of a realloc print is unknown');
    const named = [...operandsOf(call.before), ...operands].filter(isNamedSize);
    return (ask) => {
      const address = addressOf(ask);
      const sizes = sizesAmong(near, address);
      return allocation(call.word, address, sizes.length > 0 ? sizes : named, ask);
    };
  }

  /** The addresses of a 16-bit chip, with no `0x`, look like any other number. */
  private readShort({ word, rest }: Call, near: readonly Operand[], isFree: boolean): Statement | undefined {
    const numbers = near.filter(({ role }) => role !== 'other');
    const places = numbers.filter((each) => !isNamedSize(each) && SHORT_ADDRESS.test(each.text));
    const [address] = places;
    if (isFree) {
      if (!address || this.hasLongAddresses) return undefined;
      const ifLive = !/^0|[a-f]/i.test(address.text);
      return (ask) => ({
        kind: 'free',
        id: idAt((places.length > 1 && places[ask('order')]) || address),
        ifLive,
      });
    }
    if (numbers.length === 0 || /\bof\b/.test(rest) || FAILURE.test(rest)) return undefined;
    if (!address || numbers.length === 1 || this.hasLongAddresses)
      return this.hasAddresses ? damaged('it has no address') : undefined;
    this.hasAddresses = true;
    return (ask) => {
      const chosen = numbers.slice(0, 2).some(isNamedSize) ? address : (numbers[ask('order')] as Operand);
      return allocation(word, chosen, sizesAmong(numbers, chosen), ask);
    };
  }
}

/** Where a line's end was lost, it holds several. A verb starts the next only once the last has had its numbers. */
function callsIn(line: string): Call[] {
  const verbs: RegExpExecArray[] = [];
  for (const verb of line.matchAll(VERB)) if (verbs.push(verb) === MOST_VERBS) break;
  const restOf = ({ 0: word, index }: RegExpExecArray, end: number): string =>
    line.slice(index + word.length, Math.min(end, index + word.length + REACH));
  const isOperation = (verb: RegExpExecArray, place: number): boolean => {
    const [first, second] = operandsOf(restOf(verb, verbs[place + 1]?.index ?? Infinity));
    return [first, second].some((each) => each && !each.isAfterWords && isLongAddress(each));
  };
  const operations = verbs.length > 1 ? verbs.filter(isOperation) : [];
  const lead = verbs.find((verb, place) => /\d/.test(restOf(verb, verbs[place + 1]?.index ?? Infinity)));
  const starts = operations.length > 0 ? operations : lead ? [lead] : verbs.slice(-1);
  return starts.map((verb, place) => ({
    word: verb[0],
    before: place > 0 ? '' : line.slice(Math.max(0, verb.index - REACH), verb.index),
    rest: restOf(verb, starts[place + 1]?.index ?? Infinity),
  }));
}

/** Such as `malloc [net] 0x20001a40 64` or `0x20001a40 freed`. */
function readWordy({ word, before, rest }: Call, after: Operand[], isFree: boolean): Statement | undefined {
  const operands = [...after, ...operandsOf(before).reverse()];
  const address = operands.find(
    (each) => isLongAddress(each) && each.role !== 'other' && /^0x|[a-f]/i.test(each.text),
  );
  if (!address) return undefined;
  if (isFree) return { kind: 'free', id: idAt(address), ifLive: true };
  const unread = damaged('it has other words between the operation and its address');
  const named = operands.filter(isNamedSize);
  const sizes = named.length > 0 ? named : sizesAmong(after, address);
  if (sizes.length === 0 || /^re/i.test(word) || FAILURE.test(before + rest)) return unread;
  return (ask) => (ask('wordy') ? allocation(word, address, sizes, ask) : unread);
}

/** Such as `F 0x20001a40`, or what a serial line has left of a verb. */
function readTerse(line: string): Statement[] {
  const [, word = '', text = '', rest = ''] = (line.length < REACH && TERSE.exec(line)) || [];
  if (!isLongAddress({ text })) return [];
  const address: Operand = { text, isAfterWords: false };
  const verb = verbOf(word);
  if (verb === 'free') return [{ kind: 'free', id: idAt(address) }];
  if (verb === 'allocate') return [(ask) => allocation(word, address, operandsOf(rest), ask)];
  const isRemnant = 'malloc free'.includes(word.toLowerCase());
  const reason = `"${word}" is not an operation such as malloc or free`;
  return [{ kind: 'damaged', reason, ifLive: isRemnant ? undefined : idAt(address) }];
}

function addressesAmong(operands: readonly Operand[]): Operand[] {
  const all = operands.filter(isAddress);
  const named = all.filter(({ role }) => role === 'address');
  const long = all.filter(isLongAddress);
  if (named.length === 0 && long.length > 1) return long;
  return [...named, ...long, ...all].slice(0, 1);
}

function isNamedSize({ role }: Operand): boolean {
  return role === 'size' || role === 'bytes';
}

/** The numbers that may be the size, the likeliest first. */
function sizesAmong(operands: readonly Operand[], address: Operand): Operand[] {
  const others = operands.filter((each) => each !== address && each.role !== 'other' && !isLongAddress(each));
  const labelled = others.filter(({ role }) => role === 'size');
  if (labelled.length > 0) return labelled.slice(0, 1);
  return others[0]?.role === 'bytes' ? others.slice(0, 1) : others;
}

function allocation(word: string, address: Operand, sizes: readonly Operand[], ask: Ask): Entry {
  const isProduct = /calloc/i.test(word) && sizes.length > 1;
  const factors = isProduct ? sizes.slice(0, 2) : [sizes[sizes.length > 1 ? ask('size') : 0]];
  const size = factors.reduce((product, factor) => product * (sizeOf(factor?.text ?? '', ask) ?? NaN), 1);
  if (Number.isNaN(size)) return damaged('it has an address and no size');
  return { kind: 'allocate', id: idAt(address), size, isBare: !/^0x/i.test(address.text) };
}

/** `%08x` gives eight digits with no prefix, and `%u` gives nine or ten. */
function idAt({ text }: Operand): Id {
  if (/^\d{9,10}$/.test(text)) return idOf(`0x${Number(text).toString(16)}`);
  return idOf(/^[\da-f]+$/i.test(text) ? `0x${text}` : text);
}
