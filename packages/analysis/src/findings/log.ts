import {
  type Actor,
  type Cycles,
  type Explanation,
  type Finding,
  type FindingCode,
  type WarningCode,
  withExactLines,
} from '@rtos/core';
import { type AllowList, type LeftOut, matches, namesLine, type Rule } from './allow-list';

/** A warning apart from its code and count. */
export interface WarningDetails extends Explanation {
  readonly at: Cycles;
  readonly who: Actor;
  /** The names that `allow` may give, where `who` and `objects` include bystanders. */
  about?: readonly string[];
}

interface Entry {
  readonly first: Finding;
  count: number;
  readonly times: Cycles[];
}

/** Several repeats that are reported at once. */
export interface Repeats {
  readonly count: number;
  readonly times: readonly Cycles[];
}

/** Beyond this, warnings of one code fold into the last, so that a design that makes up names cannot fill memory. */
const MOST_PER_CODE = 25;
const MOST_REMEMBERED = 1000;
export const MOST_TIMES = 100_000;

/** The findings of a run, with repeats folded. */
export class FindingLog {
  private readonly entries = new Map<FindingCode, Map<string, Entry>>();
  private fault: Finding | undefined = undefined;
  private readonly timesLeftOut = new Map<Rule, number>();
  /** By code and subject, so that a repeat of what is left out need not be put into words. */
  private readonly ruleFor = new Map<string, Rule>();

  constructor(
    private readonly allowed: AllowList,
    private readonly keepsTimes: boolean,
  ) {}

  /** Warnings with the same code and `subject` are repeats. Only the first is put into words. */
  warn(code: WarningCode, subject: string, describe: () => WarningDetails, repeats?: Repeats): void {
    const count = repeats?.count ?? 1;
    const entries = this.entries.get(code) ?? new Map<string, Entry>();
    const rule = this.findRule(code, subject, describe, entries.has(subject));
    if (rule) return void this.timesLeftOut.set(rule, (this.timesLeftOut.get(rule) ?? 0) + count);
    let entry =
      entries.get(subject) ?? (entries.size < MOST_PER_CODE ? undefined : [...entries.values()].pop());
    if (entry === undefined) {
      const { at, who, ...explanation } = withExactLines(describe());
      delete explanation.about;
      entry = { first: { code, severity: 'warning', at, who, ...explanation, count }, count: 0, times: [] };
      this.entries.set(code, entries.set(subject, entry));
    }
    entry.count += count;
    if (!this.keepsTimes || entry.times.length >= MOST_TIMES) return;
    for (const at of repeats?.times ?? [describe().at]) entry.times.push(at);
  }

  /** The fault takes the place of a warning about the very same call, made at `calledAt`. */
  setFault(fault: Finding, calledAt: Cycles): void {
    this.fault = withExactLines(fault);
    const entries = this.entries.get(fault.code);
    const last = [...(entries ?? [])].pop();
    if (last === undefined) return;
    const [subject, { first }] = last;
    const isSameCall = first.source?.line === fault.source?.line && first.at >= calledAt;
    if (isSameCall && first.who.name === fault.who.name) entries?.delete(subject);
  }

  copy(): FindingLog {
    const copy = new FindingLog(this.allowed, this.keepsTimes);
    this.timesLeftOut.forEach((count, rule) => copy.timesLeftOut.set(rule, count));
    copy.fault = this.fault;
    for (const [code, entries] of this.entries)
      copy.entries.set(
        code,
        new Map([...entries].map(([subject, entry]) => [subject, { ...entry, times: [...entry.times] }])),
      );
    return copy;
  }

  /** In order of time, and the fault last. */
  list(): Finding[] {
    const warnings = [...this.entries.values()]
      .flatMap((entries) => [...entries.values()])
      .map(({ first, count, times }) => ({
        ...first,
        count,
        ...(this.keepsTimes && { times: times.toSorted((a, b) => a - b) }),
      }))
      .sort((a, b) => a.at - b.at);
    return this.fault ? [...warnings, this.fault] : warnings;
  }

  leftOut(): LeftOut[] {
    return this.allowed.rules.map((rule) => ({ rule: rule.text, count: this.timesLeftOut.get(rule) ?? 0 }));
  }

  private findRule(
    code: WarningCode,
    subject: string,
    describe: () => WarningDetails,
    isListed: boolean,
  ): Rule | undefined {
    const rules = this.allowed.forCode(code);
    if (rules.length === 0) return undefined;
    // Repeats may come from several lines, so a rule about a line is tried on each.
    const isByLine = rules.some(namesLine);
    const key = `${code}\n${subject}`;
    if (!isByLine && (isListed || this.ruleFor.has(key))) return this.ruleFor.get(key);
    const { who, objects = [], about = [...objects, who.name], source } = describe();
    const matching = rules.filter((rule) => matches(rule, about, source));
    const rule = matching.find((each) => each.about !== undefined) ?? matching[0];
    if (rule && this.ruleFor.size < MOST_REMEMBERED) this.ruleFor.set(key, rule);
    return rule;
  }
}
