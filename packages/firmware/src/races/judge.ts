import { extentAt } from '../checks/names';
import type { Checker } from '../checks/checker';
import { overlap } from '../image/memory-map';
import { type Access, changes, statementOf } from './access';
import { checksItsCopy, dependsOn, followsDirectly } from './rerun';

/** `first` and `second` belong together, and `intrusion` came between them. */
export interface Race {
  readonly kind: 'lost-update' | 'torn-read' | 'torn-write';
  readonly first: Access;
  readonly intrusion: Access;
  readonly second: Access;
}

/** What a task or a handler did just before it lost the processor, and what others have done to those bytes since. */
export interface Interruption {
  before: readonly Access[];
  readonly intrusions: Access[];
}

/** Judges the access that the interrupted code is now making. It is a race only if no order of the two could give the result. */
export function raceOf(checker: Checker, interruption: Interruption, second: Access): Race | undefined {
  const { before, intrusions } = interruption;
  const lastAt = before.findLastIndex((each) => overlap(each, second));
  const last = before[lastAt];
  const update =
    second.isWrite && last && !last.isWrite ? lostUpdate(checker, interruption, last, second) : undefined;
  return update ?? tornAccess(checker, { before: before.slice(lastAt + 1), intrusions }, second);
}

function lostUpdate(
  { machine }: Checker,
  { intrusions }: Interruption,
  first: Access,
  second: Access,
): Race | undefined {
  const intrusion = intrusions.findLast(
    (each) => changes(each) && overlap(each, first) && overlap(each, second),
  );
  if (intrusion === undefined || !isUsersAccess(machine, first)) return undefined;
  const newer =
    first.size === second.size
      ? second.previous
      : machine.memory.read(first.address, first.size as 1 | 2 | 4);
  return dependsOn(machine, first, newer) ? { kind: 'lost-update', first, intrusion, second } : undefined;
}

function tornAccess(
  checker: Checker,
  { before, intrusions }: Interruption,
  second: Access,
): Race | undefined {
  const { machine } = checker;
  const { isWrite } = second;
  const conflictWith = (part: Access): Access | undefined =>
    isWrite && !changes(part)
      ? undefined
      : intrusions.findLast((each) => overlap(each, part) && (isWrite || changes(each)));
  const intrusion = conflictWith(second);
  const first = intrusion && before.findLast((each) => each.isWrite === isWrite && conflictWith(each));
  if (!intrusion || !first) return undefined;

  const [one, other] = [first, second].map((each) => statementOf(machine, each));
  const extent = extentAt(checker, first.address);
  const isOneVariable = extent !== undefined && extent.address === extentAt(checker, second.address)?.address;
  if (!isOneVariable || one === undefined || one.line !== other?.line || one.file !== other.file)
    return undefined;
  if (!followsDirectly(machine, first, second)) return undefined;
  const wasSeenAndChanged = (address: number): boolean =>
    address !== second.address &&
    intrusions.some((each) => changes(each) && each.address === address) &&
    before.some((seen) => seen.address === address);
  if (!isWrite && checksItsCopy(machine, first, wasSeenAndChanged)) return undefined;
  return { kind: isWrite ? 'torn-write' : 'torn-read', first, intrusion, second };
}

/** Without lines, whatever is not named as the kernel's or the C library's functions are. */
function isUsersAccess(machine: Checker['machine'], access: Access): boolean {
  if (machine.elf.debug.present) return statementOf(machine, access) !== undefined;
  const symbol = machine.elf.symbols.functionAt(access.pc);
  return (
    symbol !== undefined &&
    !machine.image.landmarks.has(symbol.address) &&
    !/^(_|prv|(v|ux)List)/.test(symbol.name)
  );
}
