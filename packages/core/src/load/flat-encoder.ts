// The hot loop of a file load: from a row's bytes straight to its entries, with no string or object in between.
// It writes what RowEncoder would, and leaves every unusual row to it.
import type { Index } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import { copyBytes } from '../encoding/byte-string.ts';
import { SHAPED, SHAPED_HEADER } from '../encoding/msgpack.ts';
import { SHAPE_ID_BYTES, type Shapes } from '../encoding/shapes.ts';
import { Tag, writeSortableDouble } from '../encoding/tuple.ts';
import { KeyScratch } from '../placement.ts';
import { type BatchWriter, ENTRY_HEADER } from './entry-batch.ts';
import { type EntryRouter, needsUniquenessStream } from './entry-router.ts';
import { Cell, type FilePlan, type FlatRow } from './file-contract.ts';

/** Results of `writeKey`. */
const HAS_NULL = -1;
const UNUSUAL = -2;

const LONGEST_TEXT = 0xffff;
const LONGEST_CELL_HEADER = 9;

/** Writes the tuple form of some cells, as an array if there are several, and gives its length. */
function writeKey({ bytes, kinds, starts, ends, numbers }: FlatRow, columns: number[], target: Buffer): number {
  let at = 0;
  if (columns.length > 1) target[at++] = Tag.array;
  for (let i = 0; i < columns.length; i++) {
    const column = columns[i];
    const kind = kinds[column];
    if (kind === Cell.null) return HAS_NULL;
    if (at + (kind === Cell.text ? ends[column] - starts[column] : 8) + 3 > KeyScratch.SIZE) return UNUSUAL;
    if (kind === Cell.text) {
      target[at++] = Tag.string;
      for (let from = starts[column], end = ends[column]; from < end; from++) {
        const byte = bytes[from];
        if (byte < 2) return UNUSUAL;
        target[at++] = byte;
      }
      target[at++] = Tag.end;
    } else if (kind === Cell.number) {
      target[at] = Tag.number;
      at = writeSortableDouble(numbers[column], target, at + 1);
    } else {
      target[at++] = kind === Cell.true ? Tag.true : Tag.false;
    }
  }
  if (columns.length > 1) target[at++] = Tag.end;
  return at;
}

/** MessagePack, as msgpackr writes it: the bytes 0x40 to 0x7f are its own, and not small integers. */
function writeNumber(value: number, { bytes, view }: BatchWriter, at: number): number {
  const unsigned = value >>> 0 === value;
  if (!unsigned && (value | 0) !== value) {
    bytes[at] = 0xcb;
    view.setFloat64(at + 1, value);
    return at + 9;
  }
  if (value < 0x40 && value >= -0x20) {
    bytes[at] = value;
    return at + 1;
  }
  if (value < 0x100 && value >= -0x80) {
    bytes[at] = unsigned ? 0xcc : 0xd0;
    bytes[at + 1] = value;
    return at + 2;
  }
  if (value < 0x10000 && value >= -0x8000) {
    bytes[at] = unsigned ? 0xcd : 0xd1;
    view.setUint16(at + 1, value);
    return at + 3;
  }
  bytes[at] = unsigned ? 0xce : 0xd2;
  view.setUint32(at + 1, value);
  return at + 5;
}

function writeText(source: Buffer, start: number, end: number, { bytes, view }: BatchWriter, position: number): number {
  const length = end - start;
  let at = position;
  if (length < 0x20) {
    bytes[at++] = 0xa0 | length;
  } else if (length < 0x100) {
    bytes[at++] = 0xd9;
    bytes[at++] = length;
  } else {
    bytes[at] = 0xda;
    view.setUint16(at + 1, length);
    at += 3;
  }
  return copyBytes(source, start, end, bytes, at);
}

/** The shape's id and the head of the array of values. */
function valueHeader(shapeId: number, columns: number): Buffer {
  const header = Buffer.alloc(SHAPED_HEADER + (columns < 0x10 ? 1 : 3));
  header[0] = SHAPED;
  header.writeUIntBE(shapeId, 1, SHAPE_ID_BYTES);
  header[SHAPED_HEADER] = columns < 0x10 ? 0x90 | columns : 0xdc;
  if (columns >= 0x10) header.writeUInt16BE(columns, SHAPED_HEADER + 1);
  return header;
}

