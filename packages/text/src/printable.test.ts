import { expect, it } from 'vitest';
import { printable } from './index';

it('spells out what a terminal would obey', () => {
  expect(printable('\x1b[2Ja\rb\x07\x9b\x7f\u202e')).toBe('\\x1b[2Ja\\x0db\\x07\\x9b\\x7f\\u202e');
});

it('leaves text, tabs and line feeds alone', () => {
  expect(printable('café\t中文 😀\nC:\\x')).toBe('café\t中文 😀\nC:\\x');
});
