import type { Actor, Address, Explanation, MemoryAccess, ProtectedRegion } from '@rtos/core';
import { formatAddress, formatRegion } from '@rtos/memory';
import type { Mpu } from './mpu';
import { covers } from './mpu-region';
import { isPrivatePeripheral } from './registers';

/** An access that was refused, and what the hardware cannot know about it. */
export interface Refusal {
  readonly address: Address;
  readonly access: MemoryAccess;
  readonly isPrivileged: boolean;
  readonly actor: Actor | undefined;
  /** What lies at the address, such as `the stack of task "motor"`. */
  readonly owner?: string;
  /** What each region is for, by its number. */
  readonly regionNames?: Readonly<Record<number, string>>;
}

const VERBS: Readonly<Record<MemoryAccess, string>> = { read: 'read', write: 'write to', execute: 'execute' };

function rightsInWords(rights: string): string {
  const words = [...rights].map((letter) => (letter === 'r' ? 'read' : letter === 'w' ? 'write' : 'execute'));
  return words.length === 0 ? 'do nothing' : `only ${words.join(' and ')}`;
}

/** The words of a `memory-protection` fault: who, where and whose, by which region, and the right that was lacking. */
export function explainRefusal(mpu: Mpu, refusal: Refusal): Explanation {
  const { address, access, actor, owner } = refusal;
  const who =
    actor && actor.kind !== 'main'
      ? `${actor.kind === 'task' ? 'Task' : 'Interrupt'} "${actor.name}"`
      : 'The program';
  const region = isPrivatePeripheral(address) ? undefined : mpu.regionAt(address);
  const { reason, fix } = region ? byRegion(region, refusal) : byNoRegion(mpu, refusal);
  return {
    message: `${who} tried to ${VERBS[access]} ${formatAddress(address)}${owner ? `, in ${owner}` : ''}, and has no right to ${access} there. ${reason}`,
    fix: `Mend the ${access === 'execute' ? 'jump' : 'pointer or index'} if it strayed. If it is meant, ${fix}.`,
    objects: actor ? [actor.name] : [],
    numbers: region ? { address, region: region.number } : { address },
  };
}

interface Reason {
  readonly reason: string;
  readonly fix: string;
}

function describe({ number, address, size }: ProtectedRegion, { regionNames }: Refusal): string {
  const name = regionNames?.[number];
  return `region ${number} (${name ? `${name}, ` : ''}${formatRegion({ address, size })})`;
}

function byRegion(region: ProtectedRegion, refusal: Refusal): Reason {
  const { isPrivileged, access } = refusal;
  const rights = rightsInWords(isPrivileged ? region.privileged : region.unprivileged);
  const isKeptForPrivileged = !isPrivileged && region.unprivileged === '' && region.privileged !== '';
  return {
    reason: `The MPU's ${describe(region, refusal)} lets ${isPrivileged ? 'privileged' : 'unprivileged'} code ${rights}.`,
    fix: isKeptForPrivileged
      ? 'move what it needs out of that region, or make the task privileged'
      : `give that region the right to ${access}`,
  };
}

function byNoRegion(mpu: Mpu, refusal: Refusal): Reason {
  const { address, isPrivileged, access } = refusal;
  if (access === 'execute' && (isPrivatePeripheral(address) || (isPrivileged && mpu.hasBackground)))
    return {
      reason: "The core's own memory map lets nothing be executed there.",
      fix: 'put the code in flash or RAM',
    };
  if (isPrivatePeripheral(address))
    return {
      reason: "The core's registers are for privileged code alone.",
      fix: 'do it in a privileged task',
    };
  const distanceTo = (region: ProtectedRegion): number =>
    Math.max(region.address - address, address - (region.address + region.size - 1));
  const nearest = mpu.regions.toSorted((a, b) => distanceTo(a) - distanceTo(b) || a.size - b.size)[0];
  const background = isPrivileged ? ', and PRIVDEFENA is clear' : '';
  return {
    reason: `No region of the MPU covers it${background}.${nearest ? neighbourNote(nearest, refusal) : ''}`,
    fix: `give it a region there with the right to ${access}`,
  };
}

/** A near miss usually tells what strayed. */
function neighbourNote(region: ProtectedRegion, refusal: Refusal): string {
  const offset = refusal.address - region.address;
  const name = describe(region, refusal);
  if (covers({ ...region, disabledSubregions: 0 }, refusal.address))
    return ` It is in a disabled subregion of ${name}.`;
  if (offset < -256 || offset >= region.size + 256) return '';
  if (offset < 0) return ` It is ${-offset} bytes below ${name}.`;
  return offset === region.size
    ? ` It is the first byte after ${name}.`
    : ` It is ${offset - region.size} bytes past the end of ${name}.`;
}
