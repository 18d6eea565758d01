import { type Address, type Cause, Fault, type Id } from '@rtos/core';
import type { Subject } from '@rtos/cpu';

/** Where an object's memory comes from: the heap, or a buffer that the design sets aside. */
export type Storage = 'heap' | 'static';

/** Who an object is. One whose creation failed has the address 0, and the reason. */
export interface Identity {
  readonly id: Id;
  /** Such as `queue` or `event group`. */
  readonly noun: string;
  readonly name: string;
  readonly address: Address;
  readonly storage: Storage;
  readonly failure?: Cause;
}

/** What every control block has: a name, an address, and the story of why it is not there. */
export class KernelObject implements Subject {
  readonly id: Id;
  readonly noun: string;
  readonly name: string;
  readonly address: Address;
  readonly storage: Storage;
  readonly creationFailure: Cause | undefined;
  /** Set once its handle may no longer be used. */
  deletedBy: Cause | undefined = undefined;

  constructor({ id, noun, name, address, storage, failure }: Identity) {
    this.id = id;
    this.noun = noun;
    this.name = name;
    this.address = address;
    this.storage = storage;
    this.creationFailure = failure;
  }

  /** @deprecated Use `creationFailure` and `deletedBy`. */
  get fate(): Cause | undefined {
    return this.creationFailure ?? this.deletedBy;
  }

  /** Such as `queue "bytes"`. */
  get label(): string {
    return `${this.noun} "${this.name}"`;
  }

  assertExists(callName: string): void {
    if (this.deletedBy !== undefined) throw this.gone(callName, this.deletedBy);
    if (this.creationFailure !== undefined) throw this.neverMade(callName);
  }

  gone(callName: string, cause: Cause): Fault {
    return new Fault('use-after-delete', {
      message: `${callName} used ${this.label} after it was deleted. On a device its memory may hold something else by now.`,
      fix: `Delete the ${this.noun} only when nothing will use it again, and set its handle to NULL.`,
      objects: [this.name],
      cause,
    });
  }

  private neverMade(callName: string): Fault {
    return new Fault('null-handle', {
      message: `${callName} was given ${this.label}, whose handle is NULL because there was no memory to create it.`,
      fix: 'Check each handle after creating it, and raise configTOTAL_HEAP_SIZE.',
      objects: [this.name],
      cause: this.creationFailure,
    });
  }
}

/** The design's view of a control block. */
export class Handle<Control extends KernelObject = KernelObject> {
  constructor(
    /** The kernel's side of it, for packages that build new kinds of object. */
    readonly controlBlock: Control,
  ) {}

  /** @deprecated Use `controlBlock`. */
  get block(): Control {
    return this.controlBlock;
  }

  /** Its id in events. */
  get id(): Id {
    return this.controlBlock.id;
  }

  get name(): string {
    return this.controlBlock.name;
  }

  /** The C handle: the address of its control block, or 0 if there was no memory to create it. */
  get address(): Address {
    return this.controlBlock.address;
  }

  /** False if creating it failed, and once it is deleted. Any call on it is then a fault. */
  get exists(): boolean {
    return !this.controlBlock.creationFailure && !this.controlBlock.deletedBy;
  }

  get isStatic(): boolean {
    return this.controlBlock.storage === 'static';
  }
}
