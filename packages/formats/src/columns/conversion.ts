// Converts values that already have a type, such as those of Parquet or JSON, to the type of their column.

import { isUtf8 } from 'node:buffer';
import { types } from 'node:util';
import type { ColumnType } from '@slicedb/core';
import { type Column, readCell } from './cells.ts';

export function typeOfKey(key: unknown): ColumnType | undefined {
  if (typeof key === 'string') return 'text';
  if (typeof key === 'number') return 'number';
  if (typeof key === 'boolean') return 'boolean';
  if (typeof key === 'bigint') return 'bigint';
  return types.isDate(key) ? 'date' : undefined;
}

export function asText(value: unknown): string {
  if (types.isDate(value)) return value.toISOString();
  if (Buffer.isBuffer(value)) return value.toString(isUtf8(value) ? 'utf8' : 'hex');
  if (typeof value !== 'object') return String(value);
  return JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item));
}

/** Returns the value converted to the column's type, or undefined if it does not fit. */
export function converted(value: unknown, column: Column): unknown {
  const { type, origin } = column;
  if (value === null || type === undefined || type === typeOfKey(value)) return value;
  if (type === 'json' && (typeof value !== 'string' || origin === 'inferred')) return value;
  const hasText = typeOfKey(value) !== undefined || (Buffer.isBuffer(value) && isUtf8(value));
  return hasText ? readCell(asText(value), { ...column, mark: '.' }) : undefined;
}
