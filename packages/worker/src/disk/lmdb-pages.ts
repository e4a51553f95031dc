// LMDB trusts its file, and crashes the process on a damaged one. This reads the file with plain I/O to check it first.
// The offsets are those of LMDB's data format 2 on a 64-bit little-endian machine.
import type { ByteString } from '@slicedb/encoding';
import { damaged } from '@slicedb/storage';
import type { DiskFile } from './disk.ts';

const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;
const Page = { number: 0, txn: 8, flags: 18, lower: 20, upper: 22, span: 20, header: 24 } as const;
const Meta = {
  magic: 24,
  version: 28,
  pageSize: 48,
  freeTree: 48,
  mainTree: 96,
  lastPage: 144,
  txn: 152,
  size: 160,
} as const;
const Tree = { flags: 4, depth: 6, entries: 32, root: 40 } as const;
const Node = { size: 0, flags: 4, keyLength: 6, header: 8 } as const;
const PageFlag = { branch: 0x01, leaf: 0x02, overflow: 0x04, meta: 0x08, kinds: 0x6f } as const;
const IN_OVERFLOW_PAGES = 0x01;
const Overflow = { page: 0, span: 16, size: 24 } as const;
/** Integer keys, and no folder around the file. */
const FREE_TREE_FLAGS = 0x4008;
/** Far more than one transaction can take and free again. */
const MOST_UNWRITTEN_PAGES = 2 ** 22;
const Use = { none: 0, tree: 1, free: 2 } as const;
const DEEPEST = 32;
const PAGES_PER_STEP = 2048;

const readNumber = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

interface Visit {
  page: number;
  /** 1 for a leaf. */
  height: number;
  low: ByteString | undefined;
  high: ByteString | undefined;
}

export class LmdbPages {
  readonly #file: DiskFile;
  readonly #path: string;
  readonly #meta: Buffer;
  readonly #pageSize: number;
  readonly #pagesInFile: number;
  readonly #lastPage: number;
  readonly #txn: number;
  readonly #uses: Uint8Array;

