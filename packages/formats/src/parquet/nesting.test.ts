import type { SchemaElement, SchemaTree } from 'hyparquet';
import { expect, test } from 'vitest';
import { assemblyOf } from './nesting.ts';

const node =
  (repetition_type: SchemaElement['repetition_type'], converted_type?: SchemaElement['converted_type']) =>
  (name: string, ...children: SchemaTree[]): SchemaTree => ({
    element: { name, repetition_type, converted_type },
    children,
    count: 0,
    path: [],
  });
const [required, repeated] = [node('REQUIRED'), node('REPEATED')];
const list = (inner: SchemaTree) => node('OPTIONAL', 'LIST')('a', inner);
const [x, y] = [required('x'), required('y')];

const leaf = (definitions: number[], repetitions: number[], values: unknown[]) => ({
  definitions,
  repetitions,
  values,
  entry: 0,
  value: 0,
});
const two = (...values: unknown[]) => leaf([2, 2], [0, 1], values);

test.each([
  ['plain elements', list(repeated('element')), [two(1, 2)], [1, 2]],
  ['no elements', list(repeated('element')), [leaf([1], [0], [])], []],
  ['no list', list(repeated('element')), [leaf([0], [0], [])], null],
  ['wrapped elements', list(repeated('bag', x)), [two(1, 2)], [1, 2]],
  ["Avro's structs of one field", list(repeated('array', x)), [two(1, 2)], [{ x: 1 }, { x: 2 }]],
  ["Thrift's structs of one field", list(repeated('a_tuple', x)), [two(1, 2)], [{ x: 1 }, { x: 2 }]],
  ['structs of two fields', list(repeated('e', x, y)), [leaf([2], [0], [1]), leaf([2], [0], [2])], [{ x: 1, y: 2 }]],
  [
    'lists in a list',
    list(node('REPEATED', 'LIST')('array', repeated('array'))),
    [leaf([3, 3, 2, 3], [0, 2, 1, 1], [1, 2, 3])],
    [[1, 2], [], [3]],
  ],
  ['a field that only repeats', repeated('a'), [leaf([1, 1], [0, 1], [1, 2])], [1, 2]],
  [
    'a map with the older annotation',
    node('OPTIONAL', 'MAP_KEY_VALUE')('a', repeated('map', x, y)),
    [two('k', 'l'), two(1, 2)],
    { k: 1, l: 2 },
  ],
])('assembles a legacy nested layout: %s', (_, tree, leaves, value) => {
  expect(assemblyOf(tree)(leaves)).toEqual(value);
});
