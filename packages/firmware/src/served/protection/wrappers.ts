import { PRIVILEGE_BIT } from '@rtos/c-api';
import type { Steps } from '@rtos/core';
import type { ServedRun } from '../served-run';
import type { Answer, Service } from '../service';
import { PROTECTION_COSTS } from './costs';
import { PointerCheck } from './pointer-check';
import type { ServedProtection } from './served-protection';

/** Of `xTaskCreate` and its static form. */
const PRIORITY_ARGUMENT = 4;

/** Does what the function's `MPU_` wrapper does: for an unprivileged caller, it raises privilege for the length of the call. */
export function wrapped(name: string, service: Service, protection: ServedProtection): Service {
  if (!protection.hasWrapper(name)) return service;
  let pointers: PointerCheck | undefined;

  function* wrapper(run: ServedRun, ...args: number[]): Steps<Answer> {
    const { isPrivileged } = protection;
    const costs = PROTECTION_COSTS[run.file.level];
    if (!isPrivileged) {
      (pointers ??= new PointerCheck(run, name)).check(args);
      if (name.startsWith('xTaskCreate'))
        args[PRIORITY_ARGUMENT] = (args[PRIORITY_ARGUMENT] ?? 0) % PRIVILEGE_BIT;
      protection.setThreadPrivilege(true);
    }
    const answer = yield* service(run, ...args);
    if (run.machine.cpu.spend(costs.wrapper + (isPrivileged ? 0 : costs.raising))) yield;
    if (!isPrivileged) protection.setThreadPrivilege(false);
    return answer;
  }

  // A service's length says how many arguments to fetch for it.
  return Object.defineProperty(wrapper, 'length', { value: service.length });
}