  /** Checks the file's header. */
  constructor(file: DiskFile, path: string) {
    this.#file = file;
    this.#path = path;
    const first = this.#readMeta(0);
    this.#pageSize = first.readUInt32LE(Meta.pageSize);
    if (this.#pageSize < 512 || this.#pageSize > 65536 || (this.#pageSize & (this.#pageSize - 1)) !== 0) {
      throw damaged(path, 'its header has an impossible page size');
    }
    const second = this.#readMeta(this.#pageSize);
    if (second.readUInt32LE(Meta.pageSize) !== this.#pageSize) throw damaged(path, 'its two headers disagree');
    // Commits write the two in turn. Otherwise LMDB could take an older state for the newest.
    const [even, odd] = [readNumber(first, Meta.txn), readNumber(second, Meta.txn)];
    const inTurn = even % 2 === 0 && (Math.abs(even - odd) === 1 || even + odd === 0);
    if (!inTurn) throw damaged(path, 'its two headers disagree');
    this.#meta = odd > even ? second : first;
    this.#txn = Math.max(even, odd);
    this.#pagesInFile = Math.floor(file.size() / this.#pageSize);
    this.#lastPage = readNumber(this.#meta, Meta.lastPage);
    if (this.#lastPage > this.#pagesInFile + MOST_UNWRITTEN_PAGES) throw damaged(path, 'it is cut short');
    this.#uses = new Uint8Array(this.#lastPage + 1);
  }

  #readMeta(position: number): Buffer {
    const meta = Buffer.alloc(Meta.size);
    if (this.#file.read(meta, position) < Meta.size) throw damaged(this.#path, 'it is empty or cut short');
    if (meta.readUInt32LE(Meta.magic) !== MAGIC || meta.readUInt16LE(Meta.version) !== DATA_VERSION) {
      throw damaged(this.#path, 'it has no LMDB header');
    }
    const flags = [Page.flags, Meta.freeTree + Tree.flags, Meta.mainTree + Tree.flags].map((at) =>
      meta.readUInt16LE(at),
    );
    if (flags[0] !== PageFlag.meta || flags[1] !== FREE_TREE_FLAGS || flags[2] !== 0) {
      throw damaged(this.#path, 'its header has wrong flags');
    }
    return meta;
  }

  /** LMDB does not write the last pages if they are free, so a file that is too short need not be damaged. */
  get mayBeTruncated(): boolean {
    return this.#pagesInFile <= this.#lastPage;
  }

  /** Checks the free list, and the pages of the main tree that reading the keys below `below` touches, or all of them. */
  *check(below?: ByteString): Generator<void, void> {
    yield* this.#checkTree(Meta.freeTree, false, undefined);
    yield* this.#checkTree(Meta.mainTree, true, below);
  }

  *#checkTree(tree: number, ordered: boolean, below: ByteString | undefined): Generator<void, void> {
    const height = this.#meta.readUInt16LE(tree + Tree.depth);
    const root = readNumber(this.#meta, tree + Tree.root);
    const isEmpty = root >= 2 ** 63;
    if (height > DEEPEST || isEmpty !== (height === 0)) throw damaged(this.#path, 'its header describes no tree');
    const visits: Visit[] = isEmpty ? [] : [{ page: root, height, low: undefined, high: undefined }];
    const bytes = Buffer.alloc(this.#pageSize);
    let entries = 0;
    let count = 0;
    for (let visit = visits.pop(); visit; visit = visits.pop()) {
      this.#readPage(visit.page, 1, bytes, visit.height > 1 ? PageFlag.branch : PageFlag.leaf);
      entries += this.#checkNodes(bytes, visit, ordered, visits);
      // Leaves come in key order, and a cursor looks into the one after its range to find that it has ended.
      if (below !== undefined && visit.height === 1 && visit.low !== undefined && visit.low >= below) return;
      if (++count % PAGES_PER_STEP === 0) yield;
    }
    const expected = readNumber(this.#meta, tree + Tree.entries);
    if (ordered && below === undefined && entries !== expected) {
      throw damaged(this.#path, `its B-tree has ${entries} entries instead of ${expected}`);
    }
  }

  #bad(page: number, finding: string): Error {
    return damaged(this.#path, `B-tree page ${page} ${finding}`);
  }

  #readPage(page: number, span: number, target: Buffer, kind: number): void {
    if (page + span > this.#pagesInFile) throw this.#bad(page, 'lies past the end of the file');
    this.#claim(page, span, Use.tree);
    this.#file.read(target, page * this.#pageSize);
    const isThisPage = readNumber(target, Page.number) === page && readNumber(target, Page.txn) <= this.#txn;
    if (!isThisPage || (target.readUInt16LE(Page.flags) & PageFlag.kinds) !== kind) {
      throw this.#bad(page, 'has a wrong header');
    }
  }

  /** LMDB itself passes over a page that is listed as free twice. */
  #claim(first: number, span: number, use: number): void {
    if (first < 2 || first + span - 1 > this.#lastPage) throw this.#bad(first, 'is not among the pages in use');
    for (let page = first; page < first + span; page++) {
      const earlier = this.#uses[page];
      if (earlier !== Use.none && (earlier === Use.tree || use === Use.tree)) throw this.#bad(page, 'is used twice');
      this.#uses[page] = use;
    }
  }

  /** Adds a branch's children to `visits`, and gives the number of a leaf's entries. */
  #checkNodes(bytes: Buffer, { page, height, low, high }: Visit, ordered: boolean, visits: Visit[]): number {
    const [lower, upper] = [bytes.readUInt16LE(Page.lower), bytes.readUInt16LE(Page.upper)];
    if (lower === 0 || lower % 2 !== 0 || lower > upper || Page.header + upper > bytes.length) {
      throw this.#bad(page, 'has impossible bounds');
    }
    // From the last node to the first, so that each child knows the key after its own.
    let next = high;
    for (let i = lower / 2 - 1; i >= 0; i--) {
      const node = Page.header + bytes.readUInt16LE(Page.header + i * 2);
      if (node < Page.header + upper || node + Node.header > bytes.length)
        throw this.#bad(page, 'points outside itself');
      const keyEnd = node + Node.header + bytes.readUInt16LE(node + Node.keyLength);
      if (keyEnd > bytes.length) throw this.#bad(page, 'has a key that is too long');
      const key = height > 1 && i === 0 ? low : bytes.toString('latin1', node + Node.header, keyEnd);
      if (ordered && key !== undefined && ((next !== undefined && key >= next) || (low !== undefined && key < low))) {
        throw this.#bad(page, 'has keys out of order');
      }
      if (height > 1) visits.push({ page: bytes.readUIntLE(node, 6), height: height - 1, low: key, high: next });
      else this.#checkValue(bytes, page, node, keyEnd, !ordered);
      next = key;
    }
    return height > 1 ? 0 : lower / 2;
  }

  #checkValue(bytes: Buffer, page: number, node: number, start: number, isFreeList: boolean): void {
    const size = bytes.readUInt32LE(node + Node.size);
    const flags = bytes.readUInt16LE(node + Node.flags);
    const end = start + (flags === IN_OVERFLOW_PAGES ? Overflow.size : size);
    if (flags > IN_OVERFLOW_PAGES || end > bytes.length) throw this.#bad(page, 'has an impossible value');
    if (flags !== IN_OVERFLOW_PAGES) {
      if (isFreeList) this.#checkFreeList(bytes.subarray(start, end), page);
      return;
    }
    const [first, span] = [readNumber(bytes, start + Overflow.page), readNumber(bytes, start + Overflow.span)];
    if (Page.header + size > span * this.#pageSize) throw this.#bad(page, 'has an impossible value');
    const run = Buffer.allocUnsafe(Page.header + (isFreeList && span <= this.#pagesInFile ? size : 0));
    this.#readPage(first, span, run, PageFlag.overflow);
    if (run.readUInt32LE(Page.span) !== span) throw this.#bad(first, 'has a wrong header');
    if (isFreeList) this.#checkFreeList(run.subarray(Page.header), first);
  }

  /**
   * A page that is wrongly listed as free would be written over. The list is a count and then as many numbers: 0 for
   * nothing, a page, or a negative length and the page at which that many begin.
   */
  #checkFreeList(list: Buffer, page: number): void {
    const numberAt = (i: number): number => {
      if ((i + 1) * 8 > list.length) throw this.#bad(page, 'has a list of free pages that is cut short');
      return Number(list.readBigInt64LE(i * 8));
    };
    for (let i = 1, count = numberAt(0); i <= count; i++) {
      const entry = numberAt(i);
      if (entry > 0) this.#claim(entry, 1, Use.free);
      else if (entry < 0) this.#claim(numberAt(++i), -entry, Use.free);
    }
  }
}
