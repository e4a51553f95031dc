// Configures the row kernel, which makes the same entries as `RowEncoder` but straight from a row's bytes.
import {
  encodeTuple,
  LONGEST_ITEM,
  NO_BYTES,
  packValue,
  type RetainedShapes,
  SHAPED_HEADER,
  type Shape,
  sliceTable,
  toBytes,
  viewOf,
  writeShapedHeader,
} from '@slicedb/encoding';
import { type RowEntries, RowKernel, type RowKey } from '@slicedb/kernels';
import type { RowText } from '../backend/file-contract.ts';
import type { Table } from '../catalog/table.ts';
import type { StoredKeyBinding } from '../format/catalog-records.ts';
import { needsUniquenessStream, uniquenessStream } from './streams.ts';

/** Says which cells of a row are the value's fields, and which make its key. */
export interface RowLayout {
  /** The names of the value's fields, which are the first cells of the row. */
  fields: readonly string[];
  key: Pick<RowKey, 'columns' | 'isArray'>;
}

function headerOf(shape: Shape): Uint8Array {
  const header = Buffer.alloc(SHAPED_HEADER + LONGEST_ITEM);
  return header.subarray(0, writeShapedHeader(shape, viewOf(header)));
}

/** Describes the primary and index keys for the kernel. Returns undefined if any needs a binding or callback to run. */
function keysOf(table: Table, layout: RowLayout, { format }: RowText): RowKey[] | undefined {
  const isText = ({ columns, isArray }: RowKey): boolean => !isArray && format.columns[columns[0]]?.type === 'text';
  const fits = (key: RowKey, binding: StoredKeyBinding): boolean =>
    binding === 'tuple' || (binding === 'utf8' && isText(key));

  const { id, key: binding, sliceBy } = table.record;
  const primary = { ...layout.key, stream: id };
  const isPlaced = typeof sliceBy === 'object' && 'before' in sliceBy ? isText(primary) : sliceBy !== 'function';
  const isKeyed = table.numbered ? primary.columns.length === 0 : primary.columns.length > 0;
  if (!isPlaced || !isKeyed || !fits(primary, binding) || primary.columns.includes(-1)) return undefined;

  const keys: RowKey[] = [primary];
  for (const index of table.indexes) {
    const { field, multiple, local } = index.record;
    if (field === undefined || multiple) return undefined;
    const columns = [field].flat().map((name) => layout.fields.indexOf(name));
    const key = { stream: index.record.id, columns, isArray: Array.isArray(field) };
    if (key.columns.includes(-1)) continue;
    if (!fits(key, index.record.key)) return undefined;
    keys.push({ ...key, isLocal: local, hasValue: true });
    if (needsUniquenessStream(index)) keys.push({ ...key, stream: uniquenessStream(index) });
  }
  return keys;
}

/**
 * Returns the callback for cells that the kernel cannot convert. If such a cell turns out to be null, an object or an
 * array, its row takes the slow path: null has no index entry, and how an object is packed depends on earlier cells.
 */
function oddCellReader(text: RowText, keys: RowKey[]): RowEntries['readOddCell'] {
  const keyColumns = new Set(keys.flatMap(({ columns }) => columns));
  return (column, cell) => {
    const value = text.readCell(column, cell);
    if (value === undefined || (typeof value === 'object' && !(value instanceof Date))) return undefined;
    if (typeof value === 'string' && !value.isWellFormed()) return undefined;
    return {
      packed: packValue(value, undefined),
      tuple: keyColumns.has(column) ? toBytes(encodeTuple(value)) : NO_BYTES,
    };
  };
}

export function rowKernelFor(
  table: Table,
  shapes: RetainedShapes,
  sliceCount: number,
  layout: RowLayout,
  text: RowText,
): RowKernel | undefined {
  const { value, recordLength, sliceBy } = table.record;
  const keys = value === 'msgpack' && !table.repeats && !recordLength ? keysOf(table, layout, text) : undefined;
  // A shape is the stored list of a record's field names, in order. JavaScript puts integer-like names first, so the
  // order is taken from a real object.
  const shape = keys && table.shapes.for(Object.keys(Object.fromEntries(layout.fields.map((name) => [name, null]))));
  if (!keys || !shape) return undefined;
  shapes.add(shape);
  return new RowKernel(text.format, {
    valueHeader: headerOf(shape),
    fields: shape.fields.map((name) => layout.fields.indexOf(name)),
    keys,
    sliceBy: typeof sliceBy === 'object' ? sliceBy : undefined,
    owners: sliceTable(sliceCount),
    sliceCount,
    readOddCell: oddCellReader(text, keys),
  });
}
