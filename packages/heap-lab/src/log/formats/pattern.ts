import { InputError } from '@rtos/core';
import { RE2JS, RE2JSException } from 're2js';
import { damaged, lineByLine, type LineParser } from '../entry';
import { idOf, statementOf, unknownVerb, verbOf } from '../fields';
import { checkLimit } from '../limits';
import { PrintParser } from './prints';

const GROUPS = ['op', 'id', 'size'];
const EXAMPLE = String.raw`(?<op>new|del) (?<id>\w+) ?(?<size>\d+)?`;

/**
 * Reads lines by the user's regular expressions, of which the first that matches counts. They run on RE2, which takes
 * linear time whatever the pattern.
 */
export function patternParser(sources: readonly string[]): LineParser {
  const patterns = sources.map(compile);
  const prints = new PrintParser();
  return lineByLine((line) => {
    for (const pattern of patterns) {
      const matcher = pattern.matcher(line);
      if (!matcher.find()) continue;
      const [op, id, size] = GROUPS.map((name) =>
        name in pattern.namedGroups() ? matcher.group(name) : null,
      );
      const verb = op ? verbOf(op) : size ? 'allocate' : 'free';
      if (verb === undefined) return unknownVerb(op ?? '');
      return id ? statementOf(verb, idOf(id), size ?? '') : damaged('it has no id');
    }
    return prints.parse(line).some((print) => typeof print === 'function')
      ? damaged('it matches no pattern')
      : undefined;
  });
}

function compile(source: string): RE2JS {
  checkLimit('patternLength', source.length, 'characters in a pattern');
  let pattern: RE2JS;
  try {
    pattern = RE2JS.compile(source);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw new InputError(`The pattern is not a regular expression that RE2 accepts: ${error.message}.`);
  }
  const names = Object.keys(pattern.namedGroups());
  const stray = names.find((name) => !GROUPS.includes(name));
  if (stray === undefined && names.includes('id')) return pattern;
  const flaw = stray === undefined ? 'has no group named id' : `has a group named ${stray}`;
  throw new InputError(`The pattern ${flaw}. It takes id, and optionally op and size, as in ${EXAMPLE}`);
}
