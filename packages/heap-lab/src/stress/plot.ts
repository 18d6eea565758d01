import { formatCount } from '@rtos/text';
import { nice, ticks } from 'd3-array';
import type { StressHistory, StressSample } from './history';
import type { StressCase } from './stress-case';

const WIDTH = 800;
const HEIGHT = 600;
const LEFT = 70;
const RIGHT = 770;
const PANEL_HEIGHT = 190;
const TICK_COUNT = 4;
/** Told apart with any kind of colour vision. */
const COLOURS = ['#d55e00', '#0072b2', '#009e73', '#cc79a7'];

interface Panel {
  readonly title: string;
  readonly top: number;
  readonly valueOf: (sample: StressSample) => number;
}

const PANELS: readonly Panel[] = [
  { title: 'Number of free blocks', top: 100, valueOf: (sample) => sample.freeBlockCount },
  { title: 'Mean size of a free block, in bytes', top: 355, valueOf: (sample) => sample.meanFreeBlockBytes },
];

const rounded = (value: number): string => value.toFixed(1);
const colourOf = (index: number): string => COLOURS[index % COLOURS.length] ?? 'black';

/** Plots the free lists of several schemes in one case, as an SVG document. */
export function plotStress(histories: readonly StressHistory[], stressCase: StressCase): string {
  const { minBlock, maxBlock, minFree, maxFree, seed } = stressCase;
  const title = `Blocks of ${formatCount(minBlock)} to ${formatCount(maxBlock)} bytes, ${formatCount(minFree)} to ${formatCount(maxFree)} bytes free, seed ${seed}`;
  const last = Math.max(10, ...histories.map(({ samples }) => samples.at(-1)?.iteration ?? 0));
  const legend = histories.map(({ scheme, failedAt }, index) => {
    const outcome = failedAt === null ? 'passes' : `fails at iteration ${formatCount(failedAt)} (●)`;
    return text(
      LEFT + index * 280,
      54,
      `${scheme} ${outcome}`,
      `fill="${colourOf(index)}" font-weight="bold"`,
    );
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13" role="img">`,
    `<title>${escaped(title)}</title>`,
    '<rect width="100%" height="100%" fill="white"/>',
    text(LEFT, 30, title, 'font-size="16" font-weight="bold"'),
    ...legend,
    ...PANELS.flatMap((panel) => drawPanel(panel, histories, Math.ceil(Math.log10(last)))),
    text((LEFT + RIGHT) / 2, HEIGHT - 12, 'Iteration (logarithmic)', 'text-anchor="middle"'),
    '</svg>\n',
  ].join('\n');
}

function drawPanel(
  { title, top, valueOf }: Panel,
  histories: readonly StressHistory[],
  decades: number,
): string[] {
  const bottom = top + PANEL_HEIGHT;
  const [, highest] = nice(
    0,
    Math.max(TICK_COUNT, ...histories.flatMap(({ samples }) => samples.map(valueOf))),
    TICK_COUNT,
  );
  const xOf = (iteration: number): number => LEFT + ((RIGHT - LEFT) * Math.log10(iteration)) / decades;
  const yOf = (value: number): number => bottom - (PANEL_HEIGHT * value) / highest;
  const rule = (path: string): string => `<path d="${path}" stroke="#ddd"/>`;

  const rows = ticks(0, highest, TICK_COUNT).flatMap((value) => [
    rule(`M${LEFT} ${rounded(yOf(value))}H${RIGHT}`),
    text(LEFT - 8, yOf(value) + 4, formatCount(value), 'text-anchor="end"'),
  ]);
  const columns = Array.from({ length: decades + 1 }, (_, decade) => 10 ** decade).flatMap((iteration) => [
    rule(`M${rounded(xOf(iteration))} ${top}V${bottom}`),
    text(xOf(iteration), bottom + 18, formatCount(iteration), 'text-anchor="middle"'),
  ]);
  const curves = histories.flatMap(({ samples, failedAt }, index) => {
    const points = samples.map((sample) => [xOf(sample.iteration), yOf(valueOf(sample))].map(rounded));
    const [x, y] = points.at(-1) ?? [];
    const curve = `<polyline points="${points.join(' ')}" fill="none" stroke="${colourOf(index)}" stroke-width="1.5"/>`;
    return failedAt === null
      ? [curve]
      : [curve, `<circle cx="${x}" cy="${y}" r="4" fill="${colourOf(index)}"/>`];
  });
  return [text(LEFT, top - 12, title, 'font-weight="bold"'), ...rows, ...columns, ...curves];
}

function text(x: number, y: number, content: string, attributes: string): string {
  return `<text x="${rounded(x)}" y="${rounded(y)}" ${attributes}>${escaped(content)}</text>`;
}

function escaped(content: string): string {
  return content.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}
