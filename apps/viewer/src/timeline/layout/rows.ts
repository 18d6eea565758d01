import type { Id } from '@rtos/core';
import { lastAtMost } from '@rtos/trace';
import { type Arrangement, PINNED } from './arrangement';
import type { Lane, Section } from './lanes';

export const RULER_HEIGHT = 26;

const HEADING_HEIGHT = 20;
const LANE_HEIGHTS: Readonly<Record<Lane['kind'], number>> = {
  processor: 28,
  task: 24,
  interrupt: 20,
  stretch: 20,
  moments: 20,
  level: 26,
  load: 30,
};
/** Pinned lanes that would take more of the pane than this scroll with the others. */
const MOST_PINNED_SHARE = 0.6;

/** A section's heading, or one of its lanes. `top` is on the canvas. */
export interface Row {
  readonly top: number;
  readonly height: number;
  readonly section: Section;
  readonly lane?: Lane;
  readonly isFixed: boolean;
}

/** Stacks the lanes of the sections that are not folded, below the ruler. */
export class Rows {
  readonly height: number = RULER_HEIGHT;
  /** Where the rows that do not scroll end. */
  readonly fixedHeight: number = RULER_HEIGHT;
  private readonly rows: Row[] = [];
  private readonly tops: Float64Array;
  private readonly byId = new Map<Id, Row>();

  constructor(sections: readonly Section[], { folded, heights }: Arrangement, paneHeight: number) {
    for (const section of sections) {
      const isPinned = section.title === PINNED;
      const lanes = folded.includes(section.title) ? [] : section.lanes;
      for (const lane of isPinned ? lanes : [undefined, ...lanes]) {
        const height = lane ? (heights.get(lane.name) ?? LANE_HEIGHTS[lane.kind]) : HEADING_HEIGHT;
        const isFixed = isPinned && this.height + height <= paneHeight * MOST_PINNED_SHARE;
        const row = { top: this.height, height, section, lane, isFixed };
        this.rows.push(row);
        this.height += height;
        if (isFixed) this.fixedHeight = this.height;
        for (const id of lane?.ids ?? []) this.byId.set(id, row);
      }
    }
    this.tops = Float64Array.from(this.rows, ({ top }) => top);
  }

  at(y: number, scrollTop: number): Row | undefined {
    const top = y < this.fixedHeight ? y : y + scrollTop;
    return top < this.height ? this.rows[lastAtMost(this.tops, top)] : undefined;
  }

  /** The rows in view, where they are once scrolled. The fixed ones come last, as they cover the others. */
  inView(scrollTop: number, paneHeight: number): Row[] {
    const from = Math.max(0, lastAtMost(this.tops, this.fixedHeight + scrollTop));
    const scrolling = this.rows.slice(from, lastAtMost(this.tops, scrollTop + paneHeight) + 1);
    const fixed = this.rows.slice(0, lastAtMost(this.tops, this.fixedHeight - 1) + 1);
    return [...scrolling.filter(({ isFixed }) => !isFixed).map((row) => scrolled(row, scrollTop)), ...fixed];
  }

  of(id: Id, scrollTop: number): Row | undefined {
    const row = this.byId.get(id);
    return row && scrolled(row, scrollTop);
  }
}

function scrolled(row: Row, scrollTop: number): Row {
  return row.isFixed ? row : { ...row, top: row.top - Math.round(scrollTop) };
}
