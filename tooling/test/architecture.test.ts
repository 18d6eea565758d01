import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';

const root = resolve(import.meta.dirname, '../..');
const read = (...path: string[]) => readFileSync(join(root, ...path), 'utf8');
const packageNames = readdirSync(join(root, 'packages'));

const sourcesOf = (folder: string) =>
  readdirSync(join(root, folder, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((file) => /(?<!\.test|\.d)\.tsx?$/.test(file))
    .map((file) => join(root, folder, 'src', file));

const importsOf = (file: string) =>
  ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);

/** The floor of each package, from the table in the manual. The ground is 0. */
const floors = new Map(
  read('docs/architecture.md')
    .split('\n')
    .filter((line) => /^\| [a-z][\w -]+\| `/.test(line))
    .reverse()
    .flatMap((line, floor) =>
      [...line.split('|')[2].matchAll(/`([\w/-]+)`/g)].map(([, name]) => [name, floor] as const),
    ),
);

function cycleIn(edges: Map<string, string[]>): string[] | undefined {
  const finished = new Set<string>();
  const visit = (node: string, path: string[]): string[] | undefined => {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    if (finished.has(node)) return undefined;
    for (const next of edges.get(node) ?? []) {
      const cycle = visit(next, [...path, node]);
      if (cycle) return cycle;
    }
    finished.add(node);
  };
  return [...edges.keys()].map((node) => visit(node, [])).find(Boolean);
}

describe.each(packageNames)('@rtos/%s', (name) => {
  const manifest = JSON.parse(read('packages', name, 'package.json'));
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  const imported = sourcesOf(`packages/${name}`)
    .flatMap(importsOf)
    .filter((path) => !/^(\.|node:)/.test(path))
    .map((path) => /^(@[^/]+\/)?[^/]+/.exec(path)?.[0]);

  test('depends on exactly what it imports', () => {
    expect([...new Set(imported)].sort()).toEqual(
      declared.filter((each) => !each.startsWith('@types/')).sort(),
    );
  });

  test('imports nothing from a higher floor', () => {
    expect(floors.get(name)).toBeDefined();
    const higher = declared.filter(
      (each) => each.startsWith('@rtos/') && Number(floors.get(each.slice(6))) > Number(floors.get(name)),
    );
    expect(higher).toEqual([]);
  });

  test('uses Node only in its Node entry point', () => {
    const usingNode = sourcesOf(`packages/${name}`).filter((file) =>
      importsOf(file).some((path) => path.startsWith('node:')),
    );
    expect(usingNode.filter((file) => !file.endsWith('node.ts'))).toEqual([]);
  });

  test('has a README with an example, and a complete manifest', () => {
    expect(read('packages', name, 'README.md')).toMatch(/```ts\n/);
    expect(manifest).toMatchObject({
      license: 'MIT',
      type: 'module',
      sideEffects: false,
      engines: { node: '>=20' },
    });
  });

  if (Number(floors.get(name)) <= Number(floors.get('system'))) {
    test('needs nothing from outside but rxjs', () => {
      expect(declared.filter((each) => !each.startsWith('@rtos/') && each !== 'rxjs')).toEqual([]);
    });
  }
});

test('no packages depend on each other in a ring', () => {
  const dependencies = (name: string) =>
    Object.keys(JSON.parse(read('packages', name, 'package.json')).dependencies ?? {});
  expect(cycleIn(new Map(packageNames.map((name) => [`@rtos/${name}`, dependencies(name)])))).toBeUndefined();
});

test('no files import each other in a ring, even for types', () => {
  const folders = [
    ...packageNames.map((name) => `packages/${name}`),
    ...readdirSync(join(root, 'apps')).map((name) => `apps/${name}`),
  ];
  const edges = folders.flatMap(sourcesOf).map((file) => {
    const targets = importsOf(file)
      .filter((path) => path.startsWith('.'))
      .flatMap((path) => ['.ts', '.tsx', '/index.ts'].map((ending) => resolve(dirname(file), path) + ending))
      .filter((target) => existsSync(target));
    return [relative(root, file), targets.map((target) => relative(root, target))] as const;
  });
  expect(cycleIn(new Map(edges))).toBeUndefined();
});

test('a ring is found where there is one', () => {
  expect(cycleIn(new Map(Object.entries({ a: ['b'], b: ['c'], c: ['b'] })))).toEqual(['b', 'c', 'b']);
});
