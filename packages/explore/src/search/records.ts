import type { Cycles, Finding } from '@rtos/core';
import type { Run } from './shrink';

const MOST_RECORDS = 64;

/** Findings with the same identity are one mistake, seen under different timing. */
export function identityOf({ severity, code, who, source, objects }: Finding): string {
  if (severity === 'fault') return `fault ${code} ${who.name}:${source?.line}`;
  // A warning names its subject first, and then bystanders. But a deadlock's ring may be closed by any member.
  const names = code === 'deadlock' ? objects?.toSorted() : objects;
  return `warning ${code} ${names?.[0] ?? who.name}`;
}

/** The first run with each finding, and the run with each task's worst response time. */
export class Records {
  readonly findings: Map<string, Run & { finding: Finding; runNumber: number }> = new Map();
  readonly responses: Map<string, Run & { cycles: Cycles }> = new Map();

  /** True if the run set a record. */
  add({ trial, result: whole }: Run, runNumber: number): boolean {
    const result = { ...whole, sightings: [] };
    let isRecord = false;
    for (const finding of result.findings) {
      const identity = identityOf(finding);
      const hasRoom = this.findings.size < MOST_RECORDS || finding.severity === 'fault';
      if (this.findings.has(identity) || !hasRoom) continue;
      this.findings.set(identity, { trial, result, finding, runNumber });
      isRecord = true;
    }
    for (const { task, cycles } of result.responses) {
      const worst = this.responses.get(task);
      if (worst ? cycles <= worst.cycles : this.responses.size >= MOST_RECORDS) continue;
      this.responses.set(task, { trial, result, cycles });
      isRecord = true;
    }
    return isRecord;
  }
}
