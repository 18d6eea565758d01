import type { ObjectKind, Operation } from '@rtos/core';
import { Handle } from './kernel-object';
import type { ControlBlock } from './control-block';

/** The design's view of a queue, an event group, a timer or a buffer. */
export abstract class ObjectHandle<Control extends ControlBlock> extends Handle<Control> {
  /** The C name of `setNumber`. */
  protected abstract get numberSetter(): string;

  /** `ucQueueGetQueueType` and `ucStreamBufferGetStreamBufferType` */
  get kind(): ObjectKind {
    return this.controlBlock.kind;
  }

  /** `uxQueueGetQueueNumber` and its like: whatever the design has set, for its trace tools. */
  get number(): number {
    return this.controlBlock.traceNumber;
  }

  /** `vQueueSetQueueNumber` and its like. */
  setNumber(number: number): Operation {
    const { controlBlock } = this;
    return controlBlock.kernel.call(this.numberSetter, 'any', controlBlock, () => {
      controlBlock.kernel.require('useTraceFacility');
      controlBlock.traceNumber = number;
    });
  }
}
