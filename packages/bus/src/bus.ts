import { type Emitters, EVENT_TYPES, type EventType, type RtosEvent, silentEmitters } from '@rtos/core';
import { Observable, type Subscriber, Subscription } from 'rxjs';

type Listener = (event: RtosEvent) => void;

/** A function for each kind of event that an observer cares about. */
export type EventHandlers = { readonly [Type in EventType]?: (event: RtosEvent<Type>) => void };

/**
 * Carries events from a system to its observers, synchronously and in order. An observer that throws is reported the
 * way that RxJS reports it, later and elsewhere, so it cannot change the run.
 *
 * @example
 * system.bus.on('taskSwitched').subscribe(({ at, task }) => console.log(at, task));
 */
export class Bus {
  private readonly emitters: Record<EventType, Listener | undefined> = silentEmitters();
  private readonly subscribers = new Map<EventType, readonly Subscriber<RtosEvent>[]>();

  /** The sending side. */
  readonly emit: Emitters = this.emitters;
  /** Every event. */
  readonly events$: Observable<RtosEvent> = this.on(...EVENT_TYPES);

  /** Events of the given types. Only these are built on its account. */
  on<Type extends EventType>(...types: Type[]): Observable<RtosEvent<Type>> {
    const distinct = new Set(types);
    const events = new Observable<RtosEvent>((subscriber) => {
      for (const type of distinct) this.route(type, [...this.subscribersOf(type), subscriber]);
      return () => {
        for (const type of distinct) {
          const others = this.subscribersOf(type).filter((other) => other !== subscriber);
          this.route(type, others);
        }
      };
    });
    return events as Observable<RtosEvent<Type>>;
  }

  /** Subscribes each handler to its own type of event. */
  handle(handlers: EventHandlers): Subscription {
    const all = new Subscription();
    for (const type of EVENT_TYPES) {
      const handler = handlers[type] as Listener | undefined;
      if (handler) all.add(this.on<EventType>(type).subscribe(handler));
    }
    return all;
  }

  /** Sends an event that is already built, such as one from a trace. */
  publish(event: RtosEvent): void {
    this.emitters[event.type]?.(event);
  }

  private subscribersOf(type: EventType): readonly Subscriber<RtosEvent>[] {
    return this.subscribers.get(type) ?? [];
  }

  private route(type: EventType, subscribers: readonly Subscriber<RtosEvent>[]): void {
    this.subscribers.set(type, subscribers);
    const deliver: Listener = (event) => {
      for (const subscriber of subscribers) subscriber.next(event);
    };
    this.emitters[type] = subscribers.length > 0 ? deliver : undefined;
  }
}
