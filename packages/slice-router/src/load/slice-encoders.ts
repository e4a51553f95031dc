import { allFinished, type EncodingPlan, type EncodingThreads, ignore, type Piece, type TreeId } from '@slicedb/core';
import type { ByteString } from '@slicedb/encoding';
import type { RunsAt, SliceLink } from '@slicedb/worker';
import { PieceEncoders } from '@slicedb/worker';
import type { Slices } from '../slices/slices.ts';

/**
 * Encodes a load's input on the slices' threads. Those run without the process's preloads (such as `--import`), so
 * extra threads are used if the load imports the user's modules and the process has preloads.
 */
export class SliceEncoders extends PieceEncoders {
  readonly #slices: Slices;
  readonly #id: number;
  readonly #runsAt: (tree: TreeId) => RunsAt[];
  #own: SliceLink[] = [];

  constructor(slices: Slices, id: number, runsAt: (tree: TreeId) => RunsAt[]) {
    // The pool spreads slices evenly, so the first `threads` slices are each on a different thread.
    super(Math.min(slices.count, slices.host.threads));
    this.#slices = slices;
    this.#id = id;
    this.#runsAt = runsAt;
  }

  /** Bypasses `Slices.call`, because an error that the user's modules throw here must not fail the store. */
  async #ask<T>(thread: number, question: (link: SliceLink) => Promise<T>): Promise<T> {
    // Check first, because a shared store that has failed no longer has any `links`.
    this.#slices.check();
    try {
      return await question(this.#own[thread] ?? this.#slices.links[thread]);
    } catch (error) {
      throw this.#slices.nameDamage(error);
    } finally {
      this.#slices.check();
    }
  }

  protected async allowModules(): Promise<boolean> {
    const { host, files, tuning, manifest } = this.#slices;
    const setups = files.slice(0, this.count).map(({ folder }) => ({ directory: folder.path, tuning }));
    this.#own = setups.flatMap((setup) => host.startWithPreloads?.(setup) ?? []);
    await allFinished(
      this.#own.map(async (link, slice) => {
        await link.call('open', { store: manifest.id, slice });
        await link.call('beginLoad', this.#id, 1);
      }),
    );
    return true;
  }

  protected prepareOn(thread: number, plan: EncodingPlan): Promise<void> {
    return this.#ask(thread, (link) => link.call('prepareEncoding', this.#id, plan));
  }

  protected encodeOn(thread: number, piece: Piece): ReturnType<EncodingThreads['encodePiece']> {
    return this.#ask(thread, (link) => link.call('encodePiece', this.#id, piece));
  }

  protected override checkHealthy(): void {
    this.#slices.check();
  }

  encodeStored(slice: number, tree: TreeId, from: ByteString): ReturnType<Required<EncodingThreads>['encodeStored']> {
    const stored = this.#runsAt(tree)[slice];
    return this.#ask(slice % this.count, (link) => link.call('encodeStored', this.#id, stored, from));
  }

  async close(): Promise<void> {
    await Promise.all(this.#own.splice(0).map((link) => link.close(false).catch(ignore)));
  }
}
