// A branch or leaf page of an LMDB B-tree. The header is followed by the offsets of the nodes in key order. The nodes
// themselves are at the end of the page.
import { type ByteString, firstNotBelow } from '@slicedb/encoding';
import { type LmdbFile, Page, PageKind, type PageRange, readNumber, type TreeHeader } from './lmdb-file.ts';

const Node = { size: 0, child: 0, flags: 4, keyLength: 6, header: 8 } as const;
const IN_OVERFLOW_PAGES = 0x01;
const Overflow = { page: 0, span: 16, size: 24 } as const;

/** A reference to a page, with the bounds that its parent sets: its keys are at least `low` and less than `high`. */
export interface PageRef {
  page: number;
  /** The page's height in the tree, which is 1 for a leaf. */
  height: number;
  low: ByteString;
  high: ByteString | undefined;
}

export const rootOf = ({ root, height }: TreeHeader): PageRef => ({ page: root, height, low: '', high: undefined });

export class LmdbPage {
  /**
   * The page's keys. The first key of a branch is empty, because it stands for the lower bound that the parent sets.
   */
  readonly keys: ByteString[] = [];
  readonly height: number;
  readonly #file: LmdbFile;
  readonly #number: number;
  readonly #bytes: Buffer;
  #isSorted = true;

  /** Reads the page, and checks that every node lies inside it. */
  constructor(file: LmdbFile, { page, height }: PageRef) {
    const bytes = file.read({ first: page, span: 1 }, height > 1 ? PageKind.branch : PageKind.leaf, file.pageSize);
    this.height = height;
    this.#file = file;
    this.#number = page;
    this.#bytes = bytes;
    const [lower, upper] = [bytes.readUInt16LE(Page.lower), bytes.readUInt16LE(Page.upper)];
    if (lower === 0 || lower % 2 !== 0 || lower > upper || Page.header + upper > bytes.length) {
      throw this.#bad('has impossible bounds');
    }
    let end = Page.header + upper;
    for (let i = 0; i < lower / 2; i++) end += this.#addNode(i, Page.header + upper);
    // LMDB leaves no gaps between nodes, so this detects a node count that damage has reduced.
    if (end !== bytes.length) throw this.#bad('is not filled by its entries');
  }

  #bad(finding: string): Error {
    return this.#file.badPage(this.#number, finding);
  }

  #node(index: number): number {
    return Page.header + this.#bytes.readUInt16LE(Page.header + index * 2);
  }

  #keyEnd(node: number): number {
    return node + Node.header + this.#bytes.readUInt16LE(node + Node.keyLength);
  }

  /** Checks a node and adds its key. Returns the node's size, rounded up to an even number of bytes. */
  #addNode(index: number, lowest: number): number {
    const bytes = this.#bytes;
    const node = this.#node(index);
    if (node < lowest || node + Node.header > bytes.length) throw this.#bad('points outside itself');
    const keyEnd = this.#keyEnd(node);
    let end = keyEnd;
    if (this.height === 1) {
      const flags = bytes.readUInt16LE(node + Node.flags);
      if (flags > IN_OVERFLOW_PAGES) throw this.#bad('has an impossible value');
      end += flags === IN_OVERFLOW_PAGES ? Overflow.size : bytes.readUInt32LE(node + Node.size);
    }
    if (end > bytes.length) throw this.#bad('has an entry that is too long');
    const key = this.height > 1 && index === 0 ? '' : bytes.toString('latin1', node + Node.header, keyEnd);
    if (index > 0 && key <= this.keys[index - 1]) this.#isSorted = false;
    this.keys.push(key);
    return end - node + ((end - node) % 2);
  }

  /**
   * Checks that the keys are sorted and within bounds. Do not call it for the tree of free pages, whose keys are
   * little-endian numbers and so do not sort as bytes.
   */
  checkOrder({ low, high }: PageRef): void {
    const { keys } = this;
    const startsInside = this.height === 1 ? keys[0] >= low : keys.length === 1 || keys[1] > low;
    const endsInside = high === undefined || keys[keys.length - 1] < high;
    if (!this.#isSorted || !startsInside || !endsInside) throw this.#bad('has keys out of order');
  }

  /** Returns how many of the page's keys are less than `key`. */
  rank(key: ByteString): number {
    return firstNotBelow(this.keys.length, (at) => this.keys[at] < key);
  }

  child(index: number, { low, high }: PageRef): PageRef {
    return {
      page: this.#bytes.readUIntLE(this.#node(index) + Node.child, 6),
      height: this.height - 1,
      low: index === 0 ? low : this.keys[index],
      high: this.keys[index + 1] ?? high,
    };
  }

  valueLength(index: number): number {
    return this.#bytes.readUInt32LE(this.#node(index) + Node.size);
  }

  /** Returns the overflow pages of a value, or undefined if the value is stored in the leaf. */
  overflow(index: number): PageRange | undefined {
    const node = this.#node(index);
    if (this.#bytes.readUInt16LE(node + Node.flags) !== IN_OVERFLOW_PAGES) return undefined;
    const [first, span] = [Overflow.page, Overflow.span].map((at) => readNumber(this.#bytes, this.#keyEnd(node) + at));
    if (Page.header + this.valueLength(index) > span * this.#file.pageSize) throw this.#bad('has an impossible value');
    return { first, span };
  }

  value(index: number): Buffer {
    const [range, length] = [this.overflow(index), this.valueLength(index)];
    if (range) return this.#file.read(range, PageKind.overflow, Page.header + length).subarray(Page.header);
    const start = this.#keyEnd(this.#node(index));
    return this.#bytes.subarray(start, start + length);
  }
}
