import { copyWords, ENTRY_HEADER, Field, hasLine, type LineSet, Scratch, sharedLength } from '@slicedb/encoding';
import { keyText, type RawEntry } from '../tree/block.ts';
import type { Run } from './runs.ts';

/** Reads a sorted run, and says how each key relates to the one before. Of equal keys, the one that counts is first. */
export class SortedCursor implements RawEntry {
  readonly key = new Scratch(256);
  keyLength = 0;
  bucket = 0;
  source: DataView;
  valueStart = 0;
  valueLength = 0;
  line = 0;
  /** How many bytes the key shares with the one before, and whether it is the same. */
  shared = 0;
  repeated = false;
  /** Entries read so far, skipped ones included. */
  read = 0;
  readonly #run: Run;
  readonly #skip: LineSet;

  constructor(run: Run, skip: LineSet) {
    this.#run = run;
    this.#skip = skip;
    this.source = run.view;
  }

  next(): boolean {
    const run = this.#run;
    do {
      if (!run.next()) return false;
      this.read++;
      this.line = run.view.getUint32(run.at + Field.line, true);
    } while (hasLine(this.#skip, this.line));

    const { view, at } = run;
    const keyStart = at + ENTRY_HEADER;
    const keyLength = view.getInt32(at + Field.keyLength, true);
    const shared = sharedLength(this.key.view, view, keyStart, Math.min(keyLength, this.keyLength));
    this.repeated = shared === keyLength && shared === this.keyLength;
    this.shared = shared;
    this.keyLength = copyWords(
      view,
      keyStart + shared,
      keyStart + keyLength,
      this.key.reserve(keyLength, shared),
      shared,
    );
    this.bucket = view.getUint16(at + Field.bucket, true);
    this.source = view;
    this.valueStart = keyStart + keyLength;
    this.valueLength = view.getInt32(at + Field.valueLength, true);
    return true;
  }

  get keyText(): string {
    return keyText(this);
  }
}
