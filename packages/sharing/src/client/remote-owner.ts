import { AsyncResource } from 'node:async_hooks';
import {
  type Change,
  type Contention,
  Interrupted,
  ignore,
  type MaybePromise,
  type OnlineLoader,
  type PriorityLease,
  type Progress,
  type TreeId,
  type View,
  warnOfFailure,
} from '@slicedb/core';
import { asBuffer, releaseBatch } from '@slicedb/encoding';
import type { Channel } from '@slicedb/folder';
import { SliceView } from '@slicedb/slice-router';
import type { Owner, OwnersLoader } from '../owner/owner.ts';
import { Connection } from '../rpc/connection.ts';
import {
  type Arguments,
  type Callbacks,
  type IdempotencyToken,
  type PackedChange,
  PROTOCOL_VERSION,
  packEntries,
  packLock,
  packReads,
  type Request,
  type Result,
} from '../rpc/protocol.ts';

type Callback = Callbacks['step' | 'progress'];

/** An owner releases everything of a client whose connection has ended, so that is no failure. */
function warnUnlessInterrupted(error: unknown): void {
  if (!(error instanceof Interrupted)) warnOfFailure('Releasing a lock that the owner of a shared store holds', error);
}

function groupOf(view: View): number {
  // An instance reads from its own coordinator only if it has taken over, so the owner of this connection is lost.
  if (!(view instanceof SliceView) || view.group === undefined) throw new Interrupted();
  return view.group;
}

/** The client's side of a connection to the owner in another process or thread. */
export class RemoteOwner implements Owner {
  readonly #connection: Connection;
  readonly #sync: boolean;
  readonly #leases = new WeakMap<PriorityLease, number>();
  /** The handlers of the owner's callbacks, by the id of the load or reslice that they belong to. */
  readonly #listeners = new Map<number, (callback: Callback) => Promise<void>>();
  #nextId = 0;

  static async greet(channel: Channel, sender: string, sync: boolean): Promise<RemoteOwner> {
    const owner = new RemoteOwner(channel, sync);
    try {
      await owner.#connection.call('hello', { version: PROTOCOL_VERSION });
      await owner.#ask('join', { sender });
      return owner;
    } catch (error) {
      await owner.close();
      throw error;
    }
  }

  private constructor(channel: Channel, sync: boolean) {
    const serve = (_name: unknown, args: unknown): unknown => {
      const callback = args as Callback | undefined;
      return callback && this.#listeners.get(callback.id)?.(callback);
    };
    this.#connection = new Connection(channel, serve, ignore, true);
    this.#connection.start();
    this.#sync = sync;
  }

  get isLost(): boolean {
    return this.#connection.isEnded;
  }

