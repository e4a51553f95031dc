/**
 * An address in a kernel's memory. WebAssembly returns addresses from 2 GiB up as negative numbers, so apply `>>> 0`
 * before using one as an offset.
 */
export type Address = number;

/** The functions that `assembly/index.ts` exports. They are documented where they are defined, under `assembly/`. */
export interface Exports {
  memory: { readonly buffer: ArrayBuffer };

  allocate(size: number): Address;
  release(address: Address): void;
  newBytes(): Address;
  extendBytes(bytes: Address, length: number): Address;
  freeBytes(bytes: Address): void;
  checksumOf(start: Address, length: number, seed: number): number;
  hash(start: Address, length: number, seed: number): number;

  setCacheSize(bytes: number): void;
  cachedBytes(): number;
  followEntries(batch: Address, records: Address, values: Address): void;
  findInStack(stack: Address, key: Address, keyLength: number): Address;

  newMemtable(sourceId: number): Address;
  addWrite(table: Address, key: Address, keyLength: number, valueLength: number, bucket: number, seq: number): Address;
  leapCount(): number;
  findWrite(table: Address, key: Address, keyLength: number, seq: number): Address;
  findChange(table: Address, bounds: Address, gteLength: number, ltLength: number, since: number): Address;
  forgetAfter(table: Address, seq: number): void;
  collectVersions(table: Address, seqs: Address, count: number, keptLarge: Address): Address;
  countWrites(
    table: Address,
    seq: number,
    most: number,
    beneath: Address,
    stacks: Address,
    sliceCount: number,
    owners: Address,
  ): number;
  sumWrites(table: Address, seq: number, owners: Address, target: Address): void;
  freeMemtable(table: Address): void;

  newBuilder(blockBytes: number, sectionBlocks: number, isSpill: boolean): Address;
  beginFile(builder: Address): void;
  finishFile(builder: Address): void;
  freeBuilder(builder: Address): void;

  listEntries(batch: Address, length: number, lineOffset: number, lineStep: number): number;
  newPartitions(list: Address, tempFileId: number, chunkBytes: number, maxBytes: number): Address;
  spreadEntries(partitions: Address, list: Address, from: number): void;
  freePartitions(partitions: Address): void;
  newMergeIterator(bounds: Address, gteLength: number, ltLength: number, reverse: boolean): Address;
  addStackSource(iterator: Address, stack: Address, readAhead: number, areSpills: boolean): void;
  addMemtableSource(iterator: Address, table: Address, seq: number): void;
  addListSource(iterator: Address, list: Address): void;
  addPartitionsSource(iterator: Address, partitions: Address): void;
  skippedLines(iterator: Address): Address;
  freeMergeIterator(iterator: Address): void;
  newPrefilter(byTuple: boolean, takesAll: boolean, takesClashes: boolean): Address;
  addParent(prefilter: Address, stack: Address): void;
  freePrefilter(prefilter: Address): void;
  stepMerge(merge: Address, maxRead: number, maxPassed: number, maxBytes: number): number;

  newScanner(syntax: number): Address;
  newDelimitedScanner(
    delimiter: Address,
    delimiterLength: number,
    quote: number,
    padding: number,
    hasEscapes: boolean,
  ): Address;
  addColumn(scanner: Address, type: number, mark: number): void;
  addHeading(scanner: Address, text: Address, length: number): void;
  addNullText(scanner: Address, text: Address, length: number): void;
  setText(scanner: Address, length: number): Address;
  setOddCell(scanner: Address, column: number, packedLength: number, tupleLength: number): Address;
  newEncoder(scanner: Address, owners: Address, valueHeader: Address, headerLength: number): Address;
  addField(encoder: Address, column: number): void;
  sliceByParts(encoder: Address, parts: number): void;
  sliceBefore(encoder: Address, separator: Address, length: number): void;
  addKey(encoder: Address, stream: number, isArray: boolean, isLocal: boolean, hasValue: boolean): Address;
  addKeyColumn(encoder: Address, key: Address, column: number): void;
  addKeyBatch(key: Address): Address;
  encodeRows(encoder: Address, from: number, stop: number, firstLine: number, firstNumber: number): number;
}
