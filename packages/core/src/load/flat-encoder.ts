// The hot loop of a file load: from a row's bytes straight to its entries, with no string or object in between.
// It writes what RowEncoder would, and leaves every unusual row to it.

import type { Shape, Shapes } from '@slicedb/encoding';
import {
  type BatchWriter,
  bucketOfBytes,
  copyWords,
  ENTRY_HEADER,
  LONGEST_ITEM,
  Packed,
  Scratch,
  SHAPED_HEADER,
  Tag,
  ViewCache,
  writeNumber,
  writeShapedHeader,
  writeSortableDouble,
  writeTextHeader,
} from '@slicedb/encoding';
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { type EntryRouter, needsUniquenessStream } from './entry-router.ts';
import { Cell, type FilePlan, type FlatRow } from './file-contract.ts';

/** Results of `writeKey`. */
const HAS_NULL = -1;
const UNUSUAL = -2;

const LONGEST_KEY = 1024;
const LONGEST_TEXT = 0xffff;

/** Copies text into a key, and says whether it is free of the two bytes that need escaping. */
function copyKeyText(source: DataView, start: number, end: number, target: DataView, at: number): boolean {
  let low = 0;
  let i = 0;
  for (; start + i + 4 <= end; i += 4) {
    const word = source.getInt32(start + i, true);
    // The top bit of some byte ends up set exactly if some byte is below 2.
    low |= (word - 0x02020202) & ~word;
    target.setInt32(at + i, word, true);
  }
  for (; start + i < end; i++) {
    const byte = source.getUint8(start + i);
    low |= (byte - 2) & 0x80000000;
    target.setUint8(at + i, byte);
  }
  return (low & 0x80808080) === 0;
}

/** Writes the tuple form of some cells, as an array if there are several, and gives its length. */
function writeKey({ kinds, starts, ends, numbers }: FlatRow, source: DataView, { columns, scratch }: FlatKey): number {
  const target = scratch.view;
  let at = 0;
  if (columns.length > 1) target.setUint8(at++, Tag.array);
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    const kind = kinds[column];
    const length = kind === Cell.text ? ends[column] - starts[column] : 8;
    if (kind === Cell.null) return HAS_NULL;
    if (at + length + 3 > LONGEST_KEY) return UNUSUAL;
    if (kind === Cell.text) {
      target.setUint8(at, Tag.string);
      if (!copyKeyText(source, starts[column], ends[column], target, at + 1)) return UNUSUAL;
      target.setUint8(at + length + 1, Tag.end);
      at += length + 2;
    } else if (kind === Cell.number) {
      target.setUint8(at, Tag.number);
      at = writeSortableDouble(numbers[column], scratch.bytes, at + 1);
    } else {
      target.setUint8(at++, kind === Cell.true ? Tag.true : Tag.false);
    }
  }
  if (columns.length > 1) target.setUint8(at++, Tag.end);
  return at;
}

interface FlatKey {
  stream: number;
  columns: number[];
  local: boolean;
  scratch: Scratch;
  writers: BatchWriter[];
  /** Of the current row's key. */
  length: number;
}

function isFlat(index: Index): boolean {
  const { field, multiple, key } = index.record;
  const isSingleton = Array.isArray(field) && field.length === 1;
  return field !== undefined && !isSingleton && !multiple && key === 'tuple' && !needsUniquenessStream(index);
}

export class FlatEncoder {
  readonly #table: Table;
  readonly #router: EntryRouter;
  readonly #columnCount: number;
  readonly #header = new DataView(new ArrayBuffer(SHAPED_HEADER + LONGEST_ITEM));
  readonly #headerLength: number;
  readonly #rowViews = new ViewCache();
  readonly #primary: FlatKey;
  readonly #secondaries: FlatKey[];

  /** Gives undefined if the database needs more than this encoder does. */
  static for(table: Table, shapes: Shapes, file: FilePlan, router: EntryRouter): FlatEncoder | undefined {
    const { key, value, sliceBy } = table.record;
    const plain = key === 'tuple' && value === 'msgpack' && !table.repeats && !table.numbered && sliceBy !== 'function';
    const keyed = file.keyColumns.length > 0 && file.keyColumns.every((name) => file.columns.includes(name));
    const shape = plain && keyed && table.indexes.every(isFlat) ? shapes.for([...file.columns]) : undefined;
    return shape && new FlatEncoder(table, file, router, shape);
  }

