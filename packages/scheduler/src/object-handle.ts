import type { ObjectKind, Operation } from '@rtos/core';
import { Handle } from './kernel-object';
import type { ObjectBlock } from './object-block';

/** The design's view of a queue, an event group, a timer or a buffer. */
export abstract class ObjectHandle<Block extends ObjectBlock> extends Handle<Block> {
  /** The C name of `setNumber`. */
  protected abstract get numberSetter(): string;

  /** `ucQueueGetQueueType` and `ucStreamBufferGetStreamBufferType` */
  get kind(): ObjectKind {
    return this.block.kind;
  }

  /** `uxQueueGetQueueNumber` and its like: whatever the design has set, for its trace tools. */
  get number(): number {
    return this.block.traceNumber;
  }

  /** `vQueueSetQueueNumber` and its like. */
  setNumber(number: number): Operation {
    const { block } = this;
    return block.kernel.call(this.numberSetter, 'any', block, () => {
      block.kernel.require('useTraceFacility');
      block.traceNumber = number;
    });
  }
}
