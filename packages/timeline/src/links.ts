import { type Id, NO_ID, type ObjectKind, type RtosEvent } from '@rtos/core';
import type { Link } from './model';

type Tally = { -readonly [Name in keyof Link]: Link[Name] };

/** Counts who sends to, receives from, waits on and wakes whom. What a timer's callback does is the timer's doing. */
export class LinkBuilder {
  private readonly links = new Map<Id, Map<Id, Tally>>();
  private readonly objects = new Map<Id, { readonly kind: ObjectKind; level: number }>();
  /** While a timer's callback runs: the timer task, and the timer. */
  private callback: readonly [task: Id, timer: Id] | undefined = undefined;
  /** By task, the link that it last waited on. */
  private readonly waits = new Map<Id, Tally>();
  /** A buffer wakes its task by a notification, which is no link of its own. */
  private readonly onBuffers = new Set<Id>();

  add(event: RtosEvent, index: number, running: Id): void {
    const actor = this.callback?.[0] === running ? this.callback[1] : running;
    switch (event.type) {
      case 'objectCreated':
        return void this.objects.set(event.object, { kind: event.kind, level: event.level });
      case 'callbackStarted':
        return void (this.callback = event.object === NO_ID ? undefined : [running, event.object]);
      case 'callbackEnded':
        return void (this.callback = undefined);
      case 'sent':
        return void (this.isMutex(event.object) || this.link(actor, event.object, 'send', index).count++);
      case 'bitsSet':
        return void this.link(actor, event.object, 'send', index).count++;
      case 'sendFailed':
        return void (this.isMutex(event.object) || this.link(actor, event.object, 'send', index).failures++);
      case 'received':
        return void this.link(event.object, actor, 'receive', index).count++;
      case 'levelChanged':
        return this.changeLevel(event, index, actor);
      case 'taskBlocked':
        return this.wait(event, index);
      case 'taskNotified':
        return void (this.onBuffers.has(event.task) || this.link(actor, event.task, 'notify', index).count++);
      case 'taskReady':
      case 'taskWakePending':
        return this.wake(event, index, actor);
    }
  }

  finish(): Link[] {
    return [...this.links.values()].flatMap((links) => [...links.values()]);
  }

  private changeLevel({ object: id, level }: RtosEvent<'levelChanged'>, index: number, actor: Id): void {
    const object = this.objects.get(id);
    if (!object?.kind.endsWith('buffer')) return;
    if (level > object.level) this.link(actor, id, 'send', index).count++;
    else if (level < object.level) this.link(id, actor, 'receive', index).count++;
    object.level = level;
  }

  private wait({ task, object, reason }: RtosEvent<'taskBlocked'>, index: number): void {
    if (object === NO_ID || reason === 'timers') return;
    const link =
      reason === 'send' ? this.link(task, object, 'send', index) : this.link(object, task, 'receive', index);
    link.waits++;
    this.waits.set(task, link);
    if (this.objects.get(object)?.kind.endsWith('buffer')) this.onBuffers.add(task);
  }

  private wake({ task, cause }: RtosEvent<'taskReady' | 'taskWakePending'>, index: number, actor: Id): void {
    const link = this.waits.get(task);
    if (link && cause === 'signalled') link.wakes++;
    if (cause === 'resumed' || cause === 'aborted') this.link(actor, task, 'resume', index).count++;
    this.waits.delete(task);
    this.onBuffers.delete(task);
  }

  private isMutex(id: Id): boolean {
    return this.objects.get(id)?.kind.endsWith('mutex') === true;
  }

  private link(from: Id, to: Id, kind: Link['kind'], event: number): Tally {
    let links = this.links.get(from);
    if (!links) this.links.set(from, (links = new Map()));
    // One task can both notify and resume another.
    const key = kind === 'resume' ? -to : to;
    let link = links.get(key);
    if (!link) links.set(key, (link = { from, to, kind, event, count: 0, waits: 0, wakes: 0, failures: 0 }));
    return link;
  }
}
