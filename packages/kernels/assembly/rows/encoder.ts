// Turns scanned rows into the entries of a database and its indexes, each in the batch of its stream and slice.
import { Bytes, copy, sharedLength } from '../bytes';
import { ALL_BUCKETS, BatchEntry, ENTRY_HEADER } from '../entry';
import { hash } from '../hash';
import { NUMBER_LENGTH, Tag, tupleLength, writeTupleNumber } from '../tuple';
import { Cell, Kind } from './cell';
import { DelimitedScanner } from './delimited';
import { scanJsonLine } from './json-lines';
import { GIVE_UP, Scanner, Syntax } from './scanner';
import { scanValues } from './values';

/** Only an empty string has a tuple form of this length here. It is in bucket 0. */
const EMPTY_PART: u32 = 2;
const BUCKET_LENGTH: u32 = 2;

// @inline
function bucketOf(part: usize, length: u32): u32 {
  return length === EMPTY_PART ? 0 : hash(part, length, 0) & (ALL_BUCKETS - 1);
}

/** The bucket of a string or array key that is cut off at `end`. */
function bucketOfStart(key: usize, end: usize): u32 {
  const kept = load<u8>(end);
  store<u8>(end, Tag.End);
  const bucket = bucketOf(key, u32(end - key) + 1);
  store<u8>(end, kept);
  return bucket;
}

/** A key that is made of cells, with the stream of its entries. */
@unmanaged
export class Key {
  stream: u32 = 0;
  /** Lists of addresses: its cells, and the batch for each slice. */
  cells: Bytes = new Bytes();
  batches: Bytes = new Bytes();
  isArray: bool = false;
  /** Of an index: whether its entries lie with their records, and whether they have the record's bucket as a value. */
  isLocal: bool = false;
  hasValue: bool = false;
  /** Of the current row. */
  bytes: Bytes = new Bytes();
  isPresent: bool = false;
  bucket: u32 = 0;

  /** Gives false if a cell is null. */
  @inline
  write(cellRoom: u32): bool {
    let at = this.bytes.hold((this.cells.length / 4) * cellRoom + 2);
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

  /** The bucket of an array's first `parts` elements, or of the whole key. An array of one counts as its element. */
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
    return bucketOfStart(key, end);
  }

  /** The key is a string. */
  bucketBefore(separator: Bytes): u32 {
    const key = this.bytes.start;
    for (let at = key + 1; at + separator.length < this.bytes.end; at++) {
      if (sharedLength(at, separator.start, separator.length) === separator.length) return bucketOfStart(key, at);
    }
    return bucketOf(key, this.bytes.length);
  }
}

@unmanaged
export class Encoder {
  /** What `encodeRows` has done. JavaScript reads these first fields. */
  rows: u32 = 0;
  lines: u32 = 0;
  entries: u32 = 0;

  scanner: Scanner = changetype<Scanner>(0);
  /** The slice of each bucket. */
  owners: usize = 0;
  /** What every value begins with, and the addresses of the cells that follow. */
  valueHeader: Bytes = new Bytes();
  fields: Bytes = new Bytes();
  /** The addresses of the keys. The first is the record's, and is a record number if it has no cells. */
  keys: Bytes = new Bytes();
  /** The slice callback. */
  parts: u32 = u32.MAX_VALUE;
  separator: Bytes = new Bytes();

  /** Begins an entry with the key, and gives its batch, whose length does not include it yet. */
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

  /** Gives false, and writes nothing, if the row has no key. */
  encode(line: u32, recordNumber: f64): bool {
    const primary = load<Key>(this.keys.start);
    const room = this.scanner.room;
    if (primary.cells.length === 0)
      primary.bytes.endAt(writeTupleNumber(primary.bytes.hold(NUMBER_LENGTH), recordNumber));
    else if (!primary.write(room)) return false;
    // Reading bytes that were just written in other sizes stalls the processor, so all keys are written first.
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

/** Encodes the rows of the text that begin from `from` and before `stop`, and gives where the first that it leaves is. */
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

/** Gives the key's batch for the next slice. */
export function addKeyBatch(key: Key): Bytes {
  const batch = new Bytes();
  key.batches.push(changetype<u32>(batch));
  return batch;
}
