import type { Bus } from '@rtos/bus';
import { type Cycles, type Id, MAIN_ID } from '@rtos/core';

const SLOTS = 1024;
/** Beyond this many names, the rest share one lane. */
const MOST_LANES = 48;

/** When one task or interrupt had the processor. Tasks of one name share a lane. */
export interface Lane {
  readonly name: string;
  readonly kind: 'main' | 'task' | 'interrupt';
  readonly priority: number;
  /** Cycles in each slot of time. */
  readonly busy: Float64Array;
  /** 1 where it ran, if only for no time. */
  readonly ran: Uint8Array;
}

/** Gathers a timeline in fixed memory: when the run outgrows the slots, each comes to stand for twice the time. */
export class Occupancy {
  slotCycles: Cycles = 1;
  private readonly byName = new Map<string, Lane>();
  private readonly byId = new Map<Id, Lane>();
  private readonly preempted: Lane[] = [];
  private thread: Lane = this.laneFor(MAIN_ID, 'main', 'main', 0);
  private since: Cycles = 0;

  constructor(bus: Bus) {
    bus.handle({
      taskCreated: ({ task, name, priority }) => this.laneFor(task, 'task', name, priority),
      taskRemoved: ({ task }) => this.byId.delete(task),
      interruptConnected: ({ interrupt, name, priority }) =>
        this.laneFor(interrupt, 'interrupt', name, priority),
      taskSwitched: ({ at, task }) => this.switchTo(at, task),
      schedulerEnded: ({ at }) => this.switchTo(at, MAIN_ID),
      interruptEntered: ({ at, interrupt }) => {
        this.charge(at);
        this.preempted.push(this.byId.get(interrupt) as Lane);
      },
      interruptExited: ({ at }) => {
        this.charge(at);
        this.preempted.pop();
      },
      stopped: ({ at }) => this.charge(at),
    });
  }

  get lanes(): Lane[] {
    return [...this.byName.values()];
  }

  private switchTo(at: Cycles, id: Id): void {
    this.charge(at);
    this.thread = this.byId.get(id) as Lane;
  }

  private charge(until: Cycles): void {
    while (until >= SLOTS * this.slotCycles) this.halveResolution();
    const { preempted, slotCycles } = this;
    const { busy, ran } = preempted.length > 0 ? (preempted[preempted.length - 1] as Lane) : this.thread;
    let slot = Math.floor(this.since / slotCycles);
    ran[slot] = 1;
    for (; this.since < until; slot++) {
      const end = Math.min(until, (slot + 1) * slotCycles);
      busy[slot] = (busy[slot] as number) + end - this.since;
      ran[slot] = 1;
      this.since = end;
    }
  }

  private halveResolution(): void {
    for (const { busy, ran } of this.byName.values()) {
      for (let slot = 0; slot < SLOTS; slot++) {
        busy[slot] = (busy[2 * slot] ?? 0) + (busy[2 * slot + 1] ?? 0);
        ran[slot] = (ran[2 * slot] ?? 0) | (ran[2 * slot + 1] ?? 0);
      }
    }
    this.slotCycles *= 2;
  }

  private laneFor(id: Id, kind: Lane['kind'], ownName: string, priority: number): Lane {
    const fits = this.byName.size < MOST_LANES || this.byName.has(`${kind} ${ownName}`) || ownName === 'IDLE';
    const name = fits ? ownName : `other ${kind}s`;
    const lane = this.byName.get(`${kind} ${name}`) ?? {
      name,
      kind,
      priority,
      busy: new Float64Array(SLOTS),
      ran: new Uint8Array(SLOTS),
    };
    this.byName.set(`${kind} ${name}`, lane);
    this.byId.set(id, lane);
    return lane;
  }
}
