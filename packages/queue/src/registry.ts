import type { Kernel } from '@rtos/scheduler';
import type { QueueControlBlock } from './queue-control-block';

/** The names that a kernel-aware debugger would show. Once it is full, further queues are left out, as in C. */
export class QueueRegistry {
  private readonly names = new Map<QueueControlBlock, string>();

  constructor(private readonly kernel: Kernel) {}

  add(queue: QueueControlBlock, name: string): void {
    if (this.names.has(queue) || this.names.size < this.kernel.settings.queueRegistrySize)
      this.names.set(queue, name);
  }

  remove(queue: QueueControlBlock): void {
    this.names.delete(queue);
  }

  nameOf(queue: QueueControlBlock): string | undefined {
    return this.names.get(queue);
  }
}
