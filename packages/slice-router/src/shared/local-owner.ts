import { type Change, type Contention, Lane, type Progress, type TreeId, type Turn, UnderWay } from '@slicedb/core';
import type { Proposal } from '../commit/committer.ts';
import { SliceView } from '../read/slice-view.ts';
import type { Router } from '../router.ts';
import { Ledger } from './ledger.ts';
import type { Owner, OwnersLoader } from './owner.ts';
import { Peer, type Reception } from './peer.ts';
import type { Receipt } from './protocol.ts';
import type { Venue } from './venue.ts';

/** This opening as the owner. It commits for itself, and serves the others. */
export class LocalOwner implements Owner, Reception {
  readonly isLost = false;
  readonly router: Router;
  readonly ledger: Ledger;
  readonly #venue: Venue;
  readonly #sync: boolean;
  readonly #peers = new Set<Peer>();
  /** By sender, how often it has been dropped for its silence. */
  readonly silences = new Map<string, number>();
  readonly #underWay = new UnderWay();
  readonly #sweeps = new Lane();
  readonly #longWork = new UnderWay();
  #closing: Promise<void> | undefined;
  #stopListening: (() => void) | undefined;
  #abandoned: Promise<void> | undefined;

  /** If that fails, it closes the router. */
  static async start(router: Router, venue: Venue, sync: boolean): Promise<LocalOwner> {
    try {
      const owner = new LocalOwner(router, venue, sync);
      await owner.#listen();
      return owner;
    } catch (error) {
      await router.close();
      throw error;
    }
  }

  private constructor(router: Router, venue: Venue, sync: boolean) {
    this.router = router;
    this.ledger = new Ledger(router);
    this.#venue = venue;
    this.#sync = sync;
  }

  async #listen(): Promise<void> {
    const { slices } = this.router.parts;
    const stop = await this.#venue.listen((channel) => {
      const peer = new Peer(channel, this);
      this.#peers.add(peer);
      peer.start();
    });
    this.#stopListening = stop;
    const { onFailure } = slices;
    const resign = (): void => {
      // The others learn how their commits ended from the next owner, and so hear nothing from this one.
      this.#dropAll();
      this.#abandoned = slices.abandon();
    };
    slices.onFailure = (failure) => {
      resign();
      onFailure(failure);
    };
    if (slices.failed) resign();
    this.#sweep();
  }

  #dropAll(): void {
    this.#stopListening?.();
    this.#stopListening = undefined;
    for (const peer of this.#peers) peer.end();
  }

  #sweep(): void {
    const isConnected = (sender: string): boolean => [...this.#peers].some((peer) => peer.sender === sender);
    const isGone = async (sender: string): Promise<boolean> =>
      !isConnected(sender) && !(await this.#venue.isAlive(sender));
    const sweep = (): Promise<unknown> => Promise.allSettled([this.ledger.sweep(isGone), this.#venue.clearLeftovers()]);
    // What stays only takes up room, until the next sweep.
    if (this.#stopListening) this.track(Promise.resolve(this.#sweeps.enter(sweep)));
  }

  joined(peer: Peer): void {
    for (const other of this.#peers) if (other !== peer && other.sender === peer.sender) other.end();
  }

  left(peer: Peer): void {
    this.#peers.delete(peer);
    if (peer.sender !== undefined) this.#sweep();
  }

  track(work: Promise<unknown>): void {
    this.#underWay.add(work);
  }

  async undertake(work: () => Promise<void>): Promise<void> {
    // The next owner will be asked.
    if (this.#closing) return this.#closing;
    await this.#longWork.add(work());
  }

  /** A transaction may have begun before this opening took over. */
  #proposal(change: Change): Proposal {
    const round = change.view instanceof SliceView ? change.view.round : undefined;
    return round === undefined ? change : { ...change, round, sync: this.#sync, isWithdrawn: () => false };
  }

  async commit(change: Change): Promise<void> {
    await (await this.router.commit(this.#proposal(change))).durable;
  }

  hasCommitted(receipt: Receipt): Promise<boolean> {
    return this.ledger.hasCommitted(this.#venue.id, receipt);
  }

  allocateTree(): Promise<TreeId> {
    return this.ledger.allocateTree();
  }

  takeTurn(milliseconds: number, contention: Contention): Promise<Turn> {
    return this.router.takeTurn(milliseconds, contention);
  }

  async startLoad(): Promise<OwnersLoader> {
    const loader = await this.router.startLoad();
    return {
      sliceCount: loader.sliceCount,
      threads: loader.threads,
      isLost: () => false,
      add: (parts, lineOffset) => loader.add(parts, lineOffset),
      hold: (hold) => loader.hold(hold),
      stage: (stage, onStep) => loader.stage(stage, onStep),
      preview: () => loader.preview(),
      commit: async (change) => (await loader.commit(this.#proposal(change))).durable,
      close: () => loader.close(),
    };
  }

  compact(): Promise<void> {
    return this.router.compact();
  }

  reslice(count: number, onProgress: Progress | undefined): Promise<void> {
    return this.router.reslice(count, onProgress);
  }

  async close(): Promise<void> {
    this.#closing = this.#longWork.ended().then(() => this.#dropAll());
    await this.#closing;
    while (!this.#underWay.isEmpty) await this.#underWay.ended();
    await this.#abandoned;
    await this.router.close();
  }
}
