import { expect, test } from 'vitest';
import { formatFinding } from './format';

const finding = {
  code: 'lost-tick',
  severity: 'warning',
  at: 1300,
  who: { kind: 'task', name: 'flash' },
  source: { file: '/home/board.yaml', line: 14 },
  message: 'It was masked for as long as 2.000 ms in all.',
  cause: { at: 5, who: { kind: 'main', name: 'main' }, action: 'did it' },
  fix: 'Stop.',
  count: 1200,
};

test('wraps the text, and keeps a number with its unit', () => {
  expect(
    formatFinding(finding, { cpuClockHz: 1e6, columns: 37, showFile: (file) => file.slice(6) }).split('\n'),
  ).toEqual([
    'warning lost-tick at 1.300 ms, in task "flash" (board.yaml:14), 1,200 times in all',
    '  It was masked for as long as',
    '  2.000 ms in all.',
    '  Earlier, at 5.000 µs, main did it.',
    '  Stop.',
  ]);
});

test('gives cycles when the clock is not known', () => {
  expect(formatFinding(finding)).toContain('at cycle 1300');
});

test('a name cannot command the terminal or start a line', () => {
  const name = '\x1b[2J\nfault';
  const text = formatFinding({ ...finding, who: { kind: 'task', name }, message: name, cause: undefined });
  expect(text).not.toContain('\x1b');
  expect(text.split('\n').slice(1)).toEqual(['  \\x1b[2J fault', '  Stop.']);
});

test('ends with the backtrace, in which recursion takes one line', () => {
  const walk = { function: 'walk', source: { file: 'main.c', line: 7 } };
  const backtrace = [{ function: 'memcpy' }, walk, walk, walk];
  const text = formatFinding({ ...finding, backtrace, guess: 'It may follow from a guess.' });
  expect(text.split('\n').slice(-4)).toEqual([
    '  It may follow from a guess.',
    '  Stop.',
    '    in memcpy',
    '    from walk (main.c:7), 3 times',
  ]);
});
