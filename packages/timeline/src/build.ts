import { type Cycles, type Id, MAIN_ID, NO_ID, type RtosEvent } from '@rtos/core';
import { Replay, type TaskStatus } from '@rtos/replay';
import { readTrace, type Trace } from '@rtos/trace';
import { AnnotationBuilder } from './annotations';
import { ConsoleBuilder } from './console';
import { InstantTable } from './instant-table';
import { InterruptLaneBuilder } from './interrupt-lane';
import { LevelBuilder } from './levels';
import { LinkBuilder } from './links';
import { cpuLoadSeries } from './load';
import type { Timeline } from './model';
import { ProcessorBuilder } from './processor';
import { TaskLaneBuilder } from './task-lane';
import { WakeBuilder } from './wakes';

const MAIN_RUNNING: TaskStatus = {
  state: 'running',
  priority: 0,
  basePriority: 0,
  reason: undefined,
  object: NO_ID,
  wakePending: false,
};

/** Lays a trace out for drawing, in one pass over its events. */
export function buildTimeline(trace: Trace): Timeline {
  const builder = new TimelineBuilder(trace.header.recapEvents);
  for (const event of trace.events()) builder.add(event);
  return builder.finish(trace);
}

/** `readTrace` and `buildTimeline` together, which is sooner done. */
export function readTimeline(bytes: Uint8Array): { trace: Trace; timeline: Timeline } {
  let builder = new TimelineBuilder(0);
  const trace = readTrace(bytes, {
    listen({ recapEvents }) {
      builder = new TimelineBuilder(recapEvents);
      return (event) => builder.add(event);
    },
  });
  return { trace, timeline: builder.finish(trace) };
}

/** It stands for the `Moment` of the event in hand, too. */
class TimelineBuilder {
  at: Cycles = 0;
  index: number = -1;

  private readonly replay = new Replay();
  private readonly tasks = new Map<Id, TaskLaneBuilder>();
  private readonly interrupts = new Map<Id, InterruptLaneBuilder>();
  private readonly processor = new ProcessorBuilder();
  private readonly wakes = new WakeBuilder();
  private readonly levels = new LevelBuilder();
  private readonly links = new LinkBuilder();
  private readonly annotations = new AnnotationBuilder();
  private readonly console = new ConsoleBuilder();
  private readonly assumptions = new InstantTable();
  private readonly regionChanges = new InstantTable();
  private readonly arrays: RtosEvent<'arrayReserved'>[] = [];
  private readonly variations: RtosEvent<'varied'>[] = [];
  private firmware: Timeline['firmware'] = undefined;
  private tick: InterruptLaneBuilder | undefined = undefined;
  private spinEndsAt: Cycles | undefined = undefined;
  private idle: Id = NO_ID;
  private thread: Id = NO_ID;

  constructor(private readonly recapEvents: number) {
    this.tasks.set(MAIN_ID, new TaskLaneBuilder({ id: MAIN_ID, name: 'main', role: 'main', priority: 0 }));
  }

  add(event: RtosEvent): void {
    const { replay, recapEvents, at: previousAt } = this;
    if (this.spinEndsAt !== undefined) this.endSpin(Math.min(this.spinEndsAt, event.at));
    this.at = event.at;
    this.index++;
    if ((event.type === 'taskReady' || event.type === 'taskWakePending') && this.index >= recapEvents) {
      const before = replay.statusOf(event.task);
      if (before) this.wakes.wake(this, replay.actor, event.task, event.cause, before);
    }
    if (this.index >= recapEvents || event.type === 'objectCreated')
      this.links.add(event, this.index, replay.actor);
    replay.apply(event);
    this.draw(event, previousAt);
    if (this.index === Math.max(0, recapEvents - 1)) this.changeThread();
  }

  finish(trace: Trace): Timeline {
    const { start, end, reset } = trace;
    const processor = this.processor.finish(end);
    return {
      ...{ start, end, cpuClockHz: reset.settings.cpuClockHz },
      tasks: [...this.tasks.values()].map((lane) => lane.finish(end)),
      interrupts: [...this.interrupts.values()].map((lane) => lane.finish(end)),
      ...processor,
      cpuLoad: cpuLoadSeries(trace, processor.cpu),
      wakes: this.wakes.finish(),
      ...this.levels.finish(),
      links: this.links.finish(),
      ...this.annotations.finish(end),
      variations: this.variations,
      firmware: this.firmware,
      console: this.console.finish(),
      assumptions: this.assumptions.finish(),
      regionChanges: this.regionChanges.finish(),
      arrays: this.arrays,
    };
  }

