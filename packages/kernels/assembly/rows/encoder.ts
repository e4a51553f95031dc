// Turns scanned rows into the entries of a database and its indexes. The database and each index have their own stream
// of entries, and each entry is appended to the batch for its stream and slice. Buckets must come out the same as in
// the encoding package's placement.ts.
import { Bytes, copy, sharedLength } from '../bytes';
import { ALL_BUCKETS, BatchEntry, ENTRY_HEADER } from '../entry';
import { hash } from '../hash';
import { NUMBER_LENGTH, Tag, tupleLength, writeTupleNumber } from '../tuple';
import { Cell, Kind } from './cell';
import { DelimitedScanner } from './delimited';
import { scanJsonLine } from './json-lines';
import { GIVE_UP, Scanner, Syntax } from './scanner';
import { scanValues } from './values';

/** The length of an empty string in tuple form. As in placement.ts, a key part of this length goes to bucket 0. */
const EMPTY_PART: u32 = 2;
const BUCKET_LENGTH: u32 = 2;

// @inline
function bucketOf(part: usize, length: u32): u32 {
  return length === EMPTY_PART ? 0 : hash(part, length, 0) & (ALL_BUCKETS - 1);
}

/** Returns the bucket of a string or array key as if the key ended at `end`. */
function bucketOfPrefix(key: usize, end: usize): u32 {
  const kept = load<u8>(end);
  store<u8>(end, Tag.End);
  const bucket = bucketOf(key, u32(end - key) + 1);
  store<u8>(end, kept);
  return bucket;
}

/** The primary key or an index key: the cells that make it up, and the batches that receive its entries. */
@unmanaged
export class Key {
  stream: u32 = 0;
  /** The addresses of the key's cells. */
  cells: Bytes = new Bytes();
  /** The address of the batch for each slice. */
  batches: Bytes = new Bytes();
  isArray: bool = false;
  /** For an index, whether each entry is stored in its record's bucket. */
  isLocal: bool = false;
  /** For an index, whether each entry has its record's bucket as its value. */
  hasValue: bool = false;
  /** The key of the current row, in tuple form. `isPresent` and `bucket` also describe the current row. */
  bytes: Bytes = new Bytes();
  isPresent: bool = false;
  bucket: u32 = 0;

  /** Encodes the current row's key into `bytes`. Returns false if one of its cells is null. */
  @inline
  write(cellRoom: u32): bool {
    let at = this.bytes.ensureCapacity((this.cells.length / 4) * cellRoom + 2);
    store<u8>(at, Tag.Array);
    at += usize(this.isArray);
    for (let place = this.cells.start; place < this.cells.end; place += 4) {
      if (load<Cell>(place).kind === Kind.Null) return false;
      at = load<Cell>(place).writeTuple(at);
    }
    store<u8>(at, Tag.End);
    this.bytes.endAt(at + usize(this.isArray));
    return true;
  }

  /**
   * Returns the bucket of the first `parts` elements of an array key, or of the whole of any other key. An array with
   * one element has the bucket of that element.
   */
  @inline
  bucketOfParts(parts: u32): u32 {
    return this.isArray ? this.bucketOfElements(parts) : bucketOf(this.bytes.start, this.bytes.length);
  }

  private bucketOfElements(parts: u32): u32 {
    const key = this.bytes.start;
    const count = min(parts, this.cells.length / 4);
    if (count > 1 && count * 4 === this.cells.length) return bucketOf(key, this.bytes.length);
    if (count === 1) return bucketOf(key + 1, tupleLength(key + 1));
    let end = key + 1;
    for (let part: u32 = 0; part < count; part++) end += tupleLength(end);
    return bucketOfPrefix(key, end);
  }

  /** Returns the bucket of a string key's text before the first `separator`, or of the whole key if it has none. */
  bucketBefore(separator: Bytes): u32 {
    const key = this.bytes.start;
    for (let at = key + 1; at + separator.length < this.bytes.end; at++) {
      if (sharedLength(at, separator.start, separator.length) === separator.length) return bucketOfPrefix(key, at);
    }
    return bucketOf(key, this.bytes.length);
  }
}

@unmanaged
export class Encoder {
  /**
   * The counts from the last `encodeRows` call. JavaScript reads these three fields by offset, so they must stay first.
   */
  rows: u32 = 0;
  lines: u32 = 0;
  entries: u32 = 0;

  scanner: Scanner = changetype<Scanner>(0);
  /** The address of a table with one byte for each bucket: the slice that owns it. */
  owners: usize = 0;
  /** The bytes that every record's value starts with. */
  valueHeader: Bytes = new Bytes();
  /** The addresses of the cells that follow the header in a record's value. */
  fields: Bytes = new Bytes();
  /** The addresses of the keys. The first is the primary key, which is a record number if it has no cells. */
  keys: Bytes = new Bytes();
  /**
   * The settings of the built-in slice callbacks. If `separator` is set, the key's text before it is hashed. Otherwise
   * the key's first `parts` elements are hashed.
   */
  parts: u32 = u32.MAX_VALUE;
  separator: Bytes = new Bytes();

