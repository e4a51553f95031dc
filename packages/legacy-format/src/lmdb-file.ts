// Reads the header and pages of an LMDB file. The offsets are for LMDB's data format 2 on a 64-bit little-endian
// machine.
import { type DiskFile, damaged } from '@slicedb/storage';

const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;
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
export const Page = { number: 0, txn: 8, flags: 18, lower: 20, upper: 22, span: 20, header: 24 } as const;
export const PageKind = { branch: 0x01, leaf: 0x02, overflow: 0x04, meta: 0x08 } as const;
const KIND_FLAGS = 0x6f;
/** The flags of the tree of free pages: MDB_INTEGERKEY and MDB_NOSUBDIR. */
const FREE_TREE_FLAGS = 0x4008;
/**
 * How many pages may be missing from the end of a file. LMDB does not write trailing pages that one transaction both
 * allocated and freed, and this limit is far more than a transaction can have.
 */
const MAX_UNWRITTEN_PAGES = 2 ** 22;
const MAX_HEIGHT = 32;

export const readNumber = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

export interface TreeHeader {
  root: number;
  /** 0 for an empty tree, and 1 if the root is a leaf. */
  height: number;
  entries: number;
}

/** A range of `span` consecutive pages. */
export interface PageRange {
  first: number;
  span: number;
}

export class LmdbFile {
  readonly path: string;
  readonly pageSize: number;
  readonly lastPage: number;
  readonly freeTree: TreeHeader;
  readonly mainTree: TreeHeader;
  readonly #file: DiskFile;
  readonly #pagesInFile: number;
  readonly #txn: number;

  constructor(file: DiskFile, path: string) {
    this.#file = file;
    this.path = path;
    const first = this.#readMeta(0);
    this.pageSize = first.readUInt32LE(Meta.pageSize);
    if (this.pageSize < 512 || this.pageSize > 65536 || (this.pageSize & (this.pageSize - 1)) !== 0) {
      throw damaged(path, 'its header has an impossible page size');
    }
    const second = this.#readMeta(this.pageSize);
    // Commits write the two headers alternately, so their transaction ids must be consecutive. Without this check, a
    // damaged id could make the older state look like the newer one.
    const [even, odd] = [readNumber(first, Meta.txn), readNumber(second, Meta.txn)];
    const alternate = even % 2 === 0 && (Math.abs(even - odd) === 1 || even + odd === 0);
    if (!alternate || second.readUInt32LE(Meta.pageSize) !== this.pageSize)
      throw damaged(path, 'its two headers disagree');
    const meta = odd > even ? second : first;
    this.#txn = Math.max(even, odd);
    this.#pagesInFile = Math.floor(file.size() / this.pageSize);
    this.lastPage = readNumber(meta, Meta.lastPage);
    if (this.lastPage > this.#pagesInFile + MAX_UNWRITTEN_PAGES) throw damaged(path, 'it is cut short');
    this.freeTree = this.#readTree(meta, Meta.freeTree);
    this.mainTree = this.#readTree(meta, Meta.mainTree);
  }

  #readMeta(position: number): Buffer {
    const meta = Buffer.alloc(Meta.size);
    if (this.#file.read(meta, position) < Meta.size) throw damaged(this.path, 'it is empty or cut short');
    if (meta.readUInt32LE(Meta.magic) !== MAGIC || meta.readUInt16LE(Meta.version) !== DATA_VERSION) {
      throw damaged(this.path, 'it has no LMDB header');
    }
    if (
      meta.readUInt16LE(Page.flags) !== PageKind.meta ||
      meta.readUInt16LE(Meta.freeTree + Tree.flags) !== FREE_TREE_FLAGS ||
      meta.readUInt16LE(Meta.mainTree + Tree.flags) !== 0
    ) {
      throw damaged(this.path, 'its header has wrong flags');
    }
    return meta;
  }

  #readTree(meta: Buffer, at: number): TreeHeader {
    const [root, height] = [readNumber(meta, at + Tree.root), meta.readUInt16LE(at + Tree.depth)];
    const isEmpty = root >= 2 ** 63;
    if (height > MAX_HEIGHT || isEmpty !== (height === 0)) throw damaged(this.path, 'its header describes no tree');
    return { root, height, entries: readNumber(meta, at + Tree.entries) };
  }

  /** Whether the file ends before its last page. That need not be damage: LMDB does not write trailing free pages. */
  get mayBeTruncated(): boolean {
    return this.#pagesInFile <= this.lastPage;
  }

  badPage(page: number, finding: string): Error {
    return damaged(this.path, `B-tree page ${page} ${finding}`);
  }

  checkInUse({ first, span }: PageRange): void {
    if (first < 2 || first + span - 1 > this.lastPage) throw this.badPage(first, 'is not among the pages in use');
  }

  /** Checks the header of a page range, and returns its first `length` bytes, header included, in a new buffer. */
  read(range: PageRange, kind: number, length: number): Buffer {
    const { first, span } = range;
    if (first + span > this.#pagesInFile) throw this.badPage(first, 'lies past the end of the file');
    this.checkInUse(range);
    const bytes = Buffer.allocUnsafeSlow(length);
    if (this.#file.read(bytes, first * this.pageSize) < length) throw damaged(this.path, 'it is cut short');
    if (
      readNumber(bytes, Page.number) !== first ||
      readNumber(bytes, Page.txn) > this.#txn ||
      (bytes.readUInt16LE(Page.flags) & KIND_FLAGS) !== kind ||
      (kind === PageKind.overflow && bytes.readUInt32LE(Page.span) !== span)
    ) {
      throw this.badPage(first, 'has a wrong header');
    }
    return bytes;
  }
}
