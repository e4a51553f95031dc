import type { ByteString, KeyCodec, Owner, ValueCodec } from '@slicedb/encoding';
import type { Place } from '../api/options.ts';
import type { StoredEntry } from '../backend/backend.ts';
import type { TreeId } from '../format/trees.ts';
import type { MaybePromise } from '../task.ts';

export interface PointReader {
  get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined>;
}

/** What reads and cursors need of a database or an index, so that one implementation serves both. */
export interface Keyspace extends Owner {
  readonly tree: TreeId;
  /** Of an index, the tree of its records. */
  readonly leadsTo?: TreeId;
  readonly keys: KeyCodec;
  readonly values: ValueCodec;
  /** Whether an entry's key goes on after the user's key, to tell duplicates apart. */
  readonly repeats: boolean;
  /** The bucket of the entries under a key, if they share one. */
  bucketOf(key: ByteString): number | undefined;
  /** The bucket of all keys that have this key's parts in front, if they share one. */
  bucketOfPrefix(prefix: ByteString): number | undefined;
  /** The encoded value of the record that an entry stands for. */
  valueOf(entry: StoredEntry, reader: PointReader): MaybePromise<Buffer>;
  /** The record's value, decoded, if the entry itself has it. */
  readonly ownValue?: (entry: StoredEntry) => unknown;
  /** The entry as the user sees it. */
  present(entry: StoredEntry, value: unknown): object;
  /** The stored key of an entry that `present` gave, or that is like one. */
  placeOf(entry: Place<unknown>): ByteString;
  /** What follows the key in the entry of this duplicate, if duplicates are in order. */
  sortedSuffix(duplicate: unknown): ByteString | undefined;
}
