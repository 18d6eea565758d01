import type { Address, Explanation } from '@rtos/core';
import { explainRefusal } from '@rtos/cortex-m';
import { explainLockedStack, REGION_NAMES, type TaskProtection } from '@rtos/port-cortex-m3-mpu';
import type { Kernel } from '@rtos/scheduler';
import type { CoreFault } from '@rtos/thumb';
import { contains } from '../image/memory-map';
import type { Attachment } from '../kernel';
import type { Machine } from '../machine/machine';

/** A push, or a frame, that starts this near the stack pointer is the stack's own growth. */
const NEAR_SP_BYTES = 128;
const SYSTEM_CONTROL_PAGE = 0xe000_e000 >>> 12;

/** What lies at an address, for messages. */
export function ownerOf(machine: Machine, kernel: Kernel, address: Address): string | undefined {
  for (const task of machine.tasks.values()) {
    if (contains(task.stack, address)) return `the stack of task "${task.name}"`;
    if (contains({ address: task.address, size: kernel.sizes.task }, address))
      return `the control block of task "${task.name}"`;
  }
  const name = machine.elf.debug.placeAt(address, 1)?.name ?? machine.image.functionAt(address);
  return kernel.ownerOf(address) ?? (name && `"${name}"`);
}

function explain(
  machine: Machine,
  kernel: Kernel,
  { pc, address = pc, access = 'read' }: CoreFault,
): Explanation {
  const { core, cpu, hardware } = machine;
  const isFrame = access.endsWith('stacking');
  const task = isFrame || core.ipsr === 0 ? machine.tasks.get(cpu.threadId) : undefined;
  const protection = kernel.processor.protection as TaskProtection | undefined;
  const regionNames = protection && REGION_NAMES;
  const call =
    access === 'execute' ? protection?.refusalOf(machine.image.functionAt(address) ?? '') : undefined;
  if (call) return { ...call, numbers: { address } };
  if (task && regionNames && contains(task.stack, address)) {
    const locked = explainLockedStack(task.name, address, hardware.mpu.regionAt(address));
    return { ...locked, source: cpu.thread.origin, backtrace: [] };
  }
  const explanation = explainRefusal(hardware.mpu, {
    address,
    access: access === 'read' || access === 'execute' ? access : access === 'unstacking' ? 'read' : 'write',
    isPrivileged: task ? (core.control & 1) === 0 : core.isPrivileged,
    actor: task ? { kind: 'task', name: task.name } : cpu.actor,
    owner: ownerOf(machine, kernel, address),
    regionNames,
  });
  const sp = isFrame ? core.psp : core.sp;
  const hasOverflowed =
    task && address < task.stack.address && (sp < task.stack.address || sp - address <= NEAR_SP_BYTES);
  if (!hasOverflowed) return explanation;
  return {
    ...explanation,
    message: `${explanation.message} Its stack of ${task.stack.size} bytes has overflowed.`,
    fix: 'Give the task a deeper stack, or move its large local variables off it.',
  };
}

/** Says who lacked which right, and to whose memory, when the MPU or the core's registers refuse an access. */
export const explainProtection: Attachment = (machine, { kernel }) => {
  const others = machine.explainFault;
  machine.explainFault = (fault) => {
    // With no MPU, only the default map refuses anything: a jump to where there can be no code.
    if (fault.kind === 'protection' && !machine.hardware.mpu.isEnabled)
      return others({ ...fault, kind: 'bus' });
    const lacksPrivilege =
      fault.kind === 'bus' &&
      !machine.core.isPrivileged &&
      (fault.address ?? 0) >>> 12 === SYSTEM_CONTROL_PAGE;
    if (fault.kind !== 'protection' && !lacksPrivilege) return others(fault);
    return { code: 'memory-protection', ...explain(machine, kernel, fault) };
  };
};
