import {
  type Address,
  NO_ID,
  type ObjectKind,
  type ObjectSnapshot,
  type RtosEvent,
  type Steps,
} from '@rtos/core';
import { allocateStorage, freeStorage } from './allocation';
import type { Kernel } from './kernel';
import { type Identity, KernelObject, type Storage } from './kernel-object';

/** What every `create…` function accepts. */
export interface ObjectOptions {
  /** For findings and traces. */
  readonly name?: string;
  /** `static` is the `…CreateStatic` form, which takes nothing from the heap. */
  readonly storage?: Storage;
  /** @internal Of the buffer that compiled firmware has set aside for the control block. */
  readonly address?: Address;
}

/** An object's identity and the memory behind it. */
export interface Placement extends Identity {
  readonly kind: ObjectKind;
  readonly sizeBytes: number;
}

/** The C name of a creating call. */
export function creationName(name: string, { storage }: ObjectOptions): string {
  return storage === 'static' ? `${name}Static` : name;
}

/** Gets the memory for an object that is not a task. */
export function* place(
  kernel: Kernel,
  kind: ObjectKind,
  options: ObjectOptions,
  sizeBytes: number,
): Steps<Placement> {
  const id = kernel.cpu.newId();
  const noun = kind === 'co-routine' ? kind : kind.replace('-', ' ');
  const { name = `${kind}-${id}`, storage = 'heap' } = options;
  const label = `${noun} "${name}"`;
  // The kernel does not ask the heap for a size that has wrapped.
  const isCountable = sizeBytes < 256 ** kernel.layout.pointerSize;
  const address =
    options.address ?? (isCountable ? yield* allocateStorage(kernel, storage, sizeBytes, label) : 0);
  const failure =
    address === 0 ? kernel.cpu.causeHere(`failed to get ${sizeBytes} bytes for ${label}`) : undefined;
  return { id, kind, noun, name, address, storage, sizeBytes, failure };
}

/** The control block of a queue, a timer or any other object that is not a task. */
export abstract class ControlBlock extends KernelObject {
  readonly kind: ObjectKind;
  traceNumber: number = 0;
  private readonly sizeBytes: number;

  /** See `ObjectSnapshot`. */
  abstract readonly capacity: number;
  abstract readonly level: number;

  constructor(
    readonly kernel: Kernel,
    placement: Placement,
  ) {
    super(placement);
    this.kind = placement.kind;
    this.sizeBytes = placement.sizeBytes;
  }

  /** Makes it known to observers, unless creating it failed. */
  publish(role?: RtosEvent<'objectCreated'>['role']): this {
    const { kernel, id, kind, name, address, capacity, level } = this;
    if (address === 0) return this;
    kernel.objects.set(id, this);
    kernel.emit.objectCreated?.({
      type: 'objectCreated',
      at: kernel.now,
      ...{ object: id, kind, name, address, capacity, level, role },
      source: kernel.cpu.locate(),
    });
    return this;
  }

  announceLevel(): void {
    this.kernel.emit.levelChanged?.({
      type: 'levelChanged',
      at: this.kernel.now,
      object: this.id,
      level: this.level,
    });
  }

  announceFailedSend(): void {
    this.kernel.emit.sendFailed?.({ type: 'sendFailed', at: this.kernel.now, object: this.id });
  }

  /** Ends its life and gives back its memory. */
  *destroy(): Steps {
    const { kernel } = this;
    this.deletedBy = kernel.cpu.causeHere(`deleted ${this.label}`);
    kernel.objects.delete(this.id);
    kernel.emit.objectDeleted?.({ type: 'objectDeleted', at: kernel.now, object: this.id });
    yield* freeStorage(kernel, this.storage, { address: this.address, size: this.sizeBytes });
    if (kernel.spend(kernel.cost.deleteObject)) yield;
  }

  snapshot(): ObjectSnapshot {
    const { id, kind, name, address, capacity, level } = this;
    return { id, kind, name, address, capacity, level, items: [], holder: NO_ID, senders: [], receivers: [] };
  }
}
