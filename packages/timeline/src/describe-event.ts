import { type Id, NO_ID, type Region, type RtosEvent, type SourceLocation } from '@rtos/core';

/** An event as text, for a row of a list. */
export interface EventDescription {
  /** The name of the task, interrupt or object that it is about. It may be empty. */
  readonly subject: string;
  /** Its other fields, such as `reason=receive object=bytes list=delayed`. */
  readonly details: string;
  readonly source: SourceLocation | undefined;
}

const SUBJECTS = ['task', 'interrupt', 'object'];
const IDS = new Set([...SUBJECTS, 'before', 'beforeWaiter', 'holder', 'by']);
const ADDRESSES = new Set(['address', 'pointer', 'contextAddress']);
const LEFT_OUT = new Set(['type', 'at', 'source', 'layout', 'settings', 'costs', 'context', 'regions']);

export function describeEvent(event: RtosEvent, nameOf: (id: Id) => string): EventDescription {
  const fields: Record<string, unknown> = event;
  if (event.type === 'faulted') {
    const { code, who, message, source } = event.finding;
    return { subject: who.name, details: `${code}: ${message}`, source };
  }
  const subjectField = SUBJECTS.find((name) => name in fields);
  const subject = subjectField === undefined ? NO_ID : (fields[subjectField] as Id);
  return {
    subject: subject === NO_ID ? '' : nameOf(subject),
    details: pairsIn(fields, '', subjectField, nameOf).join(' '),
    source: fields.source as SourceLocation | undefined,
  };
}

function pairsIn(
  fields: object,
  prefix: string,
  skipped: string | undefined,
  nameOf: (id: Id) => string,
): string[] {
  const pairs: string[] = [];
  for (const [name, value] of Object.entries(fields) as [string, unknown][]) {
    if (value === undefined || name === skipped || LEFT_OUT.has(name)) continue;
    if (name === 'freeBlocks') {
      const blocks = value as readonly Region[];
      pairs.push(
        `freeBlocks=${blocks.length}`,
        `freeBytes=${blocks.reduce((sum, { size }) => sum + size, 0)}`,
      );
    } else if (typeof value === 'object' && value !== null) {
      pairs.push(...pairsIn(value, name === 'stack' ? 'stack.' : '', undefined, nameOf));
    } else if (IDS.has(name)) {
      if (value !== NO_ID) pairs.push(`${name}=${word(nameOf(value as Id))}`);
    } else {
      pairs.push(`${prefix}${name}=${ADDRESSES.has(name) ? hex(value as number) : word(String(value))}`);
    }
  }
  return pairs;
}

function hex(address: number): string {
  return `0x${address.toString(16).toUpperCase().padStart(8, '0')}`;
}

function word(text: string): string {
  return /^[^\s"=]+$/.test(text) ? text : JSON.stringify(text);
}