  private draw(event: RtosEvent, previousAt: Cycles): void {
    switch (event.type) {
      case 'taskCreated':
        return this.addTask(event);
      case 'taskReady':
      case 'taskWakePending':
      case 'taskBlocked':
      case 'taskSuspended':
      case 'taskDeleted':
      case 'taskRemoved':
      case 'priorityChanged':
        return this.updateTask(event.task);
      case 'taskSwitched':
      case 'schedulerEnded':
        return this.changeThread();

      case 'interruptConnected':
        return this.addInterrupt(event);
      case 'interruptConfigured':
        return this.interrupts.get(event.interrupt)?.setPriority(event.priority);
      case 'interruptPended':
        return this.interrupts.get(event.interrupt)?.pend(event.at);
      case 'interruptCleared':
        return this.interrupts.get(event.interrupt)?.clear();
      case 'interruptLost':
        return this.interrupts.get(event.interrupt)?.lose(this);
      case 'interruptEntered':
        this.interrupts.get(event.interrupt)?.enter(this, this.replay.handlers.length - 1);
        return this.changeActor();
      case 'interruptExited':
        this.interrupts.get(event.interrupt)?.exit(event.at);
        return this.changeActor();
      case 'ticksSkipped':
        return this.tick?.skip(event, this.index, previousAt);
      case 'maskChanged':
        return this.processor.mask(this, event);
      case 'suspensionChanged':
        return this.processor.suspend(this, event.depth);

      case 'objectCreated':
        return this.levels.addObject(this, event);
      case 'objectDeleted':
        return this.levels.deleteObject(event);
      case 'sent':
      case 'received':
      case 'levelChanged':
        return this.levels.setLevel(this, event.object, event.level);
      case 'lockChanged':
        return this.wakes.noteLock(event, this.replay.actor);
      case 'heapCreated':
        return this.levels.addHeap(this, event);
      case 'allocated':
      case 'allocationFailed':
      case 'freed':
      case 'heapCleared':
        return this.levels.setFreeBlocks(this, event.freeBlocks);

      case 'firmwareLoaded':
        return void (this.firmware = event);
      case 'printed':
        return this.console.print(this, this.replay.actor, event.text);
      case 'assumed':
        return this.assumptions.add(this);
      case 'regionsChanged':
        return this.regionChanges.add(this);
      case 'arrayReserved':
        return void this.arrays.push(event);
      case 'sleepChanged':
        this.processor.setActivity(this.replay.actor, event.asleep ? 'asleep' : 'working');
        return this.changeActor();
      case 'spun':
        this.spinEndsAt = event.at + event.cycles;
        this.processor.setActivity(this.replay.actor, 'spinning');
        return this.changeActor();

      case 'varied':
        return void this.variations.push(event);
      case 'valueLogged':
        return this.annotations.log(this, event);
      case 'marked':
        return this.annotations.mark(this, event.name);
      case 'intervalStarted':
        return this.annotations.start(this, event.name, this.replay.actor);
      case 'intervalEnded':
        return this.annotations.end(this, event.name, this.replay.actor);
    }
  }

  private addTask({ task: id, name, role, priority }: RtosEvent<'taskCreated'>): void {
    if (role === 'idle') this.idle = id;
    this.tasks.set(id, new TaskLaneBuilder({ id, name, role, priority }));
  }

  private addInterrupt(connection: RtosEvent<'interruptConnected'>): void {
    const lane = new InterruptLaneBuilder(connection);
    this.interrupts.set(connection.interrupt, lane);
    if (connection.role === 'tick') this.tick = lane;
  }

  private updateTask(id: Id): void {
    const { replay } = this;
    const status = id !== MAIN_ID ? replay.statusOf(id) : replay.thread === id ? MAIN_RUNNING : undefined;
    this.tasks.get(id)?.update(this, status);
  }

  private changeThread(): void {
    const previous = this.thread;
    this.thread = this.replay.thread;
    this.updateTask(previous);
    this.updateTask(this.thread);
    this.wakes.noteRun(this.thread, this.at);
    this.changeActor();
  }

  private endSpin(at: Cycles): void {
    this.spinEndsAt = undefined;
    this.at = at;
    this.processor.setActivity(NO_ID, 'working');
    this.changeActor();
  }

  private changeActor(): void {
    const { actor } = this.replay;
    this.processor.run(this, actor, actor === this.idle);
  }
}
