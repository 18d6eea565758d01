// Holds the table of functions to the code, and the code to the table.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as coroutine from '@rtos/coroutine';
import * as eventGroups from '@rtos/event-groups';
import * as heap5 from '@rtos/heap-5';
import * as queue from '@rtos/queue';
import { HOOKS } from '@rtos/scheduler';
import * as streamBuffer from '@rtos/stream-buffer';
import * as timers from '@rtos/timers';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { CALLS } from '../../packages/scenario/src/calls';

const PACKAGES = [
  'scheduler',
  'system',
  'queue',
  'timers',
  'event-groups',
  'stream-buffer',
  'coroutine',
  'heap-5',
];
const EXPORTS = { ...coroutine, ...eventGroups, ...heap5, ...queue, ...streamBuffer, ...timers };

/** The class behind each word that the table has before a dot. */
const CLASSES = {
  rtos: 'Rtos',
  'rtos.heap': 'HeapApi',
  'rtos.status': 'StatusApi',
  'rtos.interrupts': 'InterruptsApi',
  task: 'Task',
  queue: 'Queue',
  set: 'QueueSet',
  semaphore: 'Semaphore',
  mutex: 'Mutex',
  recursiveMutex: 'RecursiveMutex',
  group: 'EventGroup',
  timer: 'Timer',
  stream: 'StreamBuffer',
  messages: 'MessageBuffer',
  coRoutine: 'CoRoutine',
};

/** What the model has of its own, with no twin in C. */
const IN_BOTH = ['work', 'raiseAfter', 'useStack', 'logValue', 'mark', 'markStart', 'markEnd'];
const OWN_CALLS = [
  ...IN_BOTH,
  'add',
  'subtract',
  'equal',
  'less',
  'readWord',
  'writeWord',
  'reserve',
  'memoryRegion',
];
const OWN_OPERATIONS = [...IN_BOTH, 'withStack', 'read', 'write', 'query'];

const quotedIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, name]) => name);

const [table] = readFileSync(join(import.meta.dirname, '../../docs/freertos-api.md'), 'utf8').split('\n## ');
const rows = table
  .split('\n')
  .filter((line) => line.startsWith('| `'))
  .map((line) => line.split('|').map((cell) => cell.trim()))
  .map(([, name, typescript, scenario]) => ({ name: quotedIn(name)[0], typescript, scenario }));

const statements = PACKAGES.flatMap((name) => {
  const folder = join(import.meta.dirname, '../../packages', name, 'src');
  return readdirSync(folder, { recursive: true })
    .filter((file) => /(?<!\.test)\.ts$/.test(file))
    .flatMap(
      (file) =>
        ts.createSourceFile(file, readFileSync(join(folder, file), 'utf8'), ts.ScriptTarget.Latest, true)
          .statements,
    );
});

const nameOf = (node) => node.name?.getText();
const isPublic = (node) =>
  node.name &&
  !ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'internal') &&
  !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);
const cNamesOf = (node) =>
  quotedIn(node.jsDoc?.[0]?.getText() ?? '').filter((word) => rows.some(({ name }) => name === word));

/** A class's own members, and then those that it inherits. */
function membersOf(className) {
  const node = statements.find((each) => ts.isClassDeclaration(each) && nameOf(each) === className);
  const parent = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  return [
    ...node.members.filter(isPublic),
    ...(parent ? membersOf(parent.types[0].expression.getText()) : []),
  ];
}

const functions = statements.filter((node) => ts.isFunctionDeclaration(node) && nameOf(node) in EXPORTS);

function declarationOf(path) {
  const dot = path.lastIndexOf('.');
  const candidates = dot < 0 ? functions : membersOf(CLASSES[path.slice(0, dot)]);
  return candidates.find((node) => nameOf(node) === path.slice(dot + 1));
}

const declarationsIn = ({ typescript }) => quotedIn(typescript).map(declarationOf);
const surface = new Set([...functions, ...Object.values(CLASSES).flatMap(membersOf)]);

test('no function has two rows', () => {
  expect(rows.length).toBeGreaterThan(250);
  expect(new Set(rows.map(({ name }) => name)).size).toBe(rows.length);
});

test('every TypeScript name in the table is in the API', () => {
  expect(
    rows.filter(({ typescript }) => typescript !== 'missing' && quotedIn(typescript).length === 0),
  ).toEqual([]);
  expect(
    rows.flatMap(({ typescript }) => quotedIn(typescript)).filter((path) => !declarationOf(path)),
  ).toEqual([]);
});

test('every operation in the API is in the table', () => {
  const listed = new Set(rows.flatMap(declarationsIn));
  const operations = [...surface].filter((node) => node.type?.getText().startsWith('Operation'));
  expect(
    operations
      .filter((node) => !listed.has(node))
      .map(nameOf)
      .sort(),
  ).toEqual(OWN_OPERATIONS.toSorted());
});

test('the table agrees with each doc comment that names a C twin', () => {
  const claims = [...surface].flatMap((node) => cNamesOf(node).map((cName) => ({ node, cName })));
  expect(claims.length).toBeGreaterThan(150);
  const unlisted = claims.filter(
    ({ node, cName }) => !declarationsIn(rows.find(({ name }) => name === cName)).includes(node),
  );
  expect(unlisted.map(({ node, cName }) => `${nameOf(node)} is ${cName}`)).toEqual([]);
});

test('the table has exactly the calls and hooks of scenarios, with their arguments', () => {
  const namesWith = (cell) => rows.filter(({ scenario }) => cell.test(scenario));
  expect(
    namesWith(/^`\(/)
      .map(({ name, scenario }) => name + quotedIn(scenario)[0])
      .sort(),
  ).toEqual(
    [...CALLS.values()]
      .filter(({ name }) => !OWN_CALLS.includes(name))
      .map(({ signature }) => signature)
      .sort(),
  );
  expect(namesWith(/^a function/).map(({ name }) => name)).toEqual(
    Object.values(HOOKS).map(({ cName }) => cName),
  );
});

test('advice has the names of the table. To write them afresh, run this with -u', async () => {
  const entries = rows
    .filter(({ typescript }) => typescript.startsWith('`'))
    .map(({ name, typescript }) => `  ${name}: '${quotedIn(typescript)[0]}',\n`);
  await expect(
    `// Made from docs/freertos-api.md by its test.\nexport const TYPESCRIPT_NAMES: Readonly<Record<string, string>> = {\n${entries.join('')}};\n`,
  ).toMatchFileSnapshot('../../packages/core/src/typescript-names.ts');
});
