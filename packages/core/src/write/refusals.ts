// The errors for broken constraints. Puts, loads and index builds all use these, so their messages agree.

import type { ByteString } from '@slicedb/encoding';
import { DbError, show, showKey } from '@slicedb/encoding';
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';

export const keyExists = (table: Table, key: ByteString): DbError =>
  new DbError(
    'DB_KEYEXIST',
    `The ${table.label} already has the key ${showKey(key)}. Delete it, or allow overwriting.`,
    table.keys.subjectOf(key),
  );

export const duplicateExists = (table: Table, key: ByteString): DbError =>
  new DbError(
    'DB_KEYEXIST',
    `The ${table.label} already has this value under the key ${showKey(key)}.`,
    table.keys.subjectOf(key),
  );

export const notUnique = (index: Index, key: ByteString): DbError =>
  new DbError(
    'DB_KEYEXIST',
    `The ${index.label} is unique, and another record has ${showKey(key)}. Change or delete one of them.`,
    index.keys.subjectOf(key),
  );

export const noParent = (index: Index, key: ByteString): DbError =>
  new DbError(
    'DB_FOREIGN_CONFLICT',
    `The ${index.label} refers to ${showKey(key)}, which database ${show(index.record.foreign?.parent)} does not have. ` +
      'Add it there first.',
    index.keys.subjectOf(key),
  );

export const stillReferenced = (index: Index, key: ByteString, remedy: string): DbError =>
  new DbError(
    'DB_FOREIGN_CONFLICT',
    `Cannot delete ${showKey(key)} from database ${show(index.record.foreign?.parent)}: the ${index.label} still ` +
      `refers to it. ${remedy}`,
    index.keys.subjectOf(key),
  );