  private constructor(table: Table, file: FilePlan, router: EntryRouter, shape: Shape) {
    const flatKey = (stream: number, names: string[], local: boolean): FlatKey => {
      const columns = names.map((name) => file.columns.indexOf(name));
      return {
        stream,
        columns,
        local,
        scratch: new Scratch(LONGEST_KEY),
        writers: router.writersOf(stream),
        length: 0,
      };
    };
    this.#table = table;
    this.#router = router;
    this.#columnCount = file.columns.length;
    this.#headerLength = writeShapedHeader(shape, this.#header);
    this.#primary = flatKey(table.record.id, file.keyColumns, false);
    this.#secondaries = table.record.indexes
      .map(({ id, field = [], local }) => flatKey(id, [field].flat(), local))
      .filter(({ columns }) => !columns.includes(-1));
  }

  /** Gives false, and writes nothing, for a row that it leaves to the general encoder. */
  encode(row: FlatRow, line: number): boolean {
    const primary = this.#primary;
    const secondaries = this.#secondaries;
    const valueRoom = this.#measure(row);
    const source = this.#rowViews.of(row.bytes);
    primary.length = writeKey(row, source, primary);
    if (primary.length < 0 || valueRoom === UNUSUAL) return false;
    for (let i = 0; i < secondaries.length; i++) {
      const key = secondaries[i];
      key.length = writeKey(row, source, key);
      if (key.length === UNUSUAL) return false;
    }

    const bucket =
      this.#table.record.sliceBy === undefined
        ? bucketOfBytes(primary.scratch.view, primary.length)
        : this.#table.bucketOf(primary.scratch.bytes.toString('latin1', 0, primary.length));
    this.#writeRecord(row, source, bucket, line, valueRoom);
    for (let i = 0; i < secondaries.length; i++) {
      if (secondaries[i].length !== HAS_NULL) this.#writeIndexEntry(secondaries[i], bucket, line);
    }
    return true;
  }

  /** The most that the row's value can take. */
  #measure({ kinds, starts, ends }: FlatRow): number {
    let size = this.#headerLength + this.#columnCount * LONGEST_ITEM;
    for (let column = 0; column < this.#columnCount; column++) {
      if (kinds[column] === Cell.text) size += ends[column] - starts[column];
    }
    return size > LONGEST_TEXT ? UNUSUAL : size;
  }

  #writeRecord(row: FlatRow, source: DataView, bucket: number, line: number, valueRoom: number): void {
    const { stream, scratch, length, writers } = this.#primary;
    const { kinds, starts, ends, numbers } = row;
    const writer = this.#router.pick(writers, bucket);
    writer.reserve(ENTRY_HEADER + length + valueRoom);
    const { view } = writer;
    const valueStart = copyWords(scratch.view, 0, length, view, writer.length + ENTRY_HEADER);
    let at = copyWords(this.#header, 0, this.#headerLength, view, valueStart);
    for (let column = 0; column < this.#columnCount; column++) {
      const kind = kinds[column];
      if (kind === Cell.text) {
        at = writeTextHeader(ends[column] - starts[column], view, at);
        at = copyWords(source, starts[column], ends[column], view, at);
      } else if (kind === Cell.number) {
        at = writeNumber(numbers[column], view, at);
      } else {
        view.setUint8(at++, kind === Cell.null ? Packed.null : kind === Cell.true ? Packed.true : Packed.false);
      }
    }
    writer.finishEntry(stream, bucket, line, length, at - valueStart);
  }

  #writeIndexEntry({ stream, scratch, length, local, writers }: FlatKey, primaryBucket: number, line: number): void {
    const primary = this.#primary;
    const bucket = local ? primaryBucket : bucketOfBytes(scratch.view, length);
    const writer = this.#router.pick(writers, bucket);
    writer.reserve(ENTRY_HEADER + length + primary.length + 2);
    const middle = copyWords(scratch.view, 0, length, writer.view, writer.length + ENTRY_HEADER);
    writer.view.setUint16(copyWords(primary.scratch.view, 0, primary.length, writer.view, middle), primaryBucket, true);
    writer.finishEntry(stream, bucket, line, length + primary.length, 2);
  }
}
