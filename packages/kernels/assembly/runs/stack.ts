// A stack is the list of a tree's runs on one slice, newest first. JavaScript (../../src/stack.ts) writes it as one
// allocation:
// - a 12-byte header (`Stack`);
// - a 40-byte `RunFile` for each file, run by run, and in key order within a run;
// - the bytes of the files' key bounds.
import { compare } from '../bytes';
import { keyHashOf } from '../hash';
import { BlockReader } from './block';
import { cached } from './cache';
import { Node, Slot } from './node';

export const FILE_SIZE: u32 = 40;
const STACK_HEADER: u32 = 12;

/**
 * Describes one run file. The inherited `Slot` fields locate its root node. All of its keys are less than `lt`, and any
 * keys less than `gte` are ignored.
 */
@unmanaged
export class RunFile extends Slot {
  number: u32;
  /** The address just past the last `RunFile` of this file's run. */
  runEnd: usize;
  gte: usize;
  gteLength: u32;
  lt: usize;
  ltLength: u32;

  /**
   * Returns the address of the first file in the run, from this one on, whose `lt` is above `key`, or else `runEnd`.
   */
  fileFor(key: usize, keyLength: u32): usize {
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

/**
 * The entry that a successful lookup has just found. The next lookup overwrites it, even if that lookup fails. The
 * value is in the block cache, so it is valid only until the next read.
 */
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

  /** Returns whether the newest entry with this key is live. If it is, `found` describes it. */
  has(key: usize, keyLength: u32): bool {
    const keyHash = keyHashOf(key, keyLength);
    for (let run = this.files; run < this.filesEnd; run = changetype<RunFile>(run).runEnd) {
      const file = changetype<RunFile>(changetype<RunFile>(run).fileFor(key, keyLength));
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

  /** Returns whether any entry's key starts with `prefix`. Tombstones and shadowed entries count too. */
  mayHavePrefix(prefix: usize, length: u32): bool {
    for (let run = this.files; run < this.filesEnd; run = changetype<RunFile>(run).runEnd) {
      const file = changetype<RunFile>(changetype<RunFile>(run).fileFor(prefix, length));
      if (changetype<usize>(file) === changetype<RunFile>(run).runEnd) continue;
      if (this.findInSection(file, this.sectionFor(file, prefix, length), prefix, length)) return true;
    }
    return false;
  }
}

/** Returns the address of `found` if the key is live in the stack, or else 0. */
export function findInStack(stack: Stack, key: usize, keyLength: u32): usize {
  return stack.has(key, keyLength) ? changetype<usize>(found) : 0;
}
