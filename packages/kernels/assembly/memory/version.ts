import { BatchEntry } from '../entry';

export const VERSION_HEADER: u32 = 32;

/**
 * The 32-byte header of one write to a key. A `BatchEntry` with the key and value follows it in memory. In place of a
 * large value, the entry holds the number under which JavaScript keeps the value.
 * A key's first (oldest) version represents the key in the hash table and the sorted segments. JavaScript reads `seq`
 * and `older` by offset (`Version` in ../../src/memtable.ts).
 */
@unmanaged
export class Version {
  /** The sequence number of the write's commit. */
  seq: f64;
  older: Version | null;
  /** A skip pointer to an older version, chosen so that any version can be reached in a logarithmic number of steps. */
  jump: Version;
  /** The number of older versions of the key. */
  depth: u32;
  /** The key's newest version. This field and `nextInChain` are set only in a first version. */
  newest: Version;
  nextInChain: Version | null;
  keyHash: u32;

  @inline
  get entry(): BatchEntry {
    return changetype<BatchEntry>(changetype<usize>(this) + VERSION_HEADER);
  }

  /** Makes this the newest version of the key whose first version is `first`. */
  linkAsNewest(first: Version): void {
    const older = first.newest;
    const far = older.jump;
    this.older = older;
    this.depth = older.depth + 1;
    this.jump = older.depth - far.depth === far.depth - far.jump.depth ? far.jump : older;
    first.newest = this;
  }

  /** Returns the key's newest version at or before `seq`. Call it only on a first version that is not after `seq`. */
  @inline
  visibleAt(seq: f64): Version {
    let version = this.newest;
    while (version.seq > seq) version = version.jump.seq > seq ? version.jump : changetype<Version>(version.older);
    return version;
  }
}

/** Returns the version that contains the entry at this address. */
export function versionOf(entry: usize): Version {
  return changetype<Version>(entry - VERSION_HEADER);
}
