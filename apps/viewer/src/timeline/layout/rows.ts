import type { Id } from '@rtos/core';
import { lastAtMost } from '@rtos/trace';
import type { Lane, Section } from './lanes';

export const RULER_HEIGHT = 26;

const HEADING_HEIGHT = 20;
const LANE_HEIGHTS: Readonly<Record<Lane['kind'], number>> = {
  task: 26,
  interrupt: 20,
  hold: 20,
  level: 26,
  load: 32,
};

/** A section's heading, or one of its lanes. `top` is measured from the first row. */
export interface Row {
  readonly top: number;
  readonly height: number;
  readonly section: Section;
  readonly lane?: Lane;
}

/** Stacks the lanes of the sections that are not folded. */
export class Rows {
  readonly height: number = 0;
  private readonly rows: Row[] = [];
  private readonly tops: Float64Array;
  private readonly byId = new Map<Id, Row>();

  constructor(sections: readonly Section[], folded: ReadonlySet<string>) {
    for (const section of sections) {
      for (const lane of [undefined, ...(folded.has(section.title) ? [] : section.lanes)]) {
        const row = {
          top: this.height,
          height: lane ? LANE_HEIGHTS[lane.kind] : HEADING_HEIGHT,
          section,
          lane,
        };
        this.rows.push(row);
        this.height += row.height;
        for (const id of lane?.ids ?? []) this.byId.set(id, row);
      }
    }
    this.tops = Float64Array.from(this.rows, ({ top }) => top);
  }

  at(y: number): Row | undefined {
    return y < this.height ? this.rows[lastAtMost(this.tops, y)] : undefined;
  }

  between(top: number, bottom: number): Row[] {
    return this.rows.slice(Math.max(0, lastAtMost(this.tops, top)), lastAtMost(this.tops, bottom) + 1);
  }

  of(id: Id): Row | undefined {
    return this.byId.get(id);
  }
}
