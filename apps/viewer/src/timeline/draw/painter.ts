import type { Cycles } from '@rtos/core';
import { oneLine } from '@rtos/text';
import { clamp, type Range } from '../layout/range';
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
  'spinning',
  'asleep',
  'value',
  'value-fill',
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
const LEAST_LABELLED_PX = 10;
const LABEL_PADDING_PX = 5;
const LEAST_BAR_PX = 4;

/** A share too small for a pixel is drawn one pixel high, and no paler than this. */
const FAINTEST = 0.6;

interface LabelStyle {
  readonly backing?: Colour;
  /** Without this, a lane says each thing once. */
  readonly repeats?: boolean;
  /** A wording that does not fit is cut short. */
  readonly cuts?: boolean;
}

/** The few shapes that all lanes are made of. */
export class Painter {
  /** How long a bar is. Bars are fixed in time and a power of two long, so they hold still in a pan or a zoom. */
  readonly barCycles: Cycles;
  /** What is being drawn, in time and in pixels. Shapes end at its edges. */
  private part: Range;
  private left: number = -Infinity;
  private right: number = Infinity;
  private readonly said = new Set<string>();
  private colour: Colour | undefined = undefined;
  private readonly textWidths = new Map<string, number>();

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly palette: Palette,
    readonly scale: Scale,
    /** The time that the trace covers. */
    readonly whole: Range,
  ) {
    this.barCycles = 2 ** Math.ceil(Math.log2(LEAST_BAR_PX * scale.cyclesPerPx));
    this.part = scale;
    context.font = FONT;
    context.textBaseline = 'middle';
  }

  /** Setting a colour costs more than filling a rectangle, so it is set only when it changes. */
  use(colour: Colour): CanvasRenderingContext2D {
    if (colour !== this.colour) this.context.fillStyle = this.palette[(this.colour = colour)];
    return this.context;
  }

  box(colour: Colour, left: number, right: number, { top, height }: Band): void {
    const from = Math.max(left, this.left);
    if (from <= this.right && right >= this.left)
      this.use(colour).fillRect(from, top, Math.max(1, Math.min(right, this.right) - from), height);
  }

  within(part: Range, draw: () => void): void {
    [this.part, this.left, this.right] = [part, this.scale.x(part.from), this.scale.x(part.to)];
    draw();
    [this.part, this.left, this.right] = [this.scale, -Infinity, Infinity];
  }

  /** Lets what was said in the last lane be said again. */
  startLane(): void {
    this.said.clear();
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

  /** It points to the right. */
  arrowHead(colour: Colour, x: number, y: number): void {
    const context = this.use(colour);
    context.beginPath();
    context.moveTo(x - 6, y - 3.5);
    context.lineTo(x - 6, y + 3.5);
    context.lineTo(x, y);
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
    { backing, repeats, cuts }: LabelStyle = {},
  ): void {
    const x = Math.max(0, left, this.left) + LABEL_PADDING_PX;
    const room = Math.min(right, this.right, this.scale.width) - x - LABEL_PADDING_PX;
    if (room < LEAST_LABEL_PX - 2 * LABEL_PADDING_PX || band.height < LEAST_LABELLED_PX) return;
    const texts = wordings().map(oneLine);
    const [fullest = ''] = texts;
    if (!repeats && this.said.has(fullest)) return;
    const text =
      texts.find((each) => this.widthOf(each) <= room) ?? (cuts ? this.cut(fullest, room) : undefined);
    if (text === undefined) return;
    this.said.add(fullest);
    if (backing) this.box(backing, x - 2, x + this.widthOf(text) + 3, band);
    this.text(colour, text, x, band);
  }

  /** For when there is more than a pixel can show: a bar for each short stretch, as high as its share from 0 to 1. */
  bars(
    colour: Colour,
    band: Band,
    shareOf: (from: Cycles, to: Cycles) => number,
    cycles: Cycles = this.barCycles,
  ): void {
    const { scale, part, whole } = this;
    const context = this.use(colour);
    const bottom = band.top + band.height;
    const last = Math.ceil(part.to / cycles);
    let [left, height] = [0, 0];
    for (let bar = Math.floor(part.from / cycles); bar <= last; bar++) {
      const [from, to] = [Math.max(bar * cycles, whole.from), Math.min((bar + 1) * cycles, whole.to)];
      const share = bar < last && to > from ? shareOf(from, to) : 0;
      // The canvas shades the last pixel by how much of it is covered, so the ink is true to an eighth of one.
      const next = share > 0 ? Math.max(FAINTEST, Math.round(share * band.height * 8) / 8) : 0;
      if (next === height) continue;
      const x = clamp(scale.x(bar * cycles), this.left, this.right);
      if (height > 0) context.fillRect(left, bottom - height, x - left, height);
      left = x;
      height = next;
    }
  }

  private cut(text: string, room: number): string | undefined {
    const kept = Math.floor((text.length * room) / this.widthOf(text)) - 3;
    return kept > 3 ? `${text.slice(0, kept)}…` : undefined;
  }
}
