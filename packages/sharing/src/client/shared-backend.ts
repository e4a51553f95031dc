import {
  type Accepted,
  type Backend,
  type Change,
  type Contention,
  EMBEDDED_CAPABILITIES,
  type EnvironmentStat,
  Interrupted,
  ignore,
  type Loader,
  type PriorityLease,
  type Progress,
  type TreeId,
  type View,
  type ViewKind,
} from '@slicedb/core';
import { DbError, invalid, messageOf, sliceTable } from '@slicedb/encoding';
import type { Transport } from '@slicedb/folder';
import type { Router, StoreOptions } from '@slicedb/slice-router';
import { isBookkeepingTree } from '@slicedb/slice-router';
import { isTransient } from '@slicedb/storage';
import { LocalOwner } from '../owner/local-owner.ts';
import type { Owner } from '../owner/owner.ts';
import type { Replica } from '../replica/replica.ts';
import type { IdempotencyToken } from '../rpc/protocol.ts';
import { findOwner } from './election.ts';
import { type LoadRoute, SharedLoader } from './shared-loader.ts';
import { Spool } from './spool.ts';

const DURABLE: Accepted = { durable: Promise.resolve() };

/**
 * The backend of one instance of a shared store. One instance, the owner, runs the coordinator and the slices, and the
 * others are its clients. Each instance reads and plans writes locally, and commits through the owner.
 *
 * A client looks for a new owner only when it has a request to send. An instance that becomes the owner stays the owner
 * until it closes.
 */
export class SharedBackend implements Backend {
  readonly capabilities = { ...EMBEDDED_CAPABILITIES, batchesAutocommits: true };
  readonly shared = true;
  readonly readOnly = false;
  readonly commits: EnvironmentStat['commits'] = { singleSlice: 0, twoPhase: 0 };
  readonly #transport: Transport;
  readonly #options: StoreOptions;
  readonly #replica: Replica | undefined;
  /** Where views come from: the coordinator if this instance is the owner, and otherwise a replica. */
  #source: Router | Replica;
  #owner: Owner;
  #search: Promise<void> | undefined;
  readonly #freeSlots: number[] = [];
  #slots = 0;
  #lastNumber = 0;
  #failure: DbError | undefined;
  #isClosed = false;

  constructor(transport: Transport, options: StoreOptions, owner: Owner, source: Router | Replica) {
    this.#transport = transport;
    this.#options = { ...options, slices: undefined, create: false };
    this.#owner = owner;
    this.#source = source;
    this.#replica = 'catchUp' in source ? source : undefined;
  }

  /** The coordinator, if this instance is the owner. */
  get router(): Router | undefined {
    return this.#owner instanceof LocalOwner ? this.#owner.router : undefined;
  }

  get sliceCount(): number {
    return this.#source.sliceCount;
  }

  get scratchDirectory(): string | undefined {
    return this.#transport.scratchDirectory;
  }

  get smallBuild(): number | undefined {
    return this.#options.tuning.smallBuild;
  }

  get largeCommit(): number | undefined {
    if (this.router) return this.router.largeCommit;
    return this.#replica?.manifest.state === 'reslicing' ? undefined : this.#options.tuning.largeCommit;
  }

