import { type Emitters, EVENT_TYPES, type EventType, type RtosEvent, silentEmitters } from '@rtos/core';
import { Observable, Subscription, throwError } from 'rxjs';

type Listener = (event: RtosEvent) => void;
type Route = readonly [type: EventType, listener: Listener];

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
  private readonly routes = new Map<EventType, readonly Route[]>();

  /** The sending side. */
  readonly emit: Emitters = this.emitters;
  /** Every event. */
  readonly events$: Observable<RtosEvent> = this.on(...EVENT_TYPES);

  /** Events of the given types. Only these are built on its account. */
  on<Type extends EventType>(...types: Type[]): Observable<RtosEvent<Type>> {
    const distinct = [...new Set(types)];
    const events = new Observable<RtosEvent>((subscriber) => {
      const listener: Listener = (event) => subscriber.next(event);
      return this.listen(distinct.map((type) => [type, listener]));
    });
    return events as Observable<RtosEvent<Type>>;
  }

  /** Subscribes each handler to its own type of event. With no observable in between, this is the quicker way. */
  handle(handlers: EventHandlers): Subscription {
    const routes = EVENT_TYPES.filter((type) => handlers[type]).map((type): Route => [
      type,
      handlers[type] as Listener,
    ]);
    return new Subscription(this.listen(routes));
  }

  /** Sends an event that is already built, such as one from a trace. */
  publish(event: RtosEvent): void {
    this.emitters[event.type]?.(event);
  }

  /** Gives the function that undoes it. */
  private listen(routes: readonly Route[]): () => void {
    for (const route of routes) this.connect(route[0], [...(this.routes.get(route[0]) ?? []), route]);
    return () => {
      for (const route of routes)
        this.connect(route[0], this.routes.get(route[0])?.filter((other) => other !== route) ?? []);
    };
  }

  private connect(type: EventType, routes: readonly Route[]): void {
    this.routes.set(type, routes);
    const listeners = routes.map(([, listener]) => shielded(listener));
    this.emitters[type] =
      listeners.length <= 1 ? listeners[0] : (event) => listeners.forEach((listener) => listener(event));
  }
}

function shielded(listener: Listener): Listener {
  return (event) => {
    try {
      listener(event);
    } catch (error) {
      // With no one to handle it, RxJS reports it in its usual way.
      throwError(() => error).subscribe();
    }
  };
}
