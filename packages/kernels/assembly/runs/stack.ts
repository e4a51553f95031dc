// A tree's runs on one slice, newest first, as JavaScript describes them: one block of memory with a header, all the
// files of all runs, and their bounds.
import { compare } from '../bytes';
import { keyHashOf } from '../hash';
import { BlockReader } from './block';
import { cached } from './cache';
import { Node, Slot } from './node';

export const FILE_SIZE: u32 = 40;
const STACK_HEADER: u32 = 12;

/** It begins with the slot of its root. Only its keys from `gte` on count, and all are below `lt`. */
@unmanaged
export class RunFile extends Slot {
  number: u32;
  /** The file after the last of its run. */
  runEnd: usize;
  gte: usize;
  gteLength: u32;
  lt: usize;
  ltLength: u32;

  /** The first file of this one's run, from this on, whose keys are not all below `key`. It may be `runEnd`. */
  reaching(key: usize, keyLength: u32): usize {
    let low = changetype<usize>(this);
    let count = u32(this.runEnd - low) / FILE_SIZE;
    while (count > 0) {
      const half = count >> 1;
      const middle = changetype<RunFile>(low + half * FILE_SIZE);
      if (compare(key, keyLength, middle.lt, middle.ltLength) < 0) count = half;
      else {
        low = changetype<usize>(middle) + FILE_SIZE;
        count -= half + 1;
      }
    }
    return low;
  }
}

/** After a search that succeeded, the entry. Its value lies in the cache. */
export const found = new BlockReader();

@unmanaged
export class Stack {
  folder: u32;
  bucketLimit: u32;
  filesEnd: usize;

  @inline
  get files(): usize {
    return changetype<usize>(this) + STACK_HEADER;
  }

  @inline
  node(file: RunFile, slot: Slot): Node {
    return changetype<Node>(cached(this.folder, file.number, slot));
  }

  private sectionFor(file: RunFile, key: usize, keyLength: u32): Node {
    const root = this.node(file, file);
    return this.node(file, root.slot(root.childFor(key, keyLength)));
  }

  private findInSection(file: RunFile, section: Node, prefix: usize, length: u32): bool {
    const slot = section.slot(section.childFor(prefix, length));
    const blockLength = slot.length;
    found.enter(cached(this.folder, file.number, slot), blockLength);
    return found.findPrefix(prefix, length);
  }

  /** Whether the newest entry with this key is live. */
  has(key: usize, keyLength: u32): bool {
    const keyHash = keyHashOf(key, keyLength);
    for (let run = this.files; run < this.filesEnd; run = changetype<RunFile>(run).runEnd) {
      const file = changetype<RunFile>(changetype<RunFile>(run).reaching(key, keyLength));
      if (changetype<usize>(file) === changetype<RunFile>(run).runEnd) continue;
      if (compare(key, keyLength, file.gte, file.gteLength) < 0) continue;
      const section = this.sectionFor(file, key, keyLength);
      if (!section.mayContain(keyHash) || !this.findInSection(file, section, key, keyLength)) continue;
      if (found.shared + found.restLength !== keyLength) continue;
      found.folder = this.folder;
      found.file = file.number;
      found.bucketLimit = this.bucketLimit;
      return found.isLive;
    }
    return false;
  }

  /** Whether any entry, live or not, begins with these bytes. */
  mayHavePrefix(prefix: usize, length: u32): bool {
    for (let run = this.files; run < this.filesEnd; run = changetype<RunFile>(run).runEnd) {
      const file = changetype<RunFile>(changetype<RunFile>(run).reaching(prefix, length));
      if (changetype<usize>(file) === changetype<RunFile>(run).runEnd) continue;
      if (this.findInSection(file, this.sectionFor(file, prefix, length), prefix, length)) return true;
    }
    return false;
  }
}

/** Gives 0, or the address of the entry that was found. */
export function findInStack(stack: Stack, key: usize, keyLength: u32): usize {
  return stack.has(key, keyLength) ? changetype<usize>(found) : 0;
}
