import { BatchEntry } from '../entry';

export const VERSION_HEADER: u32 = 32;

/**
 * One write to a key, which an entry of a batch follows. In place of a large value the entry has the number under which
 * JavaScript keeps it. A key's first version stands for the key in the hash table and the sorted lists.
 */
@unmanaged
export class Version {
  /** Its commit's place in the order. */
  seq: f64;
  older: Version | null;
  /** An older version, chosen so that any can be reached in a logarithmic number of jumps. */
  jump: Version;
  depth: u32;
  /** In a first version. */
  newest: Version;
  nextInChain: Version | null;
  keyHash: u32;

  @inline
  get entry(): BatchEntry {
    return changetype<BatchEntry>(changetype<usize>(this) + VERSION_HEADER);
  }

  /** Makes this the key's newest version. */
  follow(first: Version): void {
    const older = first.newest;
    const far = older.jump;
    this.older = older;
    this.depth = older.depth + 1;
    this.jump = older.depth - far.depth === far.depth - far.jump.depth ? far.jump : older;
    first.newest = this;
  }

  /** Of a first version that is not after `seq`, the newest that is not. */
  @inline
  visibleAt(seq: f64): Version {
    let version = this.newest;
    while (version.seq > seq) version = version.jump.seq > seq ? version.jump : changetype<Version>(version.older);
    return version;
  }
}

export function versionOf(entry: usize): Version {
  return changetype<Version>(entry - VERSION_HEADER);
}
