import type { CompileUnit, DataType, ElfFile, ElfSymbol } from '@rtos/elf';
import { symbolNamed } from '../image/symbols';

/** Each control block's names in DWARF: its own, and that of its static twin, which outlives it in some files. */
const TYPE_NAMES = {
  task: ['TCB_t', 'tskTCB', 'tskTaskControlBlock', 'StaticTask_t'],
  queue: ['Queue_t', 'xQUEUE', 'QueueDefinition', 'StaticQueue_t'],
  eventGroup: ['EventGroupDef_t', 'xEventGroupDefinition', 'EventGroup_t', 'StaticEventGroup_t'],
  timer: ['tmrTimerControl', 'xTIMER', 'StaticTimer_t'],
  timerCommand: ['tmrTimerQueueMessage', 'DaemonTaskMessage_t'],
  streamBuffer: ['StreamBufferDef_t', 'xSTREAM_BUFFER', 'StaticStreamBuffer_t'],
  coRoutine: ['corCoRoutineControlBlock'],
  taskStatus: ['xTASK_STATUS'],
} as const;

export type KernelStruct = keyof typeof TYPE_NAMES;

export const KERNEL_STRUCTS = Object.keys(TYPE_NAMES) as readonly KernelStruct[];

/** The questions about an ELF file that telling its kernel takes. */
export class KernelFile {
  constructor(readonly elf: ElfFile) {}

  symbol(name: string): ElfSymbol | undefined {
    return symbolNamed(this.elf, name);
  }

  /** The first of `names` that is linked. */
  firstOf(...names: readonly string[]): string | undefined {
    return names.find((name) => this.symbol(name));
  }

  sizeOf(variable: string): number | undefined {
    return this.symbol(variable)?.sizeBytes || undefined;
  }

  /** A symbol's size may include padding, if the file left it out. */
  get tickBytes(): number | undefined {
    const sizeBytes = this.sizeOf('xTickCount');
    return sizeBytes === 4 ? sizeBytes : (this.elf.debug.typeNamed('TickType_t')?.sizeBytes ?? sizeBytes);
  }

  struct(which: KernelStruct): DataType | undefined {
    for (const name of TYPE_NAMES[which]) {
      const type = this.elf.debug.typeNamed(name);
      if (type?.sizeBytes) return type;
    }
    return undefined;
  }

  /** The members by name. Undefined if the file has only the static twin, whose members are dummies. */
  members(which: KernelStruct): ReadonlyMap<string, DataType> | undefined {
    const type = this.struct(which);
    if (!type?.members || type.name.startsWith('Static')) return undefined;
    return new Map(type.members.map((member) => [member.name, member.type]));
  }

  unitOf(...functions: readonly string[]): CompileUnit | undefined {
    for (const name of functions) {
      const symbol = this.symbol(name);
      const unit =
        symbol && (this.elf.debug.unitAt(symbol.address) ?? this.elf.debug.functionNamed(name)?.unit);
      if (unit) return unit;
    }
    return undefined;
  }

  /** That of `tasks.c`. */
  get kernelUnit(): CompileUnit | undefined {
    return this.unitOf('vTaskSwitchContext', 'xTaskIncrementTick', 'vTaskStartScheduler');
  }
}