  /**
   * Writes the header and key of an entry at the end of its batch, and returns the batch. The caller completes the
   * entry and updates the batch's length.
   */
  @inline
  private begin(key: Key, bucket: u32, line: u32, room: u32): Bytes {
    const batch = load<Bytes>(key.batches.start + usize(load<u8>(this.owners + bucket)) * 4);
    const entry = changetype<BatchEntry>(batch.reserve(ENTRY_HEADER + key.bytes.length + room));
    entry.keyLength = key.bytes.length;
    entry.stream = key.stream;
    entry.line = line;
    entry.bucket = u16(bucket);
    copy(entry.key, key.bytes.start, key.bytes.length);
    this.entries++;
    return batch;
  }

  @inline
  private writeRecord(key: Key, bucket: u32, line: u32): void {
    const header = this.valueHeader;
    const batch = this.begin(key, bucket, line, header.length + this.scanner.room);
    const entry = changetype<BatchEntry>(batch.end);
    const value = entry.key + entry.keyLength;
    copy(value, header.start, header.length);
    let at = value + header.length;
    for (let place = this.fields.start; place < this.fields.end; place += 4) at = load<Cell>(place).pack(at);
    entry.valueLength = i32(at - value);
    batch.endAt(at);
  }

  @inline
  private writeIndexEntry(key: Key, primary: Bytes, primaryBucket: u32, line: u32): void {
    const batch = this.begin(key, key.bucket, line, primary.length + BUCKET_LENGTH);
    const entry = changetype<BatchEntry>(batch.end);
    copy(entry.key + entry.keyLength, primary.start, primary.length);
    entry.keyLength += primary.length;
    entry.valueLength = key.hasValue ? BUCKET_LENGTH : 0;
    store<u16>(entry.key + entry.keyLength, primaryBucket);
    batch.endAt(entry.end);
  }

  /**
   * Writes the current row's record and index entries. Returns false, and writes nothing, if its primary key has a
   * null.
   */
  encode(line: u32, recordNumber: f64): bool {
    const primary = load<Key>(this.keys.start);
    const room = this.scanner.room;
    if (primary.cells.length === 0)
      primary.bytes.endAt(writeTupleNumber(primary.bytes.ensureCapacity(NUMBER_LENGTH), recordNumber));
    else if (!primary.write(room)) return false;
    // Write all keys before hashing any. The CPU stalls on a load that spans several very recent stores.
    for (let place = this.keys.start + 4; place < this.keys.end; place += 4) {
      load<Key>(place).isPresent = load<Key>(place).write(room);
    }
    const bucket = this.separator.length > 0 ? primary.bucketBefore(this.separator) : primary.bucketOfParts(this.parts);
    for (let place = this.keys.start + 4; place < this.keys.end; place += 4) {
      const key = load<Key>(place);
      if (key.isPresent) key.bucket = key.isLocal ? bucket : key.bucketOfParts(u32.MAX_VALUE);
    }
    this.writeRecord(primary, bucket, line);
    for (let place = this.keys.start + 4; place < this.keys.end; place += 4) {
      if (load<Key>(place).isPresent) this.writeIndexEntry(load<Key>(place), primary.bytes, bucket, line);
    }
    return true;
  }
}

// @inline
function scan(scanner: Scanner, row: usize): usize {
  if (scanner.syntax === Syntax.Delimited) return changetype<DelimitedScanner>(scanner).scan(row);
  return scanner.syntax === Syntax.JsonLines ? scanJsonLine(scanner, row) : scanValues(scanner, row);
}

/**
 * Encodes the rows that start at text offsets from `from` up to `stop`. It stops early at a row that it cannot handle.
 * Returns the offset of the first row that was not encoded.
 */
export function encodeRows(encoder: Encoder, from: u32, stop: u32, firstLine: u32, firstNumber: f64): u32 {
  const scanner = encoder.scanner;
  const text = scanner.text.start;
  let row = text + from;
  encoder.rows = 0;
  encoder.lines = 0;
  encoder.entries = 0;
  while (row < text + min(stop, scanner.text.length)) {
    const next = scan(scanner, row);
    if (next === GIVE_UP || !encoder.encode(firstLine + encoder.lines, firstNumber + f64(encoder.rows))) break;
    encoder.rows++;
    encoder.lines += scanner.breaks + 1;
    row = next;
  }
  return u32(row - text);
}

export function newEncoder(scanner: Scanner, owners: usize, valueHeader: usize, headerLength: u32): Encoder {
  const encoder = new Encoder();
  encoder.scanner = scanner;
  encoder.owners = owners;
  encoder.valueHeader.set(valueHeader, headerLength);
  return encoder;
}

export function addField(encoder: Encoder, column: u32): void {
  encoder.fields.push(changetype<u32>(encoder.scanner.cell(column)));
}

export function sliceByParts(encoder: Encoder, parts: u32): void {
  encoder.parts = parts;
}

export function sliceBefore(encoder: Encoder, separator: usize, length: u32): void {
  encoder.separator.set(separator, length);
}

export function addKey(encoder: Encoder, stream: u32, isArray: bool, isLocal: bool, hasValue: bool): Key {
  const key = new Key();
  key.stream = stream;
  key.isArray = isArray;
  key.isLocal = isLocal;
  key.hasValue = hasValue;
  encoder.keys.push(changetype<u32>(key));
  return key;
}

export function addKeyColumn(encoder: Encoder, key: Key, column: u32): void {
  key.cells.push(changetype<u32>(encoder.scanner.cell(column)));
}

/** Creates and returns the key's batch for one more slice. Call it once for each slice, in order. */
export function addKeyBatch(key: Key): Bytes {
  const batch = new Bytes();
  key.batches.push(changetype<u32>(batch));
  return batch;
}
