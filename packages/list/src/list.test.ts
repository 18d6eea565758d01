import fc from 'fast-check';
import { expect, test } from 'vitest';
import { List, ListItem } from './index';

function listOf(...owners) {
  const list = new List();
  const items = owners.map((owner) => new ListItem(owner));
  for (const item of items) list.insertEnd(item);
  return { list, items };
}

test('the index goes round, and passes over the end marker', () => {
  const { list } = listOf('a', 'b', 'c');
  expect([1, 2, 3, 4].map(() => list.rotate())).toEqual(['a', 'b', 'c', 'a']);
  expect(new List().rotate()).toBeUndefined();
});

test('an item added at the end has its turn after all the others', () => {
  const { list } = listOf('a', 'b', 'c');
  list.rotate();
  list.rotate();
  list.insertEnd(new ListItem('new'));
  expect([1, 2, 3, 4].map(() => list.rotate())).toEqual(['c', 'a', 'new', 'b']);
});

test('removing the item at the index leaves the next turn as it was', () => {
  const { list, items } = listOf('a', 'b', 'c');
  list.rotate();
  list.rotate();
  items[1].remove();
  expect(list.rotate()).toBe('c');
});

test('an item cannot be in two lists', () => {
  const { items } = listOf('a');
  expect(() => new List().insert(items[0])).toThrow('in a list already');
});

test('ordered insertion is a stable sort', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(0, 1, 2, 7, 0xffffffff)), (values) => {
      const list = new List();
      values.forEach((value, index) => list.insert(new ListItem(index), value));
      expect([...list]).toEqual([...values.keys()].sort((a, b) => values[a] - values[b]));
    }),
  );
});

test('whatever is done, each list is a ring of exactly the items that name it', () => {
  const step = fc.tuple(
    fc.constantFrom('insert', 'insertEnd', 'remove', 'rotate'),
    fc.nat(1),
    fc.nat(5),
    fc.nat(9),
  );
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: 'max' }), (steps) => {
      const lists = [new List(), new List()];
      const items = [0, 1, 2, 3, 4, 5].map((owner) => new ListItem(owner));
      for (const [verb, list, item, value] of steps) {
        if (verb === 'rotate') lists[list].rotate();
        else items[item].remove();
        if (verb.startsWith('insert')) lists[list][verb](items[item], value);

        for (const each of lists) {
          const members = items.filter(({ container }) => container === each);
          expect([...each].sort()).toEqual(members.map(({ owner }) => owner));
          expect(each.length).toBe(members.length);
          expect([each.end, ...members].includes(each.index)).toBe(true);
          expect([each.end, ...members].every((link) => link.next.previous === link)).toBe(true);
        }
      }
    }),
  );
});

test('an item knows how many come before it', () => {
  const list = new List<number>();
  const items = [30, 10, 20].map((value) => new ListItem(value));
  for (const item of items) list.insert(item, item.owner);
  expect(items.map(({ position }) => position)).toEqual([2, 0, 1]);
});
