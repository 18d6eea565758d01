import type { Address, Steps } from '@rtos/core';
import type { Machine } from '../machine/machine';
import type { ServedFile } from './served-file';

/** `configUSE_NEWLIB_REENTRANT`: each task has a `struct _reent` in its TCB, and `_impure_ptr` follows the running one. */
export class LibraryState {
  private constructor(
    private readonly machine: Machine,
    private readonly pointer: Address,
    private readonly offsetBytes: number,
    private readonly sizeBytes: number,
  ) {}

  static of({ structs, image }: ServedFile, machine: Machine): LibraryState | undefined {
    const member = ['xTLSBlock', 'xNewLib_reent'].find((name) => structs.task.sizeOf(name));
    const pointer = image.addressOf('_impure_ptr');
    if (member === undefined || pointer === undefined || machine.memory.kindAt(pointer, 4) !== 'ram')
      return undefined;
    return new LibraryState(
      machine,
      pointer,
      structs.task.offsetOf(member) ?? 0,
      structs.task.sizeOf(member) ?? 0,
    );
  }

  /** A fresh one is the library's own as it was at reset, with its pointers into itself moved. */
  create(tcb: Address): Address {
    const { elf, memory } = this.machine;
    const address = tcb + this.offsetBytes;
    const initialWord = (at: Address): number =>
      elf.initialBytes(at, 4)?.reduceRight((word, byte) => word * 256 + byte, 0) ?? 0;
    const original = initialWord(this.pointer);
    for (let offset = 0; offset < this.sizeBytes; offset += 4) {
      const word = initialWord(original + offset);
      memory.write(
        address + offset,
        word >= original && word < original + this.sizeBytes ? word - original + address : word,
      );
    }
    return address;
  }

  switchTo(state: Address): void {
    this.machine.memory.write(this.pointer, state);
  }

  *reclaim(state: Address): Steps {
    const reclaim = this.machine.image.addressOf('_reclaim_reent');
    if (reclaim !== undefined) yield* this.machine.call(reclaim, state);
  }
}
