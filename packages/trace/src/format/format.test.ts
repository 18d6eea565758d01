import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { encodeTrace, readTrace, TRACE_VERSION } from '../index';
import { header } from './chunks';
import { LISTED_KINDS } from './records';
import * as values from './values';

const fileAt = (path) => readFileSync(new URL(path, import.meta.url));

it('is described in full by its page of the manual', () => {
  const page = String(fileAt('../../../../docs/trace-format.md')).replaceAll('`', '').replace(/ +/g, ' ');
  const structs = Object.values(values).filter(({ fields }) => fields);
  const lines = [
    `describes version ${TRACE_VERSION},`,
    `| H | ${header.fields.notation}.`,
    ...structs.map(({ notation, fields }) => `| ${notation} | ${fields.notation} |`),
    ...LISTED_KINDS.map(({ code, type, fields }) =>
      `| ${code} | ${type} | ${fields.notation} |`.replace('|  |', '| |'),
    ),
  ];
  expect(lines.filter((line) => !page.includes(line))).toEqual([]);
});

// Never make these files again. Beside each trace lies what it held when it was written, with the live kernel's last state.
it('opens the version 2 file with all that it held', () => {
  const trace = readTrace(fileAt('../../fixtures/version-2/whole.rtrace'));
  const expected = JSON.parse(gunzipSync(fileAt('../../fixtures/version-2/whole.json.gz')));
  expect(trace.problem).toBeUndefined();
  expect([...trace.events()]).toMatchObject(expected.events);
  expect([...trace.sources]).toEqual(expected.sources);
});

describe.each(['whole', 'ring', 'cleared-heap'])('the version 1 file %s.rtrace', (name) => {
  const bytes = fileAt(`../../fixtures/version-1/${name}.rtrace`);
  const expected = JSON.parse(gunzipSync(fileAt(`../../fixtures/version-1/${name}.json.gz`)));

  it('opens with all that it held', () => {
    const trace = readTrace(bytes);
    expect(trace.problem).toBeUndefined();
    expect(trace.header).toMatchObject(expected.header);
    expect([...trace.events(trace.header.recapEvents)]).toMatchObject(expected.events);
    expect(trace.stateAt(trace.end)).toMatchObject(expected.state);
  });

  if (name === 'ring') return;
  it('is what its events are still written as, but for the version', () => {
    expect(Buffer.from(encodeTrace(expected.events, expected.header).with(8, 1))).toEqual(bytes);
  });
});
