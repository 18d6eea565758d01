// Wrappers V1 pass on whatever pointers they are given, and the kernel then uses them with its own privilege. So a task can
// reach through the kernel what the MPU would refuse it, and nothing on a device would tell.
import { C_HEADERS } from '@rtos/c-api/calls';
import type { Address, MemoryAccess } from '@rtos/core';
import { formatAddress } from '@rtos/memory';
import { ownerOf } from '../../checks/memory-protection';
import type { ServedRun } from '../served-run';

/** The call's argument of that name. */
type Arguments = (name: string) => number;

interface Pointer {
  readonly name: string;
  readonly type: string;
  readonly access: MemoryAccess;
}

/** The kernel only keeps these, or hands them back. */
const OPAQUE = /^void \*(parameter|value|id|first|group)$/;

function bytesBehind({ name, type }: Pointer, argument: Arguments, run: ServedRun): number {
  const { sizes } = run.kernel;
  if (name === 'item') return run.queue(argument('queue')).handle.controlBlock.itemSize;
  if (name === 'data' || name === 'text') return argument('bytes');
  if (name === 'name') return 1;
  if (name === 'stack') return 4 * argument('stackDepth');
  if (name === 'storage') return argument('size') || argument('length') * (argument('itemSize') || 4);
  const byType: Record<string, number> = {
    TaskStatus_t: run.structs.taskStatus.sizeBytes * (name === 'statuses' ? argument('length') : 1),
    TickType_t: run.tickBytes,
    TimeOut_t: 8,
    StaticTask_t: sizes.task,
    StaticQueue_t: sizes.queue,
    StaticEventGroup_t: sizes.eventGroup,
    StaticStreamBuffer_t: sizes.streamBuffer,
  };
  return byType[type] ?? 4;
}

/** Warns, once for each place, when an unprivileged task gives one function a pointer beyond its own rights. */
export class PointerCheck {
  private readonly names: readonly string[];
  private readonly pointers: readonly Pointer[];
  private readonly reported = new Set<Address>();

  constructor(
    private readonly run: ServedRun,
    functionName: string,
  ) {
    const { prototype = '' } =
      C_HEADERS.flatMap(({ functions }) => functions).find(({ name }) => name === functionName) ?? {};
    const parameters = prototype.slice(prototype.indexOf('(') + 1, -1).split(', ');
    this.names = parameters.map((text) => /\w*$/.exec(text)?.[0] ?? '');
    this.pointers = parameters.flatMap((text) => {
      const [, isConstant, type, name = ''] = /^(const )?(\w+) \*(\w+)$/.exec(text) ?? [];
      return type === undefined || OPAQUE.test(text)
        ? []
        : [{ name, type, access: isConstant ? 'read' : 'write' }];
    });
  }

  check(args: readonly number[]): void {
    const { core, hardware } = this.run.machine;
    const argument: Arguments = (name) => args[this.names.indexOf(name)] ?? 0;
    for (const pointer of this.pointers) {
      const address = argument(pointer.name);
      if (address === 0 || this.reported.has(core.lr)) continue;
      const bytes = bytesBehind(pointer, argument, this.run);
      const refused = hardware.mpu.firstRefused(address, bytes, pointer.access, false);
      if (refused !== undefined) this.warn(pointer, { address, bytes, refused });
    }
  }

  private warn({ access }: Pointer, numbers: { address: Address; bytes: number; refused: Address }): void {
    const { machine, callName, kernel } = this.run;
    const { address, bytes, refused } = numbers;
    const { name } = machine.cpu.actor;
    const owner = ownerOf(machine, kernel, refused);
    const where = refused === address ? 'there' : `from ${formatAddress(refused)} on`;
    this.reported.add(machine.core.lr);
    machine.warn('unchecked-pointer', {
      message:
        `Task "${name}" had ${callName} ${access} ${bytes} bytes at ${formatAddress(address)}, but has no right to ${access} ${where}${owner ? `, in ${owner}` : ''}. ` +
        'The call runs with privilege and does not check, so the MPU does not stop it.',
      fix: "Give the kernel only pointers into the task's own stack and regions.",
      objects: [name],
      numbers,
    });
  }
}
