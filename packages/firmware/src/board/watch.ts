import { type Address, InputError } from '@rtos/core';
import type { DataType, ElfFile } from '@rtos/elf';
import type { Attachment } from '../kernel';
import { placeNamed } from '../machine/variables';
import { decode } from './calling-convention';

/** Throws an `InputError` unless the file has a variable, or a part of one, that is one number. */
export function numberNamed(elf: ElfFile, name: string): { address: Address; type: DataType } {
  const place = placeNamed(elf, name);
  const { kind, members } = place.type;
  if (kind !== 'array' && members === undefined) return place;
  throw new InputError(
    `"${name}" is more than one number. Name a part of it, such as ${name}${members ? `.${members[0]?.name}` : '[0]'}.`,
  );
}

/** Logs each change of a variable as a value. */
export function watchVariable(elf: ElfFile, name: string): Attachment {
  const { address, type } = numberNamed(elf, name);
  return ({ core, memory, returnWatchers, instructions }, rtos) => {
    const copy = new DataView(new ArrayBuffer(16));
    let last: number | undefined;
    /** The core reports a store before it happens, so it is made in a copy. */
    const look = (storeAt: Address = address, size: number = 0, value: number = 0): void => {
      for (let offset = 0; offset < type.sizeBytes; offset++) {
        const lane = address + offset - storeAt;
        copy.setUint8(
          offset,
          lane >= 0 && lane < size ? value >>> (8 * lane) : memory.read(address + offset, 1),
        );
      }
      const now = decode(type, copy.getUint32(0, true), copy.getUint32(4, true));
      if (Object.is(now, last)) return;
      instructions.catchUp();
      rtos.logValue(name, (last = now));
    };
    core.watch((storeAt, size, _, value) => look(storeAt, size, value)).add(address, type.sizeBytes, 'write');
    returnWatchers.push(look);
    look();
  };
}
