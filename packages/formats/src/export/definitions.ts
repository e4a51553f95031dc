// Validates the structure of the database definitions in an export. The store checks whether their options are
// compatible with each other.
import type { ColumnSchema, PortableDatabase, PortableIndex } from '@slicedb/core';
import { isPlain } from '@slicedb/encoding';
import { type Check, listOf, objectOf, oneOf, optional, text, whole } from './expected-json.ts';

const flag = oneOf(true, false);
const mark = optional(oneOf(true));

const binding: Check<PortableDatabase['key']> = (json, place) =>
  isPlain(json) ? objectOf((field) => ({ custom: field('custom', text) }))(json, place) : text(json, place);

const slicing: Check<PortableDatabase['sliceBy']> = (json, place) => {
  if (!isPlain(json)) return optional(oneOf('function'))(json, place);
  if ('parts' in json) return objectOf((field) => ({ parts: field('parts', whole) }))(json, place);
  return objectOf((field) => ({ before: field('before', text) }))(json, place);
};

const fieldNames: Check<PortableIndex['field']> = (json, place) =>
  Array.isArray(json) ? listOf(text)(json, place) : optional(text)(json, place);

const rule = objectOf<NonNullable<PortableIndex['foreign']>>((field) => ({
  parent: field('parent', text),
  onDelete: field('onDelete', oneOf('abort', 'cascade', 'nullify')),
  nullifier: field('nullifier', mark),
}));

const index = objectOf<PortableIndex>((field) => ({
  name: field('name', text),
  field: field('field', fieldNames),
  literal: field('literal', mark),
  key: field('key', binding),
  unique: field('unique', flag),
  multiple: field('multiple', flag),
  immutable: field('immutable', flag),
  local: field('local', flag),
  version: field('version', whole),
  foreign: field('foreign', optional(rule)),
}));

const column = objectOf<ColumnSchema['columns'][number]>((field) => ({
  name: field('name', text),
  type: field('type', optional(oneOf('text', 'number', 'boolean', 'bigint', 'date', 'json'))),
}));

const schema = objectOf<ColumnSchema>((field) => ({
  key: field('key', listOf(text)),
  columns: field('columns', listOf(column)),
}));

/** Validates a database definition. It also puts the fields in a fixed order, so equal stores have equal exports. */
export const checkedDatabase = objectOf<PortableDatabase>((field) => ({
  name: field('name', text),
  type: field('type', oneOf('btree', 'hash', 'recno', 'queue')),
  duplicates: field('duplicates', optional(oneOf('unsorted', 'sorted'))),
  key: field('key', binding),
  value: field('value', binding),
  recordLength: field('recordLength', optional(whole)),
  pad: field('pad', optional(whole)),
  lastNumber: field('lastNumber', optional(whole)),
  sliceBy: field('sliceBy', slicing),
  schema: field('schema', optional(schema)),
  indexes: field('indexes', listOf(index)),
}));
