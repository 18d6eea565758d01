import type { Actor, Cycles, Explanation, Finding, FindingCode, WarningCode } from '@rtos/core';

/** A warning apart from its code and count. */
export interface WarningDetails extends Explanation {
  readonly at: Cycles;
  readonly who: Actor;
}

interface Entry {
  readonly first: Finding;
  count: number;
}

/** Beyond this, warnings of one code fold into the last, so that a design that makes up names cannot fill memory. */
const MOST_PER_CODE = 25;

/** The findings of a run, with repeats folded. */
export class FindingLog {
  private readonly entries = new Map<FindingCode, Map<string, Entry>>();
  private fault: Finding | undefined = undefined;

  constructor(private readonly ignored: ReadonlySet<WarningCode>) {}

  /** Warnings with the same code and `subject` are repeats. Only the first is put into words. */
  warn(code: WarningCode, subject: string, describe: () => WarningDetails): void {
    if (this.ignored.has(code)) return;
    const entries = this.entries.get(code) ?? new Map<string, Entry>();
    const entry =
      entries.get(subject) ?? (entries.size < MOST_PER_CODE ? undefined : [...entries.values()].pop());
    if (entry !== undefined) return void entry.count++;
    const { at, who, ...explanation } = describe();
    const first: Finding = { code, severity: 'warning', at, who, ...explanation, count: 1 };
    this.entries.set(code, entries.set(subject, { first, count: 1 }));
  }

  /** The fault takes the place of a warning about the very same call, made at `calledAt`. */
  setFault(fault: Finding, calledAt: Cycles): void {
    this.fault = fault;
    const entries = this.entries.get(fault.code);
    const last = [...(entries ?? [])].pop();
    if (last === undefined) return;
    const [subject, { first }] = last;
    const isSameCall = first.source?.line === fault.source?.line && first.at >= calledAt;
    if (isSameCall && first.who.name === fault.who.name) entries?.delete(subject);
  }

  copy(): FindingLog {
    const copy = new FindingLog(this.ignored);
    copy.fault = this.fault;
    for (const [code, entries] of this.entries)
      copy.entries.set(code, new Map([...entries].map(([subject, entry]) => [subject, { ...entry }])));
    return copy;
  }

  /** In order of time, and the fault last. */
  list(): Finding[] {
    const warnings = [...this.entries.values()]
      .flatMap((entries) => [...entries.values()])
      .map(({ first, count }) => ({ ...first, count }))
      .sort((a, b) => a.at - b.at);
    return this.fault ? [...warnings, this.fault] : warnings;
  }
}
