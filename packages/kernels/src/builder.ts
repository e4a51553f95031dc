import type { ByteString } from '@slicedb/encoding';
import type { Address } from './exports.ts';
import type { Kernel } from './kernel.ts';

export interface BlockSizes {
  blockBytes: number;
  /** The number of data blocks that share one index node and its Bloom filter. */
  sectionBlocks: number;
}

export interface BuiltFile {
  entries: number;
  /** The total length of the file's keys and values. */
  content: number;
  rootLength: number;
  rootChecksum: number;
  firstKey: ByteString;
}

/** The offsets of the first fields of `Builder` in assembly/runs/builder.ts. */
const Field = { entries: 0, content: 4, rootLength: 8, rootChecksum: 12, firstKey: 16 } as const;

/** Encodes the entries that a `Merge` passes to it as run files, and hands their bytes to `output`. */
export class Builder {
  readonly address: Address;
  readonly output: (bytes: Uint8Array) => void;
  readonly #kernel: Kernel;

  /**
   * With `isSpill`, the files are spills: the temporary runs of an external sort. A spill stores each entry's input
   * line, and has no Bloom filter.
   */
  constructor(kernel: Kernel, sizes: BlockSizes, isSpill: boolean, output: (bytes: Uint8Array) => void) {
    this.#kernel = kernel;
    this.output = output;
    this.address = kernel.exports.newBuilder(sizes.blockBytes, sizes.sectionBlocks, isSpill);
  }

  /** Writes the rest of the current file and starts the next. Returns undefined, and writes nothing, if it is empty. */
  finishFile(): BuiltFile | undefined {
    const kernel = this.#kernel;
    const field = (name: keyof typeof Field): number => kernel.word(this.address + Field[name]);
    if (field('entries') === 0) return undefined;
    kernel.output = this.output;
    kernel.exports.finishFile(this.address);
    const built = {
      entries: field('entries'),
      content: field('content'),
      rootLength: field('rootLength'),
      rootChecksum: field('rootChecksum'),
      firstKey: kernel.contents(field('firstKey')).toString('latin1'),
    };
    kernel.exports.beginFile(this.address);
    return built;
  }

  free(): void {
    this.#kernel.exports.freeBuilder(this.address);
  }
}
