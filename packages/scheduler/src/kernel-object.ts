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
  /** Why it does not exist, if it does not. */
  fate: Cause | undefined;

  constructor({ id, noun, name, address, storage, failure }: Identity) {
    this.id = id;
    this.noun = noun;
    this.name = name;
    this.address = address;
    this.storage = storage;
    this.fate = failure;
  }

  /** Such as `queue "bytes"`. */
  get label(): string {
    return `${this.noun} "${this.name}"`;
  }

  assertExists(callName: string): void {
    if (this.fate !== undefined)
      throw this.address === 0 ? this.neverMade(callName) : this.gone(callName, this.fate);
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
      cause: this.fate,
    });
  }
}

/** The design's view of a control block. */
export class Handle<Block extends KernelObject = KernelObject> {
  constructor(
    /** The kernel's side of it, for packages that build new kinds of object. */
    readonly block: Block,
  ) {}

  /** Its id in events. */
  get id(): Id {
    return this.block.id;
  }

  get name(): string {
    return this.block.name;
  }

  /** The C handle: the address of its control block, or 0 if there was no memory to create it. */
  get address(): Address {
    return this.block.address;
  }

  /** False if creating it failed, and once it is deleted. Any call on it is then a fault. */
  get exists(): boolean {
    return this.block.fate === undefined;
  }

  get isStatic(): boolean {
    return this.block.storage === 'static';
  }
}