  check(): void {
    if (this.#failure) throw this.#failure;
    this.#source.check();
  }

  /**
   * A `head` view normally includes commits that are not durable yet. Clients cannot see those, so the owner's own
   * views omit them too. Otherwise the owner's writes would have an advantage in conflicts.
   */
  view(kind: ViewKind): View {
    return this.#source.view(kind === 'head' ? 'transaction' : kind);
  }

  async #replaceOwner(): Promise<void> {
    const owner = await findOwner(this.#transport, this.#options);
    this.#owner = owner;
    if (!(owner instanceof LocalOwner)) return;
    this.#source = owner.router;
    this.#replica?.stop();
  }

  async #livingOwner(): Promise<Owner> {
    while (this.#owner.isLost) {
      // A transaction may still be asking for a priority lease after `close`. It must not make this instance the owner,
      // because nothing would close that owner.
      if (this.#isClosed) throw invalid('The store is closed.');
      this.#search ??= this.#replaceOwner().finally(() => {
        this.#search = undefined;
      });
      await this.#search;
    }
    return this.#owner;
  }

  /** Sends a request to the owner, and repeats it if the owner is lost. The request must be safe to repeat. */
  async #ask<T>(question: (owner: Owner) => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await question(this.#owner.isLost ? await this.#livingOwner() : this.#owner);
      } catch (error) {
        if (!(error instanceof Interrupted)) throw error;
      }
    }
  }

  async commit(change: Change): Promise<Accepted> {
    // A change without writes is serialized at its view, so it needs no validation.
    if (change.writes.length === 0) return DURABLE;
    await this.#ask((owner) => this.#commitOnce((token) => owner.commit(change, token)));
    this.#count(change, false);
    return DURABLE;
  }

  async #commitOnce(send: (token: IdempotencyToken) => Promise<void>): Promise<void> {
    const token = { slot: this.#freeSlots.pop() ?? this.#slots++, number: ++this.#lastNumber };
    try {
      await send(token);
    } catch (error) {
      if (!(error instanceof Interrupted && (await this.#hasCommitted(token)))) throw error;
    } finally {
      this.#freeSlots.push(token.slot);
    }
  }

  async #hasCommitted(token: IdempotencyToken): Promise<boolean> {
    try {
      return await this.#ask((owner) => owner.hasCommitted(token));
    } catch (cause) {
      const finding = `The owner of ${this.#transport.name} was lost during a commit, and no other could take over`;
      const remedy = 'Close the store and open it again: the commit is then whole or absent.';
      this.#failure ??= new DbError('DB_RUNRECOVERY', `${finding} (${messageOf(cause)}). ${remedy}`, { cause });
      throw this.#failure;
    }
  }

  #count({ writes }: Change, isLoad: boolean): void {
    const count = (this.router?.parts.slices ?? this.#replica)?.manifest.slices ?? 1;
    const owners = sliceTable(count);
    const first = writes.find(({ tree }) => !isBookkeepingTree(tree))?.bucket ?? 0;
    const spans = isLoad
      ? count > 1
      : writes.some(({ tree, bucket }) => owners[bucket] !== owners[first] && !isBookkeepingTree(tree));
    this.commits[spans ? 'twoPhase' : 'singleSlice']++;
  }

  allocateTree(): Promise<TreeId> {
    return this.#ask((owner) => owner.allocateTree());
  }

  acquireLease(milliseconds: number, contention: Contention): Promise<PriorityLease> {
    return this.#ask((owner) => owner.acquireLease(milliseconds, contention));
  }

  async startLoad(keepsInput?: boolean): Promise<Loader> {
    const route: LoadRoute = {
      startLoad: () => this.#ask((owner) => owner.startLoad()),
      commit: async (change, send) => {
        await this.#commitOnce(send);
        this.#count(change, true);
        return DURABLE;
      },
    };
    if (!keepsInput || this.router) return new SharedLoader(route, { loader: await route.startLoad() });
    const { disk, scratchDirectory, name } = this.#transport;
    return new SharedLoader(route, { sliceCount: this.sliceCount, spool: new Spool(disk, scratchDirectory ?? name) });
  }

  verify(): Promise<string[]> {
    return this.#source.verify();
  }

  compact(): Promise<void> {
    return this.#ask((owner) => owner.compact());
  }

  async reslice(count: number, onProgress?: Progress): Promise<void> {
    try {
      await this.#ask((owner) => owner.reslice(count, onProgress));
    } catch (error) {
      if (!isTransient(error) || !this.#wasResliced(count)) throw error;
    }
  }

  /**
   * A request to reslice may be a repeat: an earlier owner may have completed the reslice and died before syncing the
   * folder. So if the slice count is already right, only that sync remains to be done.
   */
  #wasResliced(count: number): boolean {
    const { disk, name } = this.#transport;
    try {
      if (this.sliceCount !== count) return false;
      disk.syncDirectory(name);
      return true;
    } catch (cause) {
      if (!isTransient(cause)) throw cause;
      const message = `The reslice of ${name} may or may not have happened, and is safe to repeat. ${cause.message}`;
      throw new DbError(cause.code, message, { cause });
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#search?.catch(ignore);
    this.#replica?.close();
    try {
      // A client gives up its lock before it disconnects. The owner then finds the client gone for good, and deletes
      // the client's idempotency tokens.
      if (!this.router) this.#transport.leave();
    } finally {
      await this.#owner.close().finally(() => this.#transport.leave());
    }
  }
}
