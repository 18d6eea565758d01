import type { Cycles, Id, Region, RtosEvent } from '@rtos/core';
import type { Timeline } from './model';
import { SeriesTable } from './series-table';
import type { Moment } from './span-table';

interface ObjectLevels {
  readonly creation: RtosEvent<'objectCreated'>;
  readonly level: SeriesTable;
  deletedAt?: Cycles;
}

/** The series for each object's level, and for the heap. */
export class LevelBuilder {
  private readonly objects = new Map<Id, ObjectLevels>();
  private heap: RtosEvent<'heapCreated'> | undefined = undefined;
  private readonly freeBytes = new SeriesTable();
  private readonly largestFreeBytes = new SeriesTable();
  private readonly fragmentation = new SeriesTable();

  addObject(moment: Moment, creation: RtosEvent<'objectCreated'>): void {
    this.objects.set(creation.object, { creation, level: new SeriesTable() });
    this.setLevel(moment, creation.object, creation.level);
  }

  setLevel(moment: Moment, object: Id, level: number): void {
    this.objects.get(object)?.level.set(moment, level);
  }

  deleteObject({ object, at }: RtosEvent<'objectDeleted'>): void {
    const levels = this.objects.get(object);
    if (levels) levels.deletedAt = at;
  }

  addHeap(moment: Moment, creation: RtosEvent<'heapCreated'>): void {
    this.heap = creation;
    this.setFreeBlocks(moment, creation.freeBlocks);
  }

  setFreeBlocks(moment: Moment, blocks: readonly Region[]): void {
    let total = 0;
    let largest = 0;
    for (const { size } of blocks) {
      total += size;
      largest = Math.max(largest, size);
    }
    this.freeBytes.set(moment, total);
    this.largestFreeBytes.set(moment, largest);
    this.fragmentation.set(moment, total === 0 ? 0 : 1 - largest / total);
  }

  finish(): Pick<Timeline, 'objects' | 'heap'> {
    const { heap } = this;
    return {
      objects: [...this.objects].map(([id, { creation, level, deletedAt }]) => {
        const { name, kind, capacity } = creation;
        return { id, name, kind, capacity, level: level.finish(), deletedAt };
      }),
      heap: heap && {
        name: heap.name,
        totalBytes: heap.regions.reduce((bytes, { size }) => bytes + size, 0),
        freeBytes: this.freeBytes.finish(),
        largestFreeBytes: this.largestFreeBytes.finish(),
        fragmentation: this.fragmentation.finish(),
      },
    };
  }
}
