import {
  type Accepted,
  type Backend,
  type Change,
  type Contention,
  type EnvironmentStat,
  Interrupted,
  ignore,
  type Loader,
  type Progress,
  type TreeId,
  type Turn,
  type View,
  type ViewKind,
} from '@slicedb/core';
import { DbError, hasCode, invalid, messageOf, sliceTable } from '@slicedb/encoding';
import { ridesAlong } from '../commit/rounds.ts';
import type { Follower } from '../follow/follower.ts';
import type { StoreOptions } from '../open.ts';
import type { Router } from '../router.ts';
import { findOwner } from './election.ts';
import { LocalOwner } from './local-owner.ts';
import { type LoadRoute, MemberLoader } from './member-loader.ts';
import type { Owner } from './owner.ts';
import type { Receipt } from './protocol.ts';
import { Spool } from './spool.ts';
import type { Venue } from './venue.ts';

const DURABLE: Accepted = { durable: Promise.resolve() };

/**
 * One opening of a shared store. It reads and plans by itself, and commits through the owner. It looks for a new owner
 * only when it needs one, and once it has become the owner it stays so.
 */
export class Member implements Backend {
  readonly embedded = true;
  readonly shared = true;
  readonly readOnly = false;
  readonly commits: EnvironmentStat['commits'] = { singleSlice: 0, twoPhase: 0 };
  readonly #venue: Venue;
  readonly #options: StoreOptions;
  readonly #follower: Follower | undefined;
  /** What it reads from. */
  #source: Router | Follower;
  #owner: Owner;
  #search: Promise<void> | undefined;
  readonly #freeSlots: number[] = [];
  #slots = 0;
  #lastNumber = 0;
  #failure: DbError | undefined;
  #isClosed = false;

  constructor(venue: Venue, options: StoreOptions, owner: Owner, source: Router | Follower) {
    this.#venue = venue;
    this.#options = { ...options, slices: undefined, create: false };
    this.#owner = owner;
    this.#source = source;
    this.#follower = 'catchUp' in source ? source : undefined;
  }

  /** The coordinator, if this opening is the owner. */
  get router(): Router | undefined {
    return this.#owner instanceof LocalOwner ? this.#owner.router : undefined;
  }

  get sliceCount(): number {
    return this.#source.sliceCount;
  }

  get scratchDirectory(): string | undefined {
    return this.#venue.scratchDirectory;
  }

  get smallBuild(): number | undefined {
    return this.#options.tuning.smallBuild;
  }

  get largeCommit(): number | undefined {
    if (this.router) return this.router.largeCommit;
    return this.#follower?.manifest.state === 'reslicing' ? undefined : this.#options.tuning.largeCommit;
  }

  check(): void {
    if (this.#failure) throw this.#failure;
    this.#source.check();
  }

  /** No view shows a commit before it is durable, since no other opening's can. */
  view(kind: ViewKind): View {
    return this.#source.view(kind === 'head' ? 'transaction' : kind);
  }

  async #replaceOwner(): Promise<void> {
    const owner = await findOwner(this.#venue, this.#options);
    this.#owner = owner;
    if (!(owner instanceof LocalOwner)) return;
    this.#source = owner.router;
    this.#follower?.stop();
  }

  async #livingOwner(): Promise<Owner> {
    while (this.#owner.isLost) {
      // Closing does not wait for a transaction that wants a turn, and nothing would close a later owner.
      if (this.#isClosed) throw invalid('The store is closed.');
      this.#search ??= this.#replaceOwner().finally(() => {
        this.#search = undefined;
      });
      await this.#search;
    }
    return this.#owner;
  }

  /** For what may be asked twice. */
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
    // What only read has its place in the order where its view was taken.
    if (change.writes.length === 0) return DURABLE;
    await this.#ask((owner) => this.#commitOnce((receipt) => owner.commit(change, receipt)));
    this.#count(change, false);
    return DURABLE;
  }

  async #commitOnce(send: (receipt: Receipt) => Promise<void>): Promise<void> {
    const receipt = { slot: this.#freeSlots.pop() ?? this.#slots++, number: ++this.#lastNumber };
    try {
      await send(receipt);
    } catch (error) {
      if (!(error instanceof Interrupted && (await this.#hasCommitted(receipt)))) throw error;
    } finally {
      this.#freeSlots.push(receipt.slot);
    }
  }

  async #hasCommitted(receipt: Receipt): Promise<boolean> {
    try {
      return await this.#ask((owner) => owner.hasCommitted(receipt));
    } catch (cause) {
      const finding = `The owner of ${this.#venue.name} was lost during a commit, and no other could take over`;
      const remedy = 'Close the store and open it again: the commit is then whole or absent.';
      this.#failure ??= new DbError('DB_RUNRECOVERY', `${finding} (${messageOf(cause)}). ${remedy}`, { cause });
      throw this.#failure;
    }
  }

  #count({ writes }: Change, isLoad: boolean): void {
    const count = (this.router?.parts.slices ?? this.#follower)?.manifest.slices ?? 1;
    const owners = sliceTable(count);
    const first = writes.find(({ tree }) => !ridesAlong(tree))?.bucket ?? 0;
    const spans = isLoad
      ? count > 1
      : writes.some(({ tree, bucket }) => owners[bucket] !== owners[first] && !ridesAlong(tree));
    this.commits[spans ? 'twoPhase' : 'singleSlice']++;
  }

  allocateTree(): Promise<TreeId> {
    return this.#ask((owner) => owner.allocateTree());
  }

  takeTurn(milliseconds: number, contention: Contention): Promise<Turn> {
    return this.#ask((owner) => owner.takeTurn(milliseconds, contention));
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
    if (!keepsInput || this.router) return new MemberLoader(route, { loader: await route.startLoad() });
    const { disk, scratchDirectory, name } = this.#venue;
    return new MemberLoader(route, { sliceCount: this.sliceCount, spool: new Spool(disk, scratchDirectory ?? name) });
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
      // An owner that was lost may have made the switch, and not synced it.
      if (!hasCode(error, 'ENOSPC') || this.sliceCount !== count) throw error;
      this.#venue.disk.syncDirectory(this.#venue.name);
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#search?.catch(ignore);
    this.#follower?.close();
    try {
      // The owner deletes the receipts of an opening whose connection ends after it has left.
      if (!this.router) this.#venue.leave();
    } finally {
      await this.#owner.close().finally(() => this.#venue.leave());
    }
  }
}
