import type { Cycles } from '@rtos/core';
import { oneLine } from '@rtos/text';
import type { Scale } from '../layout/scale';

const COLOURS = [
  'surface',
  'sunken',
  'line',
  'grid',
  'text',
  'muted',
  'accent',
  'running',
  'on-running',
  'idle',
  'ready',
  'on-ready',
  'blocked',
  'inherited',
  'interrupt',
  'hold',
  'level',
  'level-fill',
  'heap',
  'heap-fill',
  'running-fill',
  'warning',
  'fault',
] as const;

export type Colour = (typeof COLOURS)[number];
export type Palette = Readonly<Record<Colour, string>>;

/** The canvas takes its colours from the style sheet. */
export function readPalette(): Palette {
  const style = getComputedStyle(document.documentElement);
  return Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`)])) as Palette;
}

/** A horizontal strip of the canvas. */
export interface Band {
  readonly top: number;
  readonly height: number;
}

export const inset = ({ top, height }: Band, by: number): Band => ({
  top: top + by,
  height: height - 2 * by,
});
export const middleOf = ({ top, height }: Band): number => top + height / 2;

export const FONT = '500 11px Inter, system-ui, sans-serif';
const LEAST_LABEL_PX = 30;
const LABEL_PADDING_PX = 5;
const LEAST_BAR_PX = 4;

/** The few shapes that all lanes are made of. */
export class Painter {
  private colour: Colour | undefined = undefined;
  private readonly textWidths = new Map<string, number>();

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly palette: Palette,
    readonly scale: Scale,
  ) {
    context.font = FONT;
    context.textBaseline = 'middle';
  }

  /** Setting a colour costs more than filling a rectangle, so it is set only when it changes. */
  use(colour: Colour): CanvasRenderingContext2D {
    if (colour !== this.colour) this.context.fillStyle = this.palette[(this.colour = colour)];
    return this.context;
  }

  box(colour: Colour, left: number, right: number, { top, height }: Band): void {
    this.use(colour).fillRect(left, top, Math.max(1, right - left), height);
  }

  across(colour: Colour, band: Band): void {
    this.box(colour, 0, this.scale.width, band);
  }

  faded(opacity: number, draw: () => void): void {
    this.context.globalAlpha = opacity;
    draw();
    this.context.globalAlpha = 1;
  }

  triangle(colour: Colour, x: number, baseY: number, tipY: number, halfWidth: number): void {
    const context = this.use(colour);
    context.beginPath();
    context.moveTo(x - halfWidth, baseY);
    context.lineTo(x + halfWidth, baseY);
    context.lineTo(x, tipY);
    context.fill();
  }

  widthOf(text: string): number {
    let width = this.textWidths.get(text);
    if (width === undefined) this.textWidths.set(text, (width = this.context.measureText(text).width));
    return width;
  }

  text(colour: Colour, text: string, x: number, band: Band): void {
    this.use(colour).fillText(text, x, middleOf(band) + 0.5);
  }

  /** Writes the first of the wordings that fits in the part of a box that is in view. */
  label(
    colour: Colour,
    left: number,
    right: number,
    band: Band,
    wordings: () => string[],
    backing?: Colour,
  ): void {
    const x = Math.max(0, left) + LABEL_PADDING_PX;
    const room = Math.min(right, this.scale.width) - x - LABEL_PADDING_PX;
    if (room < LEAST_LABEL_PX - 2 * LABEL_PADDING_PX) return;
    const text = wordings()
      .map(oneLine)
      .find((each) => this.widthOf(each) <= room);
    if (text === undefined) return;
    if (backing) this.box(backing, x - 2, x + this.widthOf(text) + 3, band);
    this.text(colour, text, x, band);
  }

  /**
   * For when there is more than a pixel can show: a bar for each short stretch, as high as its share from 0 to 1.
   * The stretches are fixed in time and a power of two long, so bars hold still in a pan or a zoom. Any share above 0
   * can be seen.
   */
  bars(
    colour: Colour,
    band: Band,
    shareOf: (from: Cycles, to: Cycles) => number,
    cycles: Cycles = 2 ** Math.ceil(Math.log2(LEAST_BAR_PX * this.scale.cyclesPerPx)),
  ): void {
    const { scale } = this;
    const context = this.use(colour);
    const bottom = band.top + band.height;
    const last = Math.ceil(scale.to / cycles);
    let [left, height] = [0, 0];
    for (let bar = Math.floor(scale.from / cycles); bar <= last; bar++) {
      const share = bar < last ? shareOf(bar * cycles, (bar + 1) * cycles) : 0;
      const next = share > 0 ? Math.max(2, Math.round(share * band.height)) : 0;
      if (next === height) continue;
      const x = scale.x(bar * cycles);
      if (height > 0) context.fillRect(left, bottom - height, x - left, height);
      left = x;
      height = next;
    }
  }

  /** Whether that many things in view are too many to draw one by one. */
  isCrowdedBy({ from, to }: { from: number; to: number }): boolean {
    return to - from > this.scale.width / LEAST_BAR_PX;
  }
}
