// Released names that have plainer ones now.
import { createControlBlock } from './creation';
import type { QueueControlBlock } from './queue-control-block';

/** @deprecated Use `QueueControlBlock`. */
export type QueueBlock<Item = unknown> = QueueControlBlock<Item>;
/** @deprecated Use `createControlBlock`. */
export const createBlock: typeof createControlBlock = createControlBlock;
