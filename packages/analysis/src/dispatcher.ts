import type { Bus, EventHandlers } from '@rtos/bus';
import type { Cycles, EventType, RtosEvent } from '@rtos/core';
import type { Subscription } from 'rxjs';
import type { RunState } from './state/run-state';
import type { Watcher } from './watcher';

type Listener = (event: RtosEvent) => void;

/** Passes a run's events to the watchers, in their order, and keeps the state's time. */
export class Dispatcher {
  private dormant: readonly Watcher[];
  private timePasses: (cycles: Cycles) => void = () => {};
  private subscription: Subscription | undefined = undefined;

  /** One function that met every shape of event would be slow to read `at`, so the busiest types each have their own. */
  private readonly busiest: EventHandlers = {
    callStarted: ({ at }) => this.keepTime(at),
    taskReady: ({ at }) => this.keepTime(at),
    taskBlocked: ({ at }) => this.keepTime(at),
    taskSwitched: ({ at }) => this.keepTime(at),
    interruptPended: ({ at }) => this.keepTime(at),
    interruptEntered: ({ at }) => this.keepTime(at),
    interruptExited: ({ at }) => this.keepTime(at),
    sent: ({ at }) => this.keepTime(at),
    received: ({ at }) => this.keepTime(at),
    maskChanged: ({ at }) => this.keepTime(at),
    suspensionChanged: ({ at }) => this.keepTime(at),
    switchRequested: ({ at }) => this.keepTime(at),
    periodEnded: ({ at }) => this.keepTime(at),
  };

  constructor(
    private readonly bus: Bus,
    private readonly state: RunState,
    private readonly watchers: readonly Watcher[],
  ) {
    this.dormant = watchers.filter(({ isNeeded }) => isNeeded?.() === false);
    this.subscribe();
  }

  leave(): void {
    this.subscription?.unsubscribe();
  }

  private subscribe(): void {
    const { watchers } = this;
    const awake = watchers.filter((watcher) => !this.dormant.includes(watcher));
    const handlers: Partial<Record<EventType, Listener>> = {};
    for (const type of new Set(watchers.flatMap(({ on }) => Object.keys(on) as EventType[]))) {
      const listenersOf = (some: readonly Watcher[]): Listener[] =>
        some.flatMap(({ on }) => (on[type] as Listener | undefined) ?? []);
      const keepTime = this.busiest[type] as Listener | undefined;
      handlers[type] = inTurn(
        keepTime
          ? [keepTime, ...listenersOf(awake)]
          : [({ at }) => this.keepTime(at), ...listenersOf(watchers), () => this.wakeTheNeeded()],
      );
    }
    this.timePasses = inTurn(awake.flatMap(({ timePasses }) => timePasses ?? []));
    this.leave();
    this.subscription = this.bus.handle(handlers);
  }

  private wakeTheNeeded(): void {
    if (this.subscription?.closed || !this.dormant.some(({ isNeeded }) => isNeeded?.())) return;
    this.dormant = this.dormant.filter(({ isNeeded }) => !isNeeded?.());
    this.subscribe();
  }

  private keepTime(at: Cycles): void {
    if (at !== this.state.now) this.moveClockTo(at);
  }

  private moveClockTo(at: Cycles): void {
    const { state } = this;
    // A trace may begin in the middle of a run.
    if (Number.isNaN(state.now)) return state.beginAt(at);
    this.timePasses(at - state.now);
    state.passTimeTo(at);
  }
}

/** V8 inlines a listener that has a name of its own, and never one that it takes from an array. */
function inTurn<Given>(listeners: readonly ((given: Given) => void)[]): (given: Given) => void {
  const [first, second, third, fourth, fifth, sixth, ...rest] = listeners;
  const others = rest.length > 1 ? inTurn(rest) : rest[0];
  return (given) => {
    first?.(given);
    second?.(given);
    third?.(given);
    fourth?.(given);
    fifth?.(given);
    sixth?.(given);
    others?.(given);
  };
}
