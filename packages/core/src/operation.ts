/** Something that a task or a handler does. It happens when it is given to `yield*`. */
export interface Operation<Result = void> {
  [Symbol.iterator](): Iterator<void, Result, void>;
}

/** Code that can be preempted. Each bare `yield` is a point where the processor may go elsewhere. */
export type Steps<Result = void> = Generator<void, Result, void>;

/** The code of a task, a handler or a hook: usually a `function*`. */
export type Body<Arguments extends unknown[] = []> = (...args: Arguments) => Operation<unknown>;
