import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { TASK_STATES } from '@rtos/timeline';
import { describe, expect, it, onTestFinished } from 'vitest';
import { lacks } from '../../../tooling/test/tools';
import { AWKWARD_NAMES, renamedTour, smallDesign, tour, traceOf } from '../../../tooling/test/traces';
import { toVcd } from './index';

const textOf = (trace) => [...toVcd(trace)].join('');

/** Each signal's changes as `[time, value]`, under its full name. */
function parse(text) {
  const [definitions, dump] = text.split('$enddefinitions');
  const signals = {};
  const byCode = new Map();
  const path = [];
  for (const [keyword, , name, code, variable] of definitions
    .split('\n')
    .map((line) => line.trim().split(/\s+/))) {
    if (keyword === '$scope') path.push(name);
    if (keyword === '$upscope') path.pop();
    if (keyword === '$var') byCode.set(code, (signals[[...path.slice(1), variable].join('.')] = []));
  }
  let time;
  for (const line of dump.split('\n')) {
    const [, kind, digits, code] = /^([br])(\S+) (\S+)$/.exec(line) ?? /^()([01x])(\S+)$/.exec(line) ?? [];
    if (line.startsWith('#')) time = Number(line.slice(1));
    if (code)
      byCode.get(code).push([time, kind === 'r' ? Number(Number(digits).toFixed(9)) : parseInt(digits, 2)]);
  }
  return signals;
}

describe('toVcd', () => {
  it('shows what the state says at every time', () => {
    const trace = traceOf(tour);
    const signals = parse(textOf(trace));
    for (let time = 0; time <= trace.end; time += 7) {
      const { tasks, interrupts, objects, heap, schedulerSuspension } = trace.stateAt(time);
      const expected = Object.fromEntries([
        ...tasks.flatMap(({ name, state, priority }) => [
          [`tasks.${name.replace(' ', '_')}.state`, TASK_STATES.indexOf(state)],
          [`tasks.${name.replace(' ', '_')}.running`, Number(state === 'running')],
          [`tasks.${name.replace(' ', '_')}.priority`, priority],
        ]),
        ...interrupts.map(({ name, active }) => [`interrupts.${name}.active`, Number(active)]),
        ...objects.map(({ name, level }) => [`objects.${name}`, level]),
        ['heap.free_bytes', heap.freeBlocks.reduce((sum, { size }) => sum + size, 0)],
        ['kernel.scheduler_suspended', Math.sign(schedulerSuspension)],
      ]);
      const shown = Object.keys(expected).map((name) => [
        name,
        signals[name].findLast(([at]) => at <= time)[1],
      ]);
      expect(Object.fromEntries(shown), `at ${time}`).toEqual(expected);
    }
  });

  it('counts what takes no time', () => {
    const signals = parse(
      textOf(
        traceOf(
          smallDesign(4500, function* (rtos) {
            yield* rtos.createTask({ name: 'blink', priority: 1 }, function* () {
              for (;;) yield* rtos.delay(3);
            });
          }),
        ),
      ),
    );
    expect(signals['tasks.blink.runs']).toEqual([
      [0, 1],
      [3000, 2],
    ]);
    expect(signals['interrupts.SysTick.entries']).toEqual(
      [0, 1, 2, 3, 4].map((count) => [count * 1000, count]),
    );
    expect(signals['tasks.IDLE.running']).toEqual([[0, 1]]);
  });

  it.each([
    [1e6, '1 us', '#72'],
    [8e6, '1 ns', '#9000'],
    [1e8, '10 ns', '#72'],
    [72e6, '100 ps', '#10000'],
  ])('at %i Hz counts in %s', (cpuClockHz, unit, end) => {
    const text = textOf(traceOf(smallDesign(72, function* () {}, { settings: { cpuClockHz } })));
    expect(text).toContain(`$timescale ${unit} $end`);
    expect(text.trim().split('\n').at(-1)).toBe(end);
  });

  it('gives every signal a plain name of its own', () => {
    const names = Object.keys(parse(textOf(renamedTour(AWKWARD_NAMES))));
    expect(names).toHaveLength(Object.keys(parse(textOf(traceOf(tour)))).length);
    for (const name of names) expect(name).toMatch(/^\w+(\.[a-z_]\w*){1,2}$/i);
  });

  it.skipIf(lacks('vcd2fst'))("comes through GTKWave's converters unchanged", () => {
    const folder = mkdtempSync(join(tmpdir(), 'rtos-vcd-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [vcd, fst] = [join(folder, 'run.vcd'), join(folder, 'run.fst')];
    for (const trace of [traceOf(tour), traceOf(tour, { keepLast: 150 }), renamedTour(AWKWARD_NAMES)]) {
      writeFileSync(vcd, textOf(trace));
      execFileSync('vcd2fst', [vcd, fst]);
      expect(parse(String(execFileSync('fst2vcd', [fst])))).toEqual(parse(textOf(trace)));
    }
  });
});
