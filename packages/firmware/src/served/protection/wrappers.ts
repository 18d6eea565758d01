import { PRIVILEGE_BIT } from '@rtos/c-api';
import type { Steps } from '@rtos/core';
import type { ServedRun } from '../served-run';
import type { Answer, Service } from '../service';
import { PointerCheck } from './pointer-check';
import type { ServedProtection } from './served-protection';

/** Of `xTaskCreate` and its static form. */
const PRIORITY_ARGUMENT = 4;

/** Does what the function's `MPU_` wrapper does for an unprivileged caller: raises privilege for the length of the call. */
export function wrapped(name: string, service: Service, protection: ServedProtection): Service {
  let pointers: PointerCheck | undefined;

  function* raised(run: ServedRun, args: number[]): Steps<Answer> {
    (pointers ??= new PointerCheck(run, name)).check(args);
    if (name.startsWith('xTaskCreate'))
      args[PRIORITY_ARGUMENT] = (args[PRIORITY_ARGUMENT] ?? 0) % PRIVILEGE_BIT;
    protection.setThreadPrivilege(true);
    const answer = yield* service(run, ...args);
    protection.setThreadPrivilege(false);
    return answer;
  }

  const wrapper: Service = (run, ...args) =>
    protection.isPrivileged ? service(run, ...args) : raised(run, args);
  // A service's length says how many arguments to fetch for it.
  return Object.defineProperty(wrapper, 'length', { value: service.length });
}