  /** Answers are not validated. The owner has the same protocol version, and can write the store's files anyway. */
  #ask<R extends Request>(request: R, args: Arguments<R>): Promise<Result<R>> {
    return this.#connection.call(request, args) as Promise<Result<R>>;
  }

  /**
   * Runs `work` while `listener` handles the owner's callbacks for `id`. If the listener throws, this rejects with the
   * listener's own error. The error that comes back from the owner would keep only the message and code.
   */
  async #listening(
    id: number,
    listener: (callback: Callback) => MaybePromise<void>,
    work: () => Promise<unknown>,
  ): Promise<void> {
    const running: Promise<unknown>[] = [];
    let failure: { error: unknown } | undefined;
    // The listener calls the user's code, which must run in its caller's async context and not in the socket's.
    const listen = AsyncResource.bind(listener);
    this.#listeners.set(id, (callback) => {
      const handled = (async () => (failure ? Promise.reject(failure.error) : listen(callback)))();
      running.push(
        handled.catch((error: unknown) => {
          failure ??= { error };
        }),
      );
      return handled;
    });
    const [outcome] = await Promise.allSettled([work()]);
    this.#listeners.delete(id);
    await Promise.all(running);
    if (failure) throw failure.error;
    if (outcome.status === 'rejected') throw outcome.reason;
  }

  #pack(change: Change, token: IdempotencyToken): PackedChange {
    const { view, reads, droppedTrees, lease, patience } = change;
    return {
      round: groupOf(view),
      reads: packReads(reads),
      writes: packEntries(change.writes),
      droppedTrees,
      turn: lease && this.#leases.get(lease),
      patience,
      sync: this.#sync,
      receipt: token,
    };
  }

  async commit(change: Change, token: IdempotencyToken): Promise<void> {
    await this.#ask('commit', this.#pack(change, token));
  }

  hasCommitted(token: IdempotencyToken): Promise<boolean> {
    return this.#ask('hasCommitted', token);
  }

  allocateTree(): Promise<TreeId> {
    return this.#ask('allocateTree', {});
  }

  async acquireLease(wanted: number, { reads, written, width }: Contention): Promise<PriorityLease> {
    const id = this.#nextId++;
    const milliseconds = Math.ceil(wanted);
    await this.#ask('takeTurn', {
      id,
      milliseconds,
      reads: reads.map(packReads),
      written: packEntries(written),
      width,
    });
    const lease: PriorityLease = {
      release: () => {
        if (this.#leases.delete(lease)) this.#ask('endTurn', { id }).catch(warnUnlessInterrupted);
      },
    };
    this.#leases.set(lease, id);
    return lease;
  }

  async startLoad(): Promise<OwnersLoader> {
    const id = this.#nextId++;
    const sliceCount = await this.#ask('startLoad', { id });
    const preview: View = {
      // The preview is the store with the load's staged entries on top. A load never reads the catalog through it, so
      // the catalog version is unused.
      catalogVersion: Number.NaN,
      get: (tree, key, bucket) => this.#ask('previewGet', { id, tree, key, bucket }),
      scan: (tree, range, options) => this.#ask('previewScan', { id, tree, range, options }),
      measure: (tree) => this.#ask('previewMeasure', { id, tree }),
      release: ignore,
    };
    return {
      sliceCount,
      threads: undefined,
      isLost: () => this.isLost,
      add: async (parts, lineOffset) => {
        const added = this.#ask('add', { id, parts: parts.map(asBuffer), lineOffset });
        for (const part of parts) releaseBatch(part);
        await added;
      },
      lockTables: (lock) => this.#ask('hold', { id, hold: packLock(lock) }).then(ignore),
      online: this.#onlineLoader(id),
      stage: (stage, onStep) =>
        this.#listening(
          id,
          (callback) => ('findings' in callback ? onStep(callback.findings) : undefined),
          () => this.#ask('stage', { id, stage: { ...stage, skip: { bits: asBuffer(stage.skip.bits) } } }),
        ),
      preview: () => preview,
      commit: async (change, token) => {
        await this.#ask('commitLoad', { id, change: this.#pack(change, token) });
      },
      close: () => this.#ask('endLoad', { id }).then(ignore, warnUnlessInterrupted),
    };
  }

  #onlineLoader(id: number): OnlineLoader {
    return {
      reserve: (lock) => this.#ask('reserve', { id, hold: packLock(lock) }).then(ignore),
      isReserved: (lock) => this.#ask('isReserved', { id, hold: packLock(lock) }),
      watch: () => this.#ask('watch', { id }).then(() => undefined),
      takeLogged: async (view, kind) => asBuffer(await this.#ask('takeLogged', { id, round: groupOf(view), kind })),
      syncStages: () => this.#ask('syncStages', { id }).then(ignore),
      blockWrites: () => this.#ask('blockWrites', { id }).then(ignore),
      lockKeys: async (view, locks) => this.#ask('lockKeys', { id, round: groupOf(view), locks: packReads(locks) }),
    };
  }

  async compact(): Promise<void> {
    await this.#ask('compact', {});
  }

  reslice(count: number, onProgress: Progress | undefined): Promise<void> {
    const id = this.#nextId++;
    return this.#listening(
      id,
      (callback) => ('state' in callback ? onProgress?.(callback.state) : undefined),
      () => this.#ask('reslice', { id, count, wantsProgress: onProgress !== undefined }),
    );
  }

  async close(): Promise<void> {
    this.#connection.end();
  }
}
