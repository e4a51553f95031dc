import type { Accepted, Change, EncodingThreads, Findings, Hold, Loader, Stage, TreeId, View } from '@slicedb/core';
import type { Committer, Machinery } from '../commit/committer.ts';
import type { Tuning } from '../host/host.ts';
import type { Slices } from '../slices.ts';

export interface LoadSetup extends Machinery {
  committer: Committer;
  tuning: Tuning;
  allocateTree(): TreeId;
  onClose(): void;
}

/** The user's modules run in these calls, so what they throw says nothing about the slice. */
function encodingThreads(slices: Slices, id: number): EncodingThreads {
  const count = slices.count;
  const busy = new Array<number>(count).fill(0);
  const checked = <T>(answer: Promise<T>): Promise<T> => answer.finally(() => slices.check());
  return {
    count,
    async prepare(plan) {
      await slices.each((slice) => checked(slices.links[slice].call('prepareEncoding', id, plan)), count);
    },
    encodePiece(piece) {
      const slice = busy.indexOf(Math.min(...busy));
      busy[slice]++;
      return checked(slices.links[slice].call('encodePiece', id, piece)).finally(() => busy[slice]--);
    },
    encodeStored: (slice, tree, from) => checked(slices.links[slice].call('encodeStored', id, tree, from)),
  };
}

/** Hands a load's entries to their slices, and has all slices sort and write at once. */
export class SliceLoader implements Loader {
  readonly sliceCount: number;
  readonly threads: EncodingThreads;
  readonly #setup: LoadSetup;
  readonly #id: number;
  /** By live tree, the tree that is staged over it. */
  readonly #layers = new Map<TreeId, TreeId>();
  /** The trees that it has written to, which are garbage unless it commits. */
  readonly #written: TreeId[] = [];
  #committed: Promise<boolean> | undefined;

  constructor(setup: LoadSetup, id: number) {
    this.#setup = setup;
    this.#id = id;
    this.sliceCount = setup.slices.count;
    this.threads = encodingThreads(setup.slices, id);
  }

  async begin(): Promise<void> {
    const { slices, tuning } = this.#setup;
    const memory = Math.ceil(tuning.loadMemory / this.sliceCount);
    await slices.each((slice) => slices.call(slice, 'beginLoad', this.#id, memory, tuning.loadStep), this.sliceCount);
  }

  async add(parts: Uint8Array[], lineOffset: number): Promise<void> {
    const { slices } = this.#setup;
    await slices.each(async (slice) => {
      if (parts[slice].length > 0) await slices.call(slice, 'addToLoad', this.#id, parts[slice], lineOffset);
    }, this.sliceCount);
  }

  /** The slices check against their tables alone, so those must have everything. */
  async hold(hold: Hold): Promise<void> {
    await this.#setup.gate.hold(this, hold);
    await this.#setup.checkpointer.flush();
  }

  async stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void> {
    const { slices } = this.#setup;
    const { tree, parent } = stage;
    // A staged tree holds deletions too, which only a range tree can.
    const target = tree === undefined || stage.fresh ? tree : this.#setup.allocateTree() + 1;
    if (target !== undefined) this.#written.push(target);
    const parents = parent === undefined ? [] : [parent, this.#layers.get(parent) ?? []].flat();

    let stopped = false;
    await slices.each(async (slice) => {
      try {
        await slices.call(slice, 'beginStage', this.#id, { ...stage, target, parents });
        for (let last = false; !last && !stopped; ) {
          const step = await slices.call(slice, 'stepStage', this.#id);
          last = step.last;
          await onStep(step.findings);
        }
      } catch (error) {
        stopped = true;
        throw error;
      }
    }, this.sliceCount);
    if (tree !== undefined && target !== undefined && !stage.fresh) this.#layers.set(tree, target);
  }

  preview(): View {
    const { timeline } = this.#setup;
    timeline.renewBase();
    return timeline.view('brief', new Map(this.#layers));
  }

  async commit(change: Change): Promise<Accepted> {
    const { timeline, committer } = this.#setup;
    // Every step was synced, so the staged trees are durable before the vote. From here on, views can find them.
    timeline.renewBase();
    const accepted = await committer.accept(
      change,
      [...this.#layers].map(([tree, staged]) => ({ tree, staged })),
    );
    this.#committed = accepted.durable.then(
      () => true,
      () => false,
    );
    return accepted;
  }

  async close(): Promise<void> {
    const { slices, gate, checkpointer } = this.#setup;
    const committed = await this.#committed;
    gate.releaseHold(this);
    await slices.each((slice) => slices.call(slice, 'endLoad', this.#id), this.sliceCount).catch(() => {});
    if (!committed) {
      checkpointer.discard(this.#written);
      await checkpointer.swept();
    }
    this.#setup.onClose();
  }
}
