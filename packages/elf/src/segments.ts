import { type ElfHeader, entriesOf, slice, Unusable } from './header';
import { ELF_LIMITS } from './limits';
import { Malformed } from './reader';

/** What a programmer writes to the chip. Start-up code copies it from `loadAddress` if `runAddress` differs. */
export interface Segment {
  readonly loadAddress: number;
  readonly runAddress: number;
  readonly bytes: Uint8Array;
  /** Its size at `runAddress`, zero-filled data included. */
  readonly memoryBytes: number;
  readonly writable: boolean;
  readonly executable: boolean;
}

const PT_LOAD = 1;
const PT_INTERP = 3;

export function readSegments(file: Uint8Array, { programHeaders }: ElfHeader): Segment[] {
  if (programHeaders.count > ELF_LIMITS.segments)
    throw new Unusable(`has more than the limit of ${ELF_LIMITS.segments} segments.`);
  const segments = entriesOf(file, programHeaders).flatMap((entry): Segment[] => {
    const [type, offset, runAddress, loadAddress] = [entry.u32(), entry.u32(), entry.u32(), entry.u32()];
    const [fileBytes, memoryBytes, flags] = [entry.u32(), entry.u32(), entry.u32()];
    if (type === PT_INTERP) throw new Unusable('is a program for Linux, and not Cortex-M firmware.');
    if (type !== PT_LOAD) return [];
    if (loadAddress + fileBytes > 2 ** 32) throw new Malformed('a segment lies past the end of memory');
    const bytes = slice(file, offset, fileBytes);
    const [writable, executable] = [(flags & 2) !== 0, (flags & 1) !== 0];
    return [{ loadAddress, runAddress, bytes, memoryBytes, writable, executable }];
  });

  const imageBytes = segments.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (imageBytes === 0)
    throw new Unusable('has nothing to load. It may hold debug information only, or the link kept no code.');
  if (imageBytes > ELF_LIMITS.imageBytes)
    throw new Unusable(`loads more than the limit of ${ELF_LIMITS.imageBytes >> 20} MiB.`);
  return segments;
}
