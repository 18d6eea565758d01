/** Where a fact about a file's kernel comes from. */
export interface Origin {
  /**
   * - `given`: the user's, which overrides the file.
   * - `build`: `rtos build` recorded it.
   * - `macro`, `symbol`, `type`, `compiler`: the file states it there.
   * - `code`: the kernel's own instructions were run to see it.
   * - `default`: the configuration leaves it to FreeRTOS, or nothing in the file depends on it.
   * - `assumed`: nothing tells.
   */
  readonly kind:
    'given' | 'build' | 'macro' | 'symbol' | 'type' | 'compiler' | 'code' | 'default' | 'assumed';
  /** For people, such as `FreeRTOSConfig.h:64` or `the size of ucHeap`. */
  readonly text: string;
}

export interface Found<Value> {
  readonly value: Value;
  readonly origin: Origin;
}

export function found<Value>(value: Value, kind: Origin['kind'], text: string): Found<Value> {
  return { value, origin: { kind, text } };
}
