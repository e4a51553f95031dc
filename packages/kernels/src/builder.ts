import type { ByteString } from '@slicedb/encoding';
import type { Address } from './exports.ts';
import type { Kernel } from './kernel.ts';

export interface BlockSizes {
  blockBytes: number;
  /** How many blocks share a node of the index, and a filter. */
  sectionBlocks: number;
}

export interface BuiltFile {
  entries: number;
  /** The length of their keys and values. */
  content: number;
  rootLength: number;
  rootChecksum: number;
  firstKey: ByteString;
}

/** The first fields of `Builder` in assembly/runs/builder.ts. */
const Field = { entries: 0, content: 4, rootLength: 8, rootChecksum: 12, firstKey: 16 } as const;

/** Makes the bytes of run files, from what a `Merge` gives it. */
export class Builder {
  readonly address: Address;
  readonly output: (bytes: Uint8Array) => void;
  readonly #kernel: Kernel;

  /** A spill keeps each entry's line, and has no filter. */
  constructor(kernel: Kernel, sizes: BlockSizes, isSpill: boolean, output: (bytes: Uint8Array) => void) {
    this.#kernel = kernel;
    this.output = output;
    this.address = kernel.exports.newBuilder(sizes.blockBytes, sizes.sectionBlocks, isSpill);
  }

  /** Writes the rest of the file, unless it has no entry, and begins the next. */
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
