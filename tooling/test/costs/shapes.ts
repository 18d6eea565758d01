// The paths that many calls share, under the names that the measurements give them.
import { FOREVER, type Operation, type Steps, type Ticks } from '@rtos/core';
import { type Action, HIGH, LOW, type Path, type Rig } from './rig';

export type Paths = Record<string, Path>;

/** A call that can wait, and what lets it succeed. */
export interface Waiting {
  readonly attempt: (wait: Ticks) => Operation<unknown>;
  readonly allow: Action;
}

/** A call, and the wait that it would end. */
export interface Waking {
  readonly act: Action;
  readonly wait: (rig: Rig) => Operation<unknown>;
}

export type Setup<Made> = (rig: Rig) => Operation<Made>;

export const of = (call: string, paths: Paths): Paths =>
  Object.fromEntries(Object.entries(paths).map(([name, path]) => [`${call}: ${name}`, path]));

/** Measures one call on something that has just been made. */
export const on = <Made>(
  setup: Setup<Made>,
  call: (made: Made, rig: Rig, units: number) => Operation<unknown>,
): Path =>
  function* (rig, units): Steps {
    const made = yield* setup(rig);
    yield* rig.time(() => call(made, rig, units));
  };

export const inISR =
  (path: Path): Path =>
  (rig, units) => {
    const time = rig.time.bind(rig);
    rig.time = (...actions) => {
      rig.time = time;
      return rig.timeInInterrupt(...actions) as Steps;
    };
    return path(rig, units);
  };

export function waits(call: string, setup: Setup<Waiting>): Paths {
  const after = (wait: Ticks, allowed: 'never' | 'before' | 'later'): Path =>
    function* (rig): Steps {
      const { attempt, allow } = yield* setup(rig);
      if (allowed === 'before') yield* allow();
      if (allowed === 'later') yield* rig.task(LOW, allow);
      yield* rig.time(() => attempt(wait));
    };
  return of(call, {
    'fails at once': after(0, 'never'),
    'succeeds at once': after(0, 'before'),
    'succeeds at once, timeout given': after(5, 'before'),
    'blocks without timeout, woken': after(FOREVER, 'later'),
    'blocks with timeout, woken': after(5, 'later'),
    'times out': after(2, 'never'),
  });
}

/** With a waiter of that priority, or with none. */
export const waking = (setup: Setup<Waking>, priority?: number): Path =>
  function* (rig): Steps {
    const { act, wait } = yield* setup(rig);
    if (priority !== undefined) yield* rig.waiter(priority, () => wait(rig));
    yield* rig.time(act);
  };

export const wakes = (call: string, setup: Setup<Waking>): Paths =>
  of(call, {
    'no task waiting': waking(setup),
    'wakes a task, switches': waking(setup, HIGH),
    'wakes a task, switches (PendSV runs twice)': waking(setup, HIGH),
    'wakes a task, no switch': waking(setup, LOW),
  });

export const wakesFromISR = (call: string, setup: Setup<Waking>): Paths =>
  of(call, {
    'no task waiting': inISR(waking(setup)),
    'succeeds at once': inISR(waking(setup)),
    'wakes a more urgent task': inISR(waking(setup, HIGH)),
    'wakes a task that is not more urgent': inISR(waking(setup, LOW)),
  });

/** What `setup` makes, put to some use. */
export const using = <Made, Use>(setup: Setup<Made>, use: (made: Made, rig: Rig) => Use): Setup<Use> =>
  function* (rig): Steps<Use> {
    return use(yield* setup(rig), rig);
  };

export const getter = (call: string, guard: 'none' | 'critical' | 'isr'): Paths => ({
  [`${call}: returns`]: (rig) => rig.time(() => rig.rtos.query(call, guard, undefined, () => 0)),
});

export function* times(count: number, action: Action): Steps {
  for (let index = 0; index < count; index++) yield* action();
}