interface FlatKey {
  stream: number;
  columns: number[];
  local: boolean;
  scratch: KeyScratch;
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
  readonly #header: Buffer;
  readonly #primary: FlatKey;
  readonly #secondaries: FlatKey[];

  /** Gives undefined if the database needs more than this encoder does. */
  static for(table: Table, shapes: Shapes, file: FilePlan, router: EntryRouter): FlatEncoder | undefined {
    const { key, value, sliceBy } = table.record;
    const plain = key === 'tuple' && value === 'msgpack' && !table.repeats && !table.numbered && sliceBy !== 'function';
    const keyed = file.keyColumns.length > 0 && file.keyColumns.every((name) => file.columns.includes(name));
    const shape = plain && keyed && table.indexes.every(isFlat) ? shapes.for([...file.columns]) : undefined;
    return shape && new FlatEncoder(table, file, router, shape.id);
  }

  private constructor(table: Table, file: FilePlan, router: EntryRouter, shapeId: number) {
    const flatKey = (stream: number, names: string[], local: boolean): FlatKey => {
      const columns = names.map((name) => file.columns.indexOf(name));
      return { stream, columns, local, scratch: new KeyScratch(), length: 0 };
    };
    this.#table = table;
    this.#router = router;
    this.#columnCount = file.columns.length;
    this.#header = valueHeader(shapeId, file.columns.length);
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
    primary.length = writeKey(row, primary.columns, primary.scratch.bytes);
    if (primary.length < 0 || valueRoom === UNUSUAL) return false;
    for (let i = 0; i < secondaries.length; i++) {
      const key = secondaries[i];
      key.length = writeKey(row, key.columns, key.scratch.bytes);
      if (key.length === UNUSUAL) return false;
    }

    const bucket =
      this.#table.record.sliceBy === undefined
        ? primary.scratch.bucket(primary.length)
        : this.#table.bucketOf(primary.scratch.bytes.toString('latin1', 0, primary.length));
    this.#writeRecord(row, bucket, line, valueRoom);
    for (let i = 0; i < secondaries.length; i++) {
      if (secondaries[i].length !== HAS_NULL) this.#writeIndexEntry(secondaries[i], bucket, line);
    }
    return true;
  }

  /** The most that the row's value can take. */
  #measure({ kinds, starts, ends }: FlatRow): number {
    let size = this.#header.length + this.#columnCount * LONGEST_CELL_HEADER;
    for (let column = 0; column < this.#columnCount; column++) {
      if (kinds[column] === Cell.text) size += ends[column] - starts[column];
    }
    return size > LONGEST_TEXT ? UNUSUAL : size;
  }

  #writeRecord(row: FlatRow, bucket: number, line: number, valueRoom: number): void {
    const { stream, scratch, length } = this.#primary;
    const { kinds, starts, ends, numbers } = row;
    const writer = this.#router.writerFor(bucket);
    writer.reserve(ENTRY_HEADER + length + valueRoom);
    const valueStart = copyBytes(scratch.bytes, 0, length, writer.bytes, writer.length + ENTRY_HEADER);
    let at = copyBytes(this.#header, 0, this.#header.length, writer.bytes, valueStart);
    for (let column = 0; column < this.#columnCount; column++) {
      const kind = kinds[column];
      if (kind === Cell.text) at = writeText(row.bytes, starts[column], ends[column], writer, at);
      else if (kind === Cell.number) at = writeNumber(numbers[column], writer, at);
      else writer.bytes[at++] = kind === Cell.null ? 0xc0 : kind === Cell.true ? 0xc3 : 0xc2;
    }
    writer.finishEntry(stream, bucket, line, length, at - valueStart);
  }

  #writeIndexEntry({ stream, scratch, length, local }: FlatKey, primaryBucket: number, line: number): void {
    const primary = this.#primary;
    const bucket = local ? primaryBucket : scratch.bucket(length);
    const writer = this.#router.writerFor(bucket);
    writer.reserve(ENTRY_HEADER + length + primary.length + 2);
    const middle = copyBytes(scratch.bytes, 0, length, writer.bytes, writer.length + ENTRY_HEADER);
    writer.view.setUint16(
      copyBytes(primary.scratch.bytes, 0, primary.length, writer.bytes, middle),
      primaryBucket,
      true,
    );
    writer.finishEntry(stream, bucket, line, length + primary.length, 2);
  }
}
