// A control block is kept in TypeScript, but some of its words are read straight from memory: by debuggers, by trace
// macros and by CMSIS-RTOS. The file's own types say where they lie. Without those, the settings do.
import type { Address, ObjectSizes, Settings } from '@rtos/core';
import type { DataType, ElfFile } from '@rtos/elf';
import type { Memory, Width } from '@rtos/memory';

type Member = readonly [offsetBytes: number, sizeBytes: number];

/** Where the members of one C structure lie. Writing one that it lacks does nothing. */
export class Struct {
  constructor(
    private readonly members: ReadonlyMap<string, Member>,
    readonly sizeBytes: number,
  ) {}

  static of({ members = [], sizeBytes }: DataType): Struct {
    return new Struct(
      new Map(members.map(({ name, offsetBytes, type }) => [name, [offsetBytes, type.sizeBytes]])),
      sizeBytes,
    );
  }

  /** Members of one word each, in order. */
  static ofWords(names: readonly string[], firstOffset: number = 0): Struct {
    return new Struct(
      new Map(names.map((name, index) => [name, [firstOffset + 4 * index, 4]])),
      firstOffset + 4 * names.length,
    );
  }

  offsetOf(name: string): number | undefined {
    return this.members.get(name)?.[0];
  }

  sizeOf(name: string): number | undefined {
    return this.members.get(name)?.[1];
  }

  write(memory: Memory, address: Address, values: Readonly<Record<string, number>>): void {
    for (const [name, value] of Object.entries(values)) {
      const [offset, size] = this.members.get(name) ?? [0, 0];
      if (size === 1 || size === 2 || size === 4) memory.write(address + offset, value, size as Width);
      if (size === 8)
        [value, Math.floor(value / 2 ** 32)].forEach((word, index) =>
          memory.write(address + offset + 4 * index, word),
        );
    }
  }
}

export interface Structs {
  /** The TCB's, where the file has its type. The C library's state in it is in no setting. */
  readonly sizes: Partial<ObjectSizes>;
  readonly task: Struct;
  readonly taskStatus: Struct;
  readonly coRoutine: Struct;
  /** Of a queue's `uxMessagesWaiting`, which its length and item size follow. */
  readonly queueCountOffset: number;
  /** `configMESSAGE_BUFFER_LENGTH_TYPE` */
  readonly messageLengthBytes: number;
}

export function structsOf({ debug }: ElfFile, settings: Settings, version: number): Structs {
  const guardBytes = settings.useListIntegrityBytes ? 4 : 0;
  const itemBytes = 20 + 2 * guardBytes;
  const listBytes = 8 + 2 * guardBytes + (settings.useMiniListItem ? 12 + guardBytes : itemBytes);
  const found = (member: string, ...typeNames: string[]): Struct | undefined =>
    typeNames
      .flatMap((name) => debug.typeNamed(name) ?? [])
      .map(Struct.of)
      .find((struct) => struct.offsetOf(member) !== undefined);
  const status = [
    ...[
      'xHandle',
      'pcTaskName',
      'xTaskNumber',
      'eCurrentState',
      'uxCurrentPriority',
      'uxBasePriority',
      'ulRunTimeCounter',
    ],
    ...(version >= 90000 ? ['pxStackBase'] : []),
    ...(version >= 100500 && settings.recordStackHighAddress ? ['pxTopOfStack', 'pxEndOfStack'] : []),
    'usStackHighWaterMark',
  ];
  const lengthType = debug
    .variableNamed('rtosTypes')
    ?.type.members?.find(({ name }) => name === 'messageLength')?.type.target;
  const task = found('pcTaskName', 'tskTaskControlBlock', 'xSTATIC_TCB');
  return {
    sizes: task ? { task: task.sizeBytes } : {},
    task: task ?? Struct.ofWords(['uxPriority', 'pxStack', 'pcTaskName'], 4 + 2 * itemBytes),
    taskStatus: found('xHandle', 'xTASK_STATUS') ?? Struct.ofWords(status),
    coRoutine: Struct.ofWords(['uxPriority', 'uxIndex', 'uxState'], 4 + 2 * itemBytes),
    queueCountOffset: 16 + 2 * listBytes,
    messageLengthBytes: lengthType?.sizeBytes ?? 4,
  };
}
