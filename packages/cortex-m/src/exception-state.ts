/** ICSR and SHCSR, through which software sees and changes the state of the core's own exceptions. */
import type { InterruptLine } from '@rtos/core';
import {
  BUS_FAULT,
  DEBUG_MONITOR,
  exceptionNumberOf,
  HARD_FAULT,
  MEM_MANAGE,
  NMI,
  PENDSV,
  SVCALL,
  SYSTICK,
  USAGE_FAULT,
} from './exceptions';
import type { ChipFacts } from './cores';
import type { Nvic } from './nvic';

const RETTOBASE = 1 << 11;
const ISRPENDING = 1 << 22;
const PENDSTCLR = 1 << 25;
const PENDSTSET = 1 << 26;
const PENDSVCLR = 1 << 27;
const PENDSVSET = 1 << 28;
const NMIPENDSET = 1 << 31;

const numberOf = (line: InterruptLine | undefined): number => (line ? exceptionNumberOf(line.irq) : 0);

export function readIcsr(nvic: Nvic, { isMainline }: ChipFacts): number {
  const bits =
    numberOf(nvic.current) |
    (isMainline && nvic.activeLines.length <= 1 ? RETTOBASE : 0) |
    (numberOf(nvic.next) << 12) |
    (nvic.hasPendingDeviceLine ? ISRPENDING : 0) |
    (nvic.line(SYSTICK).pending ? PENDSTSET : 0) |
    (nvic.line(PENDSV).pending ? PENDSVSET : 0) |
    (nvic.line(NMI).pending ? NMIPENDSET : 0);
  return bits >>> 0;
}

export function writeIcsr(nvic: Nvic, value: number): void {
  if (value & NMIPENDSET) nvic.pend(nvic.line(NMI));
  if (value & PENDSVSET) nvic.pend(nvic.line(PENDSV));
  else if (value & PENDSVCLR) nvic.unpend(nvic.line(PENDSV));
  if (value & PENDSTSET) nvic.pend(nvic.line(SYSTICK));
  else if (value & PENDSTCLR) nvic.unpend(nvic.line(SYSTICK));
}

type ShcsrBit = readonly [bit: number, irq: number, shows: 'active' | 'pending' | 'enabled'];

const ARMV7M_BITS: readonly ShcsrBit[] = [
  [0, MEM_MANAGE, 'active'],
  [1, BUS_FAULT, 'active'],
  [3, USAGE_FAULT, 'active'],
  [7, SVCALL, 'active'],
  [8, DEBUG_MONITOR, 'active'],
  [10, PENDSV, 'active'],
  [11, SYSTICK, 'active'],
  [12, USAGE_FAULT, 'pending'],
  [13, MEM_MANAGE, 'pending'],
  [14, BUS_FAULT, 'pending'],
  [15, SVCALL, 'pending'],
  [16, MEM_MANAGE, 'enabled'],
  [17, BUS_FAULT, 'enabled'],
  [18, USAGE_FAULT, 'enabled'],
];

const SHCSR_BITS: Readonly<Record<ChipFacts['architecture'], readonly ShcsrBit[]>> = {
  'Armv6-M': [],
  'Armv7-M': ARMV7M_BITS,
  'Armv8-M': [...ARMV7M_BITS, [2, HARD_FAULT, 'active'], [5, NMI, 'active']],
};

export function readShcsr(nvic: Nvic, { architecture }: ChipFacts): number {
  let word = 0;
  for (const [bit, irq, shows] of SHCSR_BITS[architecture]) if (nvic.find(irq)?.[shows]) word |= 1 << bit;
  return word;
}

/** The active bits stay as they are: only entry and return change them here. */
export function writeShcsr(nvic: Nvic, { architecture }: ChipFacts, value: number): void {
  for (const [bit, irq, shows] of SHCSR_BITS[architecture]) {
    const line = nvic.line(irq);
    const isSet = (value & (1 << bit)) !== 0;
    if (shows === 'active' || line[shows] === isSet) continue;
    if (shows === 'enabled') nvic.enable(line, isSet);
    else if (isSet) nvic.pend(line);
    else nvic.unpend(line);
  }
}
