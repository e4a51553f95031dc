import type { ByteString, KeyCodec, Owner, ValueCodec } from '@slicedb/encoding';
import type { Place } from '../api/options.ts';
import type { StoredEntry } from '../backend/backend.ts';
import type { TreeId } from '../format/trees.ts';
import type { MaybePromise } from '../task.ts';

export interface PointReader {
  get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined>;
}

/** The common interface of a database and an index, so that reads and cursors are implemented once for both. */
export interface Keyspace extends Owner {
  readonly tree: TreeId;
  /** For an index, the tree that holds its records. */
  readonly recordTree?: TreeId;
  readonly keys: KeyCodec;
  readonly values: ValueCodec;
  /** True if a key can have several entries. Each stored key is then the user's key plus a distinguishing suffix. */
  readonly repeats: boolean;
  /** Returns the bucket of a key's entries, or undefined if they are spread over buckets, as in a local index. */
  bucketOf(key: ByteString): number | undefined;
  /** Returns the bucket of all keys with this prefix, or undefined if the prefix does not determine it. */
  bucketOfPrefix(prefix: ByteString): number | undefined;
  /** Returns the encoded value of an entry's record. For an index this reads the record. */
  valueOf(entry: StoredEntry, reader: PointReader): MaybePromise<Buffer>;
  /** Decodes an entry's value. An index lacks this function, because its entries do not contain the value. */
  readonly ownValue?: (entry: StoredEntry) => unknown;
  /** Converts an entry to the object that the user gets. */
  present(entry: StoredEntry, value: unknown): object;
  /** Returns the stored key for an object of the form that `present` returns. */
  placeOf(entry: Place<unknown>): ByteString;
  /** Returns the stored key's suffix for this duplicate, or undefined if duplicates are not sorted. */
  sortedSuffix(duplicate: unknown): ByteString | undefined;
}
