import { InputError } from './errors';
import { FAULT_CODES, WARNING_CODES, type WarningCode } from './findings';
import { didYouMean } from './suggest';

/** Which warnings to leave out: all of one code, or those about one task, interrupt, object or line. */
export interface AllowRule {
  readonly code: WarningCode;
  /** A name, a line number, or `FILE:LINE`. */
  readonly about?: string;
}

/** Reads `CODE` or `CODE:NAME`. Throws an `InputError` unless the code is a warning's. */
export function parseAllowRule(rule: string): AllowRule {
  const [written = '', ...rest] = String(rule).split(':');
  const about = rest.length > 0 ? rest.join(':').trim() : undefined;
  const code = WARNING_CODES.find((each) => each === written);
  if (code === undefined) throw notAWarning(written);
  if (about !== '') return { code, about };
  throw new InputError(`"${rule}" names nothing after its colon. Name a task, an object or a line there.`);
}

function notAWarning(code: string): InputError {
  if (FAULT_CODES.some((each) => each === code))
    return new InputError(`"${code}" is a fault, which stops the run, so it cannot be ignored.`);
  const hint = didYouMean(code, WARNING_CODES) || ` The warnings are ${WARNING_CODES.join(', ')}.`;
  return new InputError(`There is no warning "${code}".${hint}`);
}
