// Puts a name to an address: a variable, a local, a heap block or a stack.
import type { Address, Region, SourceLocation } from '@rtos/core';
import { type DataType, type Frame, type LocalVariable, placeWithin } from '@rtos/elf';
import { formatAddress } from '@rtos/memory';
import { counted } from '@rtos/text';
import { contains } from '../image/memory-map';
import type { Machine } from '../machine/machine';
import type { Checker } from './checker';
import type { HeapBlock } from './heap-blocks';

/** A variable of any kind, or a heap block. */
export interface Extent extends Region {
  /** Such as `the local "kind" of next_kind`. */
  readonly label: string;
  readonly name?: string;
  readonly source?: SourceLocation;
}

export const lineOf = ({ file, line }: SourceLocation): string => `${file.split('/').at(-1)}:${line}`;

export function describeBlock({ requestedBytes, purpose, allocated }: HeapBlock): string {
  const where = allocated.source ? ` at ${lineOf(allocated.source)}` : '';
  const use = purpose ? ` for ${purpose.replace(/^stack/, 'the stack')}` : '';
  return `the block of ${counted(requestedBytes, 'byte')} that was allocated${use}${where}`;
}

export function localsOf({ elf, memory }: Machine, frame: Frame): LocalVariable[] {
  return elf.debug.localsAt(frame, (address) => memory.peek(address));
}

/** Variables that are never alive together may share their bytes, so the largest is taken. */
export function localAt(
  machine: Machine,
  address: Address,
  frames: Iterable<Frame> = machine.frames(),
): Extent | undefined {
  for (const frame of frames) {
    const [local] = localsOf(machine, frame)
      .filter(
        (each) =>
          each.address !== undefined &&
          contains({ address: each.address, size: each.type.sizeBytes }, address),
      )
      .sort((a, b) => b.type.sizeBytes - a.type.sizeBytes);
    if (local === undefined) continue;
    const { name, source, type } = local;
    return {
      address: local.address as Address,
      size: type.sizeBytes,
      name,
      source,
      label: `the local "${name}" of ${local.function}`,
    };
  }
  return undefined;
}

export function variableAt({ elf }: Machine, address: Address): Extent | undefined {
  const [variable, symbol] = [elf.debug.variableAt(address), elf.symbols.variableAt(address)];
  const { name, address: start } = variable ?? symbol ?? {};
  if (name === undefined || start === undefined) return undefined;
  // A flexible array's elements are in its symbol's size alone.
  const size = Math.max(variable?.type.sizeBytes ?? 0, symbol?.address === start ? symbol.sizeBytes : 0);
  return { address: start, size, name, source: variable?.source, label: `the variable "${name}"` };
}

export function isOnAStack(machine: Machine, address: Address): boolean {
  const { tasks, core, image } = machine;
  if (address >= core.msp && address < image.reset.stackTop) return true;
  for (const { stack } of tasks.values()) if (contains(stack, address)) return true;
  return false;
}

/** What holds `address`. A stack may lie in a block, and a block in a variable. */
export function extentAt({ machine, blocks }: Checker, address: Address): Extent | undefined {
  if (isOnAStack(machine, address)) return localAt(machine, address);
  const block = blocks.at(address);
  if (block === undefined) return variableAt(machine, address);
  return {
    address: block.pointer,
    size: block.requestedBytes,
    label: describeBlock(block),
    source: block.allocated.source,
  };
}

/** Such as `0x20000123, byte 1 of the variable "frame"`. */
export function describeAddress(checker: Checker, address: Address): string {
  const extent = extentAt(checker, address);
  return formatAddress(address) + (extent ? `, byte ${address - extent.address} of ${extent.label}` : '');
}

export function valueOf(
  { memory }: Machine,
  { registers }: Frame,
  { register, address }: LocalVariable,
): number | undefined {
  return register === undefined ? address && memory.peek(address) : registers[register];
}

/** Such as `setting->value`: the access by way of a local pointer of the running code, if just one could have made it. */
export function accessByPointer(
  machine: Machine,
  address: Address,
  size: number,
  base?: Address,
): { pointer: string; access: string } | undefined {
  const [frame] = machine.frames();
  const found = (frame ? localsOf(machine, frame) : []).flatMap((local) => {
    const { kind, target } = local.type;
    const value = kind === 'pointer' && frame ? valueOf(machine, frame, local) : undefined;
    if (
      value === undefined ||
      !target ||
      (base === undefined ? !contains({ address: value, size: target.sizeBytes }, address) : value !== base)
    )
      return [];
    return [{ pointer: local.name, access: accessThrough(local.name, target, address - value, size) }];
  });
  return new Set(found.map(({ pointer }) => pointer)).size === 1 ? found[0] : undefined;
}

/** As C writes it: `*p`, `p->next` or `p[3].count`. */
export function accessThrough(
  pointer: string,
  target: DataType | undefined,
  offset: number,
  size: number,
): string {
  const index = target?.sizeBytes ? Math.floor(offset / target.sizeBytes) : 0;
  const { name } = placeWithin(
    { name: '', address: index * (target?.sizeBytes ?? 0), type: target },
    offset,
    size,
  );
  const member = name.startsWith('.') ? name : '';
  return index > 0
    ? `${pointer}[${index}]${member}`
    : member
      ? `${pointer}->${member.slice(1)}`
      : `*${pointer}`;
}
